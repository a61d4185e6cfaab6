package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/paysched/paysched/client"
	"github.com/paysched/paysched/cmd/paysched/internal/display"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func init() { subcommands = append(subcommands, newBudgetCommand, newResumeCommand) }

func newBudgetCommand() *cobra.Command {
	cmd := withNewBudget((*client.Run).SetBudget, &cobra.Command{
		Use:   "budget ID",
		Short: "Raise or lower a live run's budget",
		Long: `Raise or lower a live run's budget. Limits are totals since the run began; those
not given stay as they are, and one below what is spent ends the run.`,
		Example: "  paysched budget $id --time-limit 30m",
	})
	cmd.MarkFlagsOneRequired("iterations", "time-limit", "no-improvement")
	return cmd
}

func newResumeCommand() *cobra.Command {
	return withNewBudget((*client.Run).Resume, &cobra.Command{
		Use:   "resume ID",
		Short: "Continue a stopped run, with more budget",
		Long: `Continue a stopped run from where it was. Limits are totals since the run began;
those not given stay as they are, and every one must lie above what is spent.`,
		Example: "  paysched resume $id --time-limit 1h",
	})
}

func withNewBudget(apply func(*client.Run, context.Context, *pb.Budget) (*pb.Run, error), cmd *cobra.Command) *cobra.Command {
	var (
		limits  budgetFlags
		printer printFlags
	)
	limits.register(cmd)
	printer.register(cmd, "the run")
	return onOneRun(cmd, func(run *client.Run) error {
		stored, err := apply(run, cmd.Context(), limits.budget(cmd))
		if err != nil {
			return err
		}
		return printer.print(cmd, stored, display.RunBudget(stored))
	})
}
