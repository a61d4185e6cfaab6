// Command paysched solves payment scheduling problems, and serves them over gRPC.
package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"
)

// subcommands is filled by each command's file.
var subcommands []func() *cobra.Command

func main() {
	root := &cobra.Command{Use: "paysched", SilenceUsage: true, SilenceErrors: true}
	for _, newCommand := range subcommands {
		root.AddCommand(newCommand())
	}
	if err := root.Execute(); err != nil {
		fmt.Fprintln(os.Stderr, "paysched:", err)
		os.Exit(1)
	}
}
