package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/paysched/paysched/client"
	"github.com/paysched/paysched/cmd/paysched/internal/display"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func init() { subcommands = append(subcommands, newSweepCommand) }

func newSweepCommand() *cobra.Command {
	var (
		search     searchFlags
		ranges     sweepRanges
		printer    printFlags
		input      inputFlags
		connection connectionFlags
	)
	cmd := &cobra.Command{
		Use:   "sweep FILE",
		Short: "Solve a project over a range of deadlines, floors or numbers of payments",
		Long: `Solve a project at each value of one term. Exactly one of --deadline, --floor and
--payments is a range, FROM:TO or FROM:TO:STEP; the other two may set a single
value. The budget applies to each point. Ctrl-C prints the points so far.`,
		Example: "  paysched sweep examples/paper.json --deadline 50:58\n  paysched sweep examples/paper.json --floor 63:71:0.5 --payments 6",
		GroupID: planGroup,
		Args:    namedArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			swept, err := ranges.chosen()
			if err != nil {
				return err
			}
			instance, err := input.load(cmd, args[0])
			if err != nil {
				return err
			}
			request := &pb.SweepRequest{Instance: instance, Parameter: swept.parameter, Values: swept.values, Options: search.options(cmd)}
			return connection.use(cmd, func(c *client.Client) error { return printSweep(cmd, c, request, &printer) })
		},
	}
	cmd.Flags().SortFlags = false
	search.register(cmd)
	printer.registerWithProgress(cmd, "one point a line")
	input.register(cmd)
	ranges.extend(cmd)
	connection.registerOptional(cmd)
	return cmd
}

// printSweep keeps the points that arrived before an interruption or an error.
func printSweep(cmd *cobra.Command, c *client.Client, request *pb.SweepRequest, printer *printFlags) (failure error) {
	ctx, stop := untilInterrupt(cmd.Context())
	defer stop()
	var points []*pb.SweepPoint
	for point, err := range c.Sweep(ctx, request) {
		if err != nil {
			failure = err
			break
		}
		points = append(points, point)
		if !printer.json {
			fmt.Fprint(printer.progress(cmd), display.SweepPoint(request, len(points), point))
		} else if err := display.JSONLine(cmd.OutOrStdout(), point); err != nil {
			return err
		}
	}
	if failure != nil && ctx.Err() != nil {
		failure = nil
		fmt.Fprintf(cmd.ErrOrStderr(), "Interrupted after %d of %d points.\n", len(points), len(request.GetValues()))
	}
	if !printer.json && len(points) > 0 {
		if _, err := fmt.Fprint(cmd.OutOrStdout(), display.Sweep(request.GetInstance(), request.GetParameter(), points)); err != nil {
			return err
		}
	}
	if failure == nil && !slices.ContainsFunc(points, func(p *pb.SweepPoint) bool { return p.GetResult().GetPlan() != nil }) {
		return errNoPlan
	}
	return failure
}
