package main

import (
	"context"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/paysched/paysched/client"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

func init() { subcommands = append(subcommands, newRespondCommand) }

func newRespondCommand() *cobra.Command {
	var (
		request    pb.RespondRequest
		pay        payFlag
		timeLimit  = time.Minute
		printer    printFlags
		output     outputFlags
		input      inputFlags
		connection connectionFlags
	)
	cmd := &cobra.Command{
		Use:   "respond FILE",
		Short: "Find the contractor's best schedule for given payments",
		Long: `Find the schedule that gives the contractor its highest NPV when the client pays
at given events or stages, by a draft (--milestones) or by valuations. The floor
and the rules do not apply, but the plan lists those that it misses.`,
		Example: "  paysched respond examples/paper.json --pay 2,9,10,12,15\n  paysched respond schedule.xml --payments 3 --pay 14.finish,27.finish\n" +
			"  paysched respond schedule.xer --basis deliverables --payments 3 --pay W2+A140,W5\n" +
			"  paysched respond schedule.xer --contract typical --milestones draft.xlsx",
		GroupID: planGroup,
		Args:    namedArgs,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if err := output.check(cmd); err != nil {
				return err
			}
			if request.Instance, err = input.load(cmd, args[0]); err != nil {
				return err
			}
			if len(pay) == 0 && leavesChoice(request.Instance) {
				return badInput("--pay", "name the %s, or give the payments with --milestones or --valuations", choiceOf(request.Instance))
			}
			if request.PaymentEvents, request.Stages, err = pay.choice(request.Instance); err != nil {
				return err
			}
			request.TimeLimit = durationpb.New(timeLimit)
			result, err := searchOnce(cmd, &connection, printer.progress(cmd),
				func(ctx context.Context) (*pb.Result, error) { return solver.Respond(ctx, &request) },
				func(ctx context.Context, c *client.Client) (*pb.Result, error) { return c.Respond(ctx, &request) })
			if err != nil {
				return err
			}
			return printer.deliver(cmd, &output, request.Instance, result, screen(cmd, request.Instance).Response(result))
		},
	}
	cmd.Flags().SortFlags = false
	pay.register(cmd)
	cmd.Flags().Var((*searchTime)(&timeLimit), "time-limit", searchTimeUsage)
	registerThreads(cmd, &request.Threads)
	printer.registerWithProgress(cmd, "the result")
	registerActivities(cmd)
	output.register(cmd)
	input.register(cmd)
	connection.registerOptional(cmd)
	return cmd
}
