package main

import (
	"bytes"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/paysched/paysched/cmd/paysched/internal/display"
	"github.com/paysched/paysched/solver"
)

func init() { subcommands = append(subcommands, newConvertCommand) }

func newConvertCommand() *cobra.Command {
	var (
		input  inputFlags
		output string
	)
	cmd := &cobra.Command{
		Use:   "convert FILE",
		Short: "Print a schedule, with its contract terms, as instance JSON",
		Long: `Print a schedule, with its contract terms, as instance JSON. A summary, what was
left out or rounded, and every default that was used go to standard error.

FILE may be an activity table (CSV or xlsx), Microsoft Project XML, Primavera XER,
PSPLIB, MMLIB, Patterson or instance JSON; - reads standard input.`,
		Example: "  paysched convert schedule.xer --payments 12 --retention 5% > project.json",
		Args:    namedArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			if output != "" {
				if !strings.EqualFold(filepath.Ext(output), ".json") {
					return badInput("--output", "%q must end in .json", output)
				}
				if err := checkOutputPath(output, args); err != nil {
					return err
				}
			}
			imported, err := input.importFile(cmd, args[0])
			if err != nil {
				return err
			}
			if err := solver.Validate(imported.GetInstance()); err != nil {
				return err
			}
			printImport(cmd.ErrOrStderr(), imported)
			if output == "" {
				return display.JSON(cmd.OutOrStdout(), imported.GetInstance())
			}
			var content bytes.Buffer
			if err := display.JSON(&content, imported.GetInstance()); err != nil {
				return err
			}
			return replaceFile(output, content.Bytes())
		},
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVarP(&output, "output", "o", "", "write the instance to a .json `file` instead of standard output")
	input.register(cmd)
	return cmd
}
