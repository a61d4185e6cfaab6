package main

import (
	"github.com/spf13/cobra"

	"github.com/paysched/paysched/client"
)

// onOneRun completes a command whose argument is a run's id. Call it after
// registering the command's own flags, so that they come first in its help.
func onOneRun(cmd *cobra.Command, act func(*client.Run) error) *cobra.Command {
	var connection connectionFlags
	cmd.GroupID, cmd.Args, cmd.Flags().SortFlags = runGroup, namedArgs, false
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if args[0] == "" {
			return badInput("ID", "the run's id is empty")
		}
		return connection.use(cmd, func(c *client.Client) error { return act(c.Run(args[0])) })
	}
	connection.registerRequired(cmd)
	return cmd
}
