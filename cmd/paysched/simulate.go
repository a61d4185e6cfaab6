package main

import (
	"context"
	"io"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/paysched/paysched/client"
	"github.com/paysched/paysched/cmd/paysched/internal/display"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

func init() { subcommands = append(subcommands, newSimulateCommand) }

type simulateFlags struct {
	request    pb.SimulateRequest
	pay        payFlag
	durations  string
	timeLimit  time.Duration
	byMonth    bool
	printer    printFlags
	output     outputFlags
	input      inputFlags
	connection connectionFlags
}

func newSimulateCommand() *cobra.Command {
	f := &simulateFlags{timeLimit: time.Minute}
	cmd := &cobra.Command{
		Use:   "simulate FILE [RESULT.json]",
		Short: "Show what a plan comes to when the work runs late",
		Long: `Draw many sets of real durations, and give both NPVs, the finish, the peak
funding and each payment's date at P10, P50, P80 and P90. Ctrl-C prints the
figures of the draws so far.

Where the client has a choice, give a result or a plan in JSON, or --pay. A
draft, valuations and a saved proposal need neither.`,
		Example: "  paysched simulate site.xer --contract typical --valuations monthly --spread high\n" +
			"  paysched simulate project.json result.json --output report.html\n  paysched simulate proposal.json --durations actual.csv",
		GroupID: planGroup,
		Args:    namedArgs,
		RunE:    f.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	f.pay.register(cmd)
	flags.Int32Var(&f.request.Draws, "draws", 0, "make `N` draws, up to 1,000,000 (default 10,000)")
	flags.Int64Var(&f.request.Seed, "seed", 0, "seed the draws with `N`")
	flags.StringVar(&f.durations, "durations", "", "replay one outcome on a CSV or xlsx `file` of activity ids and real durations")
	flags.Var((*searchTime)(&f.timeLimit), "time-limit", "stop after this long, such as 30 (seconds) or 5m")
	registerThreads(cmd, &f.request.Threads)
	flags.BoolVar(&f.byMonth, "by-month", false, "list what the client has paid by each month's end (default: only when the output is not a terminal)")
	f.printer.registerWithProgress(cmd, "the simulation")
	flags.BoolVar(&f.request.IncludeOutcomes, "outcomes", false, "put each draw's own figures in the JSON")
	f.output.registerPaths(cmd, "write the plan with its simulation to a `file`: .xlsx, .html or .csv; .json holds the simulation alone")
	f.input.register(cmd)
	f.connection.registerOptional(cmd)
	return cmd
}

func (f *simulateFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.check(cmd, args); err != nil {
		return err
	}
	if err := f.readProject(cmd, args[0]); err != nil {
		return err
	}
	given, err := f.readChoice(cmd, args[1:])
	if err != nil {
		return err
	}
	f.request.TimeLimit = durationpb.New(f.timeLimit)
	simulation, err := f.simulate(cmd)
	if err != nil {
		return err
	}
	if !cmd.Flags().Changed("by-month") {
		f.byMonth = !display.IsTerminal(cmd.OutOrStdout())
	}
	instance := f.request.Instance
	export := &pb.ExportPlanRequest{Instance: instance, Result: simulatedResult(given, simulation), Simulation: simulation}
	return writeAndThen(cmd, f.output.files(export, simulation), func() error {
		return f.printer.print(cmd, simulation, screen(cmd, instance).Simulation(simulation, f.byMonth))
	})
}

func (f *simulateFlags) check(cmd *cobra.Command, args []string) error {
	switch {
	case cmd.Flags().Changed("draws") && f.durations != "":
		return badInput("--draws", "--durations replays one outcome, so there are no draws to count")
	case cmd.Flags().Changed("draws") && f.request.Draws == 0:
		return badInput("--draws", "a simulation needs at least 1 draw")
	case len(args) > 1 && len(f.pay) > 0:
		return badInput("--pay", "give the plan as %s or with --pay, not both", args[1])
	}
	return f.output.check(cmd)
}

func (f *simulateFlags) readProject(cmd *cobra.Command, path string) error {
	file, err := f.input.request(cmd, path)
	if err != nil {
		return err
	}
	if file.Options.DurationTable, err = readAttachment(cmd, f.durations); err != nil {
		return err
	}
	imported, err := f.input.importAndReport(cmd, file)
	f.request.Instance, f.request.Durations = imported.GetInstance(), imported.GetDurations()
	return err
}

// readChoice returns the result that was given, if any.
func (f *simulateFlags) readChoice(cmd *cobra.Command, paths []string) (given *pb.Result, err error) {
	instance := f.request.Instance
	switch {
	case len(paths) > 0:
		given, err = readResultFile(cmd, paths[0])
		f.request.Plan = given.GetPlan()
	case len(f.pay) == 0 && leavesChoice(instance):
		err = badInput("", "there is no plan to simulate: give the file that 'paysched solve --output result.json' writes after FILE, "+
			"name the %s with --pay, or pay by --milestones or --valuations", choiceOf(instance))
	default:
		f.request.PaymentEvents, f.request.Stages, err = f.pay.choice(instance)
	}
	return given, err
}

func (f *simulateFlags) simulate(cmd *cobra.Command) (*pb.Simulation, error) {
	meter := display.NewDrawMeter(f.printer.progress(cmd))
	defer meter.Close()
	return searchOnce(cmd, &f.connection, io.Discard,
		func(ctx context.Context) (*pb.Simulation, error) {
			return solver.Simulate(ctx, &f.request, meter.Update)
		},
		func(ctx context.Context, c *client.Client) (*pb.Simulation, error) {
			return c.Simulate(ctx, &f.request, meter.Update)
		})
}

// simulatedResult keeps what a given result has proven, if its plan is the one that was simulated.
func simulatedResult(given *pb.Result, simulation *pb.Simulation) *pb.Result {
	if given.GetStatus() != pb.Status_STATUS_UNSPECIFIED && proto.Equal(given.GetPlan(), simulation.GetPlan()) {
		return given
	}
	return &pb.Result{Status: pb.Status_STATUS_FEASIBLE, Plan: simulation.GetPlan(), InstanceFingerprint: simulation.GetInstanceFingerprint()}
}
