package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/encoding/protojson"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/generate"
	"github.com/paysched/paysched/solver"
)

func init() { subcommands = append(subcommands, newGenerateCommand) }

func newGenerateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "generate",
		Short: "Draw seeded instances to try or to benchmark",
		Long:  "Draw seeded instances. The same flags always give the same instance.",
		Example: `  paysched generate project --activities 200 > project.json
  paysched generate table1 --activities 40 --seed 3 > n40.json
  paysched generate table1-set instances`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return cmd.Help()
			}
			return &solver.ValidationError{Violations: []solver.Violation{{
				Description: fmt.Sprintf("cannot generate %q: choose project, table1 or table1-set", args[0]),
			}}}
		},
	}
	cmd.AddCommand(newGenerateProjectCommand(), newGenerateTable1Command(), newGenerateTable1SetCommand())
	return cmd
}

func newGenerateProjectCommand() *cobra.Command {
	var project generate.Project
	cmd := &cobra.Command{
		Use:   "project",
		Short: "Print a project in precedence form, of any size",
		Long: `Print a project in precedence form as JSON. Most links are finish to start; some
have another type or a lag. The deadline can always be met, and there is no floor.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return printGenerated(cmd, project) },
	}
	flags := cmd.Flags()
	flags.IntVar(&project.Activities, "activities", 200, "number of activities, up to 20000")
	flags.IntVar(&project.Modes, "modes", 2, "modes of each activity, up to 32")
	flags.IntVar(&project.Payments, "payments", 0, "number of payments (default 12, or all that a small project allows)")
	flags.IntVar(&project.Periods, "periods", 0, "about how long the deadline is (default 1000 × √(activities / 200))")
	flags.Int64Var(&project.Seed, "seed", 1, "random seed")
	return cmd
}

func newGenerateTable1Command() *cobra.Command {
	var table1 generate.Table1
	cmd := &cobra.Command{
		Use:   "table1",
		Short: "Print an arrow network drawn by the paper's Table 1",
		Long: `Print an instance drawn by Table 1 of He, Liu and Hu (2014) as JSON. The deadline
can always be met; the floor may be out of reach.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return printGenerated(cmd, table1) },
	}
	flags := cmd.Flags()
	flags.IntVar(&table1.Activities, "activities", 20, "number of activities, from 5 to 1000")
	flags.Float64Var(&table1.DeadlineFactor, "deadline-factor", 0.6, "puts the deadline between the fastest schedule (0) and the cheapest (1)")
	flags.Float64Var(&table1.FloorFactor, "floor-factor", 1, "the floor, as a multiple of the all-crash margin discounted from the deadline")
	flags.Int64Var(&table1.Seed, "seed", 1, "random seed")
	return cmd
}

func newGenerateTable1SetCommand() *cobra.Command {
	var seed int64
	cmd := &cobra.Command{
		Use:   "table1-set FOLDER",
		Short: "Write all 360 instances of the paper's Table 1 into a folder",
		Long: `Write the 360 instances of Table 1: 10, 20, 30 and 40 activities, ten seeds, three
deadlines and three floors. n20-s3-d6-f12.json has 20 activities, seed 3, deadline
factor 0.6 and floor factor 1.2. If a file of such a name holds anything else,
nothing is written.`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return writeTable1Set(cmd, args[0], seed) },
	}
	cmd.Flags().Int64Var(&seed, "seed", 1, "the first of the ten seeds")
	return cmd
}

type instanceRecipe interface{ Instance() (*pb.Instance, error) }

func printGenerated(cmd *cobra.Command, recipe instanceRecipe) error {
	text, err := generatedJSON(recipe)
	if err == nil {
		_, err = cmd.OutOrStdout().Write(text)
	}
	return err
}

func writeTable1Set(cmd *cobra.Command, folder string, seed int64) error {
	files := make(map[string][]byte)
	for _, recipe := range generate.Table1Set(seed) {
		path := filepath.Join(folder, recipe.Name()+".json")
		text, err := generatedJSON(recipe)
		if err != nil {
			return err
		}
		if old, err := os.ReadFile(path); err == nil && !bytes.Equal(old, text) {
			return &solver.ValidationError{Violations: []solver.Violation{{
				Field: path, Description: "the file exists and holds something else; choose another folder",
			}}}
		}
		files[path] = text
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for path, text := range files {
		if err := os.WriteFile(path, text, 0o666); err != nil {
			return err
		}
	}
	cmd.PrintErrf("Wrote %d instances to %s\n", len(files), folder)
	return nil
}

// generatedJSON indents the text itself, because protojson varies its spacing
// from build to build.
func generatedJSON(recipe instanceRecipe) ([]byte, error) {
	instance, err := recipe.Instance()
	if fault, ok := errors.AsType[*generate.ParameterError](err); ok {
		err = &solver.ValidationError{Violations: []solver.Violation{{Field: "--" + fault.Parameter, Description: fault.Cause}}}
	}
	if err != nil {
		return nil, err
	}
	compact, err := protojson.Marshal(instance)
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	err = json.Indent(&text, append(compact, '\n'), "", " ")
	return text.Bytes(), err
}
