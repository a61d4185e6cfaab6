package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/paysched/paysched/client"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func init() { subcommands = append(subcommands, newSolveCommand) }

func newSolveCommand() *cobra.Command {
	var (
		search     searchFlags
		labels     labelValues
		printer    printFlags
		output     outputFlags
		input      inputFlags
		connection connectionFlags
	)
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Find the payment plan that is best for the client",
		Long: `Find the payment plan that is best for the client, and the schedule that the
contractor responds with. Ctrl-C stops the search and prints the best so far.

Without --iterations or --time-limit, auto searches until it has a proof or for
60s. With --contract it searches for 3s, or 10s above 1,000 activities. On
deliverables it is 10s and 30s. The paper's algorithms take 100 iterations for
each event.`,
		Example: "  paysched solve examples/paper.json\n  paysched solve schedule.xer --contract typical --basis deliverables -o plan.xlsx",
		GroupID: planGroup,
		Args:    namedArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := output.check(cmd); err != nil {
				return err
			}
			instance, err := input.load(cmd, args[0])
			if err != nil {
				return err
			}
			return connection.use(cmd, func(c *client.Client) error {
				result, err := runUntilInterrupt(cmd.Context(), c, printer.progress(cmd), func(ctx context.Context, observe func(*pb.Progress)) (*pb.Result, error) {
					return c.Solve(ctx, instance, search.optionsFor(cmd, instance), observe, client.WithLabels(labels))
				})
				if result == nil {
					return err
				}
				return cmp.Or(err, printer.deliver(cmd, &output, instance, result, screen(cmd, instance).Result(result)))
			})
		},
	}
	cmd.Flags().SortFlags = false
	search.register(cmd)
	cmd.Flags().Var(&labels, "label", "tag the run on a server; may be repeated")
	printer.registerWithProgress(cmd, "the result")
	registerActivities(cmd)
	output.register(cmd)
	input.register(cmd)
	connection.registerOptional(cmd)
	return cmd
}
