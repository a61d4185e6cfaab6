package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/paysched/paysched/cmd/paysched/internal/display"
	"github.com/paysched/paysched/formats"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func init() { subcommands = append(subcommands, newTemplateCommand) }

func newTemplateCommand() *cobra.Command {
	var (
		input        inputFlags
		from, output string
		force, draft bool
	)
	cmd := &cobra.Command{
		Use:   "template [FILE.xlsx]",
		Short: "Write a workbook to fill in with activities or payments",
		Long: `Write a workbook to fill in with activities, by default activities.xlsx. It
holds a small example or, with --from, the activities of a schedule that lacks
costs. Fill those in, and give the workbook to --costs beside that schedule.

With --milestones it writes a draft payment schedule instead, by default
draft.xlsx, with example payments and the activities to choose from.`,
		Example: "  paysched template\n  paysched template costs.xlsx --from schedule.xer\n  paysched template --milestones draft.xlsx --from schedule.xer",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 && output != "" {
				return badInput("--output", "name the workbook once, with or without --output")
			}
			path, write := "activities.xlsx", formats.Template
			if draft {
				path, write = "draft.xlsx", formats.DraftTemplate
			}
			path = cmp.Or(strings.Join(args, ""), output, path)
			if !strings.EqualFold(filepath.Ext(path), ".xlsx") {
				return badInput(path, "the workbook's name must end in .xlsx")
			}
			if _, err := os.Lstat(path); err == nil && !force {
				return badInput(path, "already exists; give another name, or --force to replace it")
			}
			if err := checkOutputPath(path, []string{from, input.costs}); err != nil {
				return err
			}
			instance := templateExample()
			if from != "" {
				imported, err := input.importFile(cmd, from)
				if err != nil {
					return err
				}
				instance = imported.GetInstance()
			}
			content, err := write(instance)
			if err == nil {
				err = replaceFile(path, content)
			}
			if err == nil {
				fmt.Fprintf(cmd.ErrOrStderr(), "wrote %s\n", display.Clean(path))
			}
			return err
		},
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVarP(&output, "output", "o", "", "the workbook's `file`, in place of the argument")
	cmd.Flags().BoolVar(&force, "force", false, "replace the workbook if it exists")
	cmd.Flags().StringVar(&from, "from", "", "list the activities of this schedule `file`")
	cmd.Flags().BoolVar(&draft, "milestones", false, "write a draft payment schedule, for --milestones of the other commands")
	input.registerReading(cmd)
	return cmd
}

func templateExample() *pb.Instance {
	const startToStart = pb.LinkType_LINK_TYPE_START_TO_START
	packages := []*pb.Package{{Id: "G", Name: "Groundworks"}, {Id: "B", Name: "Building"}, {Id: "I", Name: "Interior", Parent: "B"}}
	return &pb.Instance{Packages: packages, Activities: []*pb.Activity{
		{Id: "1", Name: "Site set-up", Package: "G", Modes: []*pb.Mode{{Duration: 5, Cost: 12_000}}},
		{Id: "2", Name: "Foundations", Package: "G", Predecessors: []*pb.Link{{Activity: "1"}},
			Modes: []*pb.Mode{{Duration: 15, Cost: 85_000}, {Duration: 11, Cost: 93_000}}},
		{Id: "3", Name: "Frame and roof", Package: "B", Predecessors: []*pb.Link{{Activity: "2", Lag: 2}},
			Modes: []*pb.Mode{{Duration: 25, Cost: 160_000}, {Duration: 20, Cost: 172_000}}},
		{Id: "4", Name: "Services", Package: "I", Predecessors: []*pb.Link{{Activity: "3", Type: startToStart, Lag: 10}},
			Modes: []*pb.Mode{{Duration: 20, Cost: 70_000}}},
		{Id: "5", Name: "Finishes", Package: "I", Predecessors: []*pb.Link{{Activity: "3"}, {Activity: "4"}}, Modes: []*pb.Mode{{Duration: 15, Cost: 55_000}}},
		{Id: "6", Name: "Handover", Predecessors: []*pb.Link{{Activity: "5"}}, Modes: []*pb.Mode{{}}, Milestone: true},
	}}
}
