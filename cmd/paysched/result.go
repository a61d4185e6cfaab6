package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/paysched/paysched/client"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func init() { subcommands = append(subcommands, newResultCommand, newCancelCommand) }

func newResultCommand() *cobra.Command {
	var (
		wait   bool
		answer answerFlags
	)
	cmd := &cobra.Command{
		Use:     "result ID",
		Short:   "Print a run's result, or its best plan so far",
		Example: "  paysched result $id --wait --output plan.xlsx",
	}
	cmd.Flags().BoolVar(&wait, "wait", false, "wait for the run to end")
	answer.printer.register(cmd, "the result or the proposal")
	registerActivities(cmd)
	answer.output.register(cmd)
	addFlagGroup(cmd, "For a proposal", answer.export.register)
	return onOneRun(cmd, func(run *client.Run) error {
		if err := cmp.Or(answer.output.check(cmd), answer.export.check(cmd)); err != nil {
			return err
		}
		if wait {
			if result, err := run.Wait(cmd.Context()); result == nil {
				return err
			}
		}
		stored, err := run.Get(cmd.Context())
		if err != nil {
			return err
		}
		return answer.deliver(cmd, run, stored)
	})
}

func newCancelCommand() *cobra.Command {
	var answer answerFlags
	cmd := &cobra.Command{Use: "cancel ID", Short: "Stop a run, and print its best plan"}
	answer.printer.register(cmd, "the result or the proposal")
	registerActivities(cmd)
	return onOneRun(cmd, func(run *client.Run) error {
		stored, err := run.Cancel(cmd.Context())
		if err != nil {
			return err
		}
		return answer.deliver(cmd, run, stored)
	})
}

// answerFlags say how to print and save what a run of either kind has found.
type answerFlags struct {
	printer printFlags
	output  outputFlags
	export  proposalExportFlags
}

func (f *answerFlags) deliver(cmd *cobra.Command, run *client.Run, stored *pb.Run) error {
	failure := runFailure(run, stored.GetState(), stored.GetError())
	instance, err := run.Instance(cmd.Context())
	if err != nil {
		return cmp.Or(failure, err)
	}
	if proposal := stored.GetProposal(); proposal != nil {
		return cmp.Or(failure, f.deliverProposal(cmd, instance, proposal))
	}
	if stored.GetProposalOptions() == nil && f.export != (proposalExportFlags{}) {
		return badInput("", "--row and --report are for a proposal, and run %s is not one", run.ID())
	}
	result := stored.GetResult()
	if result == nil {
		fmt.Fprintln(cmd.ErrOrStderr(), "The run has not ended: this is what it has found so far. --wait waits for its end.")
		if stored.GetProposalOptions() != nil {
			return f.deliverLeader(cmd, instance, stored.GetProgress())
		}
		result = resultSoFar(stored)
	}
	return cmp.Or(failure, f.printer.deliver(cmd, &f.output, instance, result, screen(cmd, instance).Result(result)))
}

// deliverLeader saves nothing, since a contract is written out only when its run ends.
func (f *answerFlags) deliverLeader(cmd *cobra.Command, instance *pb.Instance, progress *pb.Progress) error {
	progress = cmp.Or(progress, &pb.Progress{})
	err := f.printer.conclude(cmd, progress, screen(cmd, instance).Leader(progress), progress.GetLeader() != nil)
	if len(f.output.paths) > 0 || f.export.report != "" {
		return errors.New("nothing was written: a proposal has no contract until its run ends; add --wait, or cancel the run")
	}
	return err
}

// resultSoFar words a live run as a result without a stop reason.
func resultSoFar(run *pb.Run) *pb.Result {
	progress := cmp.Or(run.GetProgress(), &pb.Progress{})
	result := &pb.Result{
		Status: pb.Status_STATUS_NO_PLAN_FOUND, Plan: run.GetBestPlan(),
		ClientBound: progress.ClientBound, Iterations: progress.GetIteration(), Elapsed: progress.GetElapsed(),
	}
	if result.Plan != nil {
		result.Status = pb.Status_STATUS_FEASIBLE
	}
	return result
}

// runFailure returns nil unless the run has failed.
func runFailure(run *client.Run, state pb.RunState, reason string) error {
	if state != pb.RunState_RUN_STATE_FAILED {
		return nil
	}
	return &client.RunError{RunID: run.ID(), Reason: reason}
}
