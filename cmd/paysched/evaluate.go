package main

import (
	"encoding/json"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/paysched/paysched/client"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func init() { subcommands = append(subcommands, newEvaluateCommand) }

func newEvaluateCommand() *cobra.Command {
	var (
		printer    printFlags
		output     outputFlags
		input      inputFlags
		connection connectionFlags
	)
	cmd := &cobra.Command{
		Use:   "evaluate FILE RESULT.json",
		Short: "Check a plan, and work out its payments and NPVs",
		Long: `Check a plan against a project, and work out its payments and NPVs from its
payment events or stages, event times and modes. RESULT.json holds a result, as
printed by --json, or a plan alone; - reads standard input. A plan with
violations exits 3. --output exports a saved result without a new search.`,
		Example: "  paysched solve examples/paper.json --json > result.json\n  paysched evaluate examples/paper.json result.json",
		GroupID: planGroup,
		Args:    namedArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := output.check(cmd); err != nil {
				return err
			}
			instance, err := input.load(cmd, args[0])
			if err != nil {
				return err
			}
			given, err := readResultFile(cmd, args[1])
			if err != nil {
				return err
			}
			return connection.use(cmd, func(c *client.Client) error {
				evaluation, err := c.Evaluate(cmd.Context(), instance, given.GetPlan())
				if err != nil {
					return err
				}
				return writeAndThen(cmd, output.files(&pb.ExportPlanRequest{Instance: instance, Result: given}, evaluation), func() error {
					return printer.conclude(cmd, evaluation, screen(cmd, instance).Evaluation(evaluation), len(evaluation.GetViolations()) == 0)
				})
			})
		},
	}
	cmd.Flags().SortFlags = false
	printer.register(cmd, "the evaluation")
	output.register(cmd)
	input.register(cmd)
	connection.registerOptional(cmd)
	return cmd
}

// readResultFile returns a result with a plan. The file may hold the plan alone, or a proposal.
func readResultFile(cmd *cobra.Command, path string) (*pb.Result, error) {
	content, err := readJSONFile(cmd, path)
	if err != nil {
		return nil, err
	}
	var shape struct{ Events, Payments, Stages json.RawMessage }
	result := &pb.Result{}
	if proposal := savedProposal(content); proposal.GetResult() != nil {
		result = proposal.GetResult()
	} else if json.Unmarshal(content, &shape) == nil && (shape.Events != nil || shape.Payments != nil || shape.Stages != nil) {
		result.Plan = &pb.Plan{}
		err = protojson.Unmarshal(content, result.Plan)
	} else {
		err = protojson.Unmarshal(content, result)
	}
	switch {
	case err != nil:
		return nil, badInput(path, "this is not a result or a plan in JSON: %v", err)
	case result.Plan == nil:
		return nil, badInput(path, "the result holds no plan")
	}
	return result, nil
}
