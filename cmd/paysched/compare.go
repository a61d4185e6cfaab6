package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/paysched/paysched/client"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

func init() { subcommands = append(subcommands, newCompareCommand) }

func newCompareCommand() *cobra.Command {
	var (
		search     searchFlags
		winner     bool
		printer    printFlags
		output     outputFlags
		input      inputFlags
		connection connectionFlags
	)
	cmd := &cobra.Command{
		Use:   "compare FILE",
		Short: "Compare monthly payment, your draft and the best plans",
		Long: `Set the usual ways to pay, your draft (--milestones) and the best plans side by
side, and say which is best for the client once the contractor has priced it
into its bid. It assumes certain durations, and 'paysched propose' does not. The
time limit is for the whole comparison, and 10s by default.

--output writes the best plan at the contract price or, with --winner, the winner
at its break-even price. The report and the workbook show the comparison too, and
a .json file holds the comparison alone.`,
		Example: "  paysched compare schedule.xer --contract typical --payments 12\n  paysched compare schedule.xer --milestones draft.xlsx -o report.html",
		GroupID: planGroup,
		Args:    namedArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := output.check(cmd); err != nil {
				return err
			}
			instance, err := loadToCompare(cmd, &input, args[0])
			if err != nil {
				return err
			}
			options := search.options(cmd)
			comparison, err := searchOnce(cmd, &connection, printer.progress(cmd),
				func(ctx context.Context) (*pb.Comparison, error) {
					return solver.Compare(ctx, &pb.CompareRequest{Instance: instance, Options: options})
				},
				func(ctx context.Context, c *client.Client) (*pb.Comparison, error) {
					return c.Compare(ctx, instance, options)
				})
			if err != nil {
				return err
			}
			export, remark := planToExport(instance, comparison)
			hasPlan := export.GetResult().GetPlan() != nil
			if winner {
				export, remark = winnerToExport(comparison)
			}
			files := output.files(export, comparison)
			for i := range files {
				if outputFormat(files[i].path) != pb.ExportFormat_EXPORT_FORMAT_JSON {
					files[i].remark = remark
				}
			}
			return writeAndThen(cmd, files, func() error {
				return printer.conclude(cmd, comparison, screen(cmd, instance).Comparison(comparison), hasPlan)
			})
		},
	}
	cmd.Flags().SortFlags = false
	search.registerForAuto(cmd)
	printer.registerWithProgress(cmd, "the comparison")
	output.register(cmd)
	cmd.Flags().BoolVar(&winner, "winner", false, "make --output the winner at its break-even price")
	input.register(cmd)
	connection.registerOptional(cmd)
	return cmd
}

// loadToCompare sets valuations last, so that the preset fits its rules to the stages
// of the best plans, and not to the valuations that they are compared with.
func loadToCompare(cmd *cobra.Command, input *inputFlags, path string) (*pb.Instance, error) {
	request, err := input.request(cmd, path)
	if err != nil {
		return nil, err
	}
	terms := request.Terms
	if terms.Preset == "" || terms.Valuations == "" || terms.Basis != 0 || len(terms.Milestones)+len(terms.MilestoneTable) > 0 {
		return input.loadRequest(cmd, request)
	}
	valued := &pb.ImportProjectRequest{Terms: &pb.ContractTerms{Valuations: terms.Valuations}}
	terms.Valuations = ""
	instance, err := input.loadRequest(cmd, request)
	if err != nil {
		return nil, err
	}
	if valued.Content, err = protojson.Marshal(instance); err != nil {
		return nil, err
	}
	imported, err := input.importRequest(cmd, valued)
	return imported.GetInstance(), err
}

// planToExport takes the best plan at the contract price or, without one, the winner's.
func planToExport(instance *pb.Instance, comparison *pb.Comparison) (request *pb.ExportPlanRequest, remark string) {
	row := cmp.Or(rowWithPlan(comparison, pb.ComparisonKind_COMPARISON_KIND_BEST_AT_FIXED_PRICE), rowWithPlan(comparison, comparison.GetWinner()))
	instance = proto.CloneOf(instance)
	instance.Terms = cmp.Or(row.GetTerms(), instance.Terms)
	remark = ", with “" + row.GetName() + "”"
	if comparison.GetContract() != nil {
		remark += "; --winner writes the winner at its break-even price"
	}
	return &pb.ExportPlanRequest{Instance: instance, Result: row.GetResult(), Comparison: comparison}, remark
}

func winnerToExport(comparison *pb.Comparison) (request *pb.ExportPlanRequest, remark string) {
	request = &pb.ExportPlanRequest{Instance: comparison.GetContract(), Result: comparison.GetResult(), Comparison: comparison}
	return request, ", with “" + rowWithPlan(comparison, comparison.GetWinner()).GetName() + "” at its break-even price"
}

func rowWithPlan(comparison *pb.Comparison, kind pb.ComparisonKind) *pb.ComparisonRow {
	for _, row := range comparison.GetRows() {
		if row.GetKind() == kind && row.GetResult().GetPlan() != nil {
			return row
		}
	}
	return nil
}
