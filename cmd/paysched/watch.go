package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/paysched/paysched/client"
	"github.com/paysched/paysched/cmd/paysched/internal/display"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func init() { subcommands = append(subcommands, newWatchCommand) }

func newWatchCommand() *cobra.Command {
	var (
		after  int64
		answer answerFlags
	)
	cmd := &cobra.Command{
		Use:   "watch ID",
		Short: "Follow a run's progress, then print its result",
		Long: `Follow a live or ended run's progress, then print its result. The watch carries on
across a restart of the server. Ctrl-C stops watching and leaves the run going.`,
	}
	cmd.Flags().Int64Var(&after, "after", 0, "skip the messages up to sequence number `N`")
	answer.printer.registerWithProgress(cmd, "one progress message a line")
	registerActivities(cmd)
	return onOneRun(cmd, func(run *client.Run) error {
		ctx, stop := untilInterrupt(cmd.Context())
		defer stop()
		last, err := follow(ctx, cmd, run, after, &answer.printer)
		if err != nil && ctx.Err() != nil {
			return fmt.Errorf("stopped watching; the run is not cancelled\n'paysched result %[1]s' prints its best plan, and 'paysched cancel %[1]s' stops it", run.ID())
		} else if err != nil {
			return err
		}
		stop()
		if !answer.printer.json {
			return answer.deliver(cmd, run, &pb.Run{State: last.GetState(), Error: last.GetError(), Result: last.GetResult(), Proposal: last.GetProposal()})
		}
		failure := runFailure(run, last.GetState(), last.GetError())
		if last.GetResult().GetPlan() == nil {
			return cmp.Or(failure, errNoPlan)
		}
		return failure
	})
}

// follow shows a run's messages, and returns the last.
func follow(ctx context.Context, cmd *cobra.Command, run *client.Run, after int64, printer *printFlags) (last *pb.Progress, err error) {
	meter := display.NewMeter(printer.progress(cmd))
	defer meter.Close()
	for last, err = range run.WatchAfter(ctx, after) {
		if err != nil {
			return nil, err
		}
		if !printer.json {
			meter.Update(last)
		} else if err := display.JSONLine(cmd.OutOrStdout(), last); err != nil {
			return nil, err
		}
	}
	return last, nil
}
