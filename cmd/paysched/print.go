package main

import (
	"io"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/proto"

	"github.com/paysched/paysched/cmd/paysched/internal/display"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// printFlags choose between output for people and for programs.
type printFlags struct {
	json, quiet bool
}

func (f *printFlags) register(cmd *cobra.Command, what string) {
	cmd.Flags().BoolVar(&f.json, "json", false, "print "+what+" as protobuf JSON")
}

// registerWithProgress is register for a command that reports its progress.
func (f *printFlags) registerWithProgress(cmd *cobra.Command, what string) {
	f.register(cmd, what)
	cmd.Flags().BoolVarP(&f.quiet, "quiet", "q", false, "show no progress")
}

// progress is where a command's progress goes.
func (f *printFlags) progress(cmd *cobra.Command) io.Writer {
	if f.quiet {
		return io.Discard
	}
	return cmd.ErrOrStderr()
}

// print writes the message or the text.
func (f *printFlags) print(cmd *cobra.Command, message proto.Message, text string) error {
	if f.json {
		return display.JSON(cmd.OutOrStdout(), message)
	}
	_, err := io.WriteString(cmd.OutOrStdout(), text)
	return err
}

// conclude prints a command's outcome, and returns errNoPlan if it has no plan.
func (f *printFlags) conclude(cmd *cobra.Command, message proto.Message, text string, hasPlan bool) error {
	if err := f.print(cmd, message, text); err != nil || hasPlan {
		return err
	}
	return errNoPlan
}

// deliver saves a result where --output says, and prints it.
func (f *printFlags) deliver(cmd *cobra.Command, output *outputFlags, instance *pb.Instance, result *pb.Result, text string) error {
	return writeAndThen(cmd, output.files(&pb.ExportPlanRequest{Instance: instance, Result: result}, nil), func() error {
		return f.conclude(cmd, result, text, result.GetPlan() != nil)
	})
}

// registerActivities is for a command that shows a plan.
func registerActivities(cmd *cobra.Command) {
	cmd.Flags().Bool("activities", false, "list each activity's dates (default: only when the output is not a terminal)")
}

// screen lays text out for the command's standard output.
func screen(cmd *cobra.Command, instance *pb.Instance) display.Screen {
	out := cmd.OutOrStdout()
	whole, showsSchedule := display.NewScreen(instance, display.Width(out)), !display.IsTerminal(out)
	if cmd.Flags().Changed("activities") {
		showsSchedule, _ = cmd.Flags().GetBool("activities")
	}
	if showsSchedule {
		return whole
	}
	return whole.WithoutSchedule()
}
