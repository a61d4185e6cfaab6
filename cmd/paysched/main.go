// Command paysched solves payment scheduling problems, and serves them over gRPC.
package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/paysched/paysched/internal/version"
)

// subcommands is filled by each command's file.
var subcommands []func() *cobra.Command

func main() {
	root := &cobra.Command{
		Use:   "paysched",
		Short: "Find the payment plan that is best for a project's client",
		Long: `Find the payment plan that is best for a project's client, given that the
contractor responds with its own best schedule.

Exit codes: 0 with a plan, 2 for bad input, 3 without a valid plan, 1 otherwise.`,
		Example:       "  paysched propose site.xer --output contract.xlsx\n  paysched solve site.xer --contract typical --basis deliverables -o stages.xlsx\n  paysched solve examples/paper.json",
		Version:       version.Number,
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.AddGroup(&cobra.Group{ID: planGroup, Title: "Plans:"}, &cobra.Group{ID: runGroup, Title: "Runs on a server:"})
	// Whatever fails before a command's own code begins is a fault in its usage.
	began := false
	for _, newCommand := range subcommands {
		root.AddCommand(newCommand())
	}
	groupFlagsInHelp(root)
	onRun(root, func() { began = true })
	cmd, err := root.ExecuteC()
	if err != nil && !began {
		err = badInput("", "%s\nRun '%s --help' for usage.", strings.TrimSpace(err.Error()), cmd.CommandPath())
	}
	os.Exit(reportExit(os.Stderr, err))
}

const (
	planGroup = "plans"
	runGroup  = "runs"
)

// onRun has every command call a function just before its own code.
func onRun(cmd *cobra.Command, call func()) {
	if run := cmd.RunE; run != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			call()
			return run(cmd, args)
		}
	} else if cmd.HasParent() && cmd.HasSubCommands() {
		// Cobra would answer an unknown subcommand with help and exit code 0.
		cmd.Args, cmd.RunE = cobra.NoArgs, func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
	}
	for _, child := range cmd.Commands() {
		onRun(child, call)
	}
}

// namedArgs demands the arguments that a command's usage line names, but for those in brackets.
func namedArgs(cmd *cobra.Command, args []string) error {
	names := strings.Fields(cmd.Use)[1:]
	needed := names[:len(names)-strings.Count(cmd.Use, "[")]
	switch {
	case len(args) < len(needed):
		return fmt.Errorf("%s needs %s", cmd.Name(), strings.Join(needed[len(args):], " and "))
	case len(args) > len(names):
		return fmt.Errorf("unexpected argument %q", args[len(names)])
	}
	return nil
}
