package client

import (
	"context"
	"os"
	"path/filepath"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Load has the server read a local file in any format that it knows, instance
// JSON included. Terms, if not nil, replace or complete the file's own. The
// response holds the instance, and lists what was left out or took a default.
func (c *Client) Load(ctx context.Context, path string, terms *pb.ContractTerms) (*pb.ImportProjectResponse, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return c.Import(ctx, &pb.ImportProjectRequest{Content: content, Filename: filepath.Base(path), Terms: terms})
}

// Import is [Client.Load] for bytes in memory, with options on how to read them.
func (c *Client) Import(ctx context.Context, request *pb.ImportProjectRequest) (*pb.ImportProjectResponse, error) {
	return retry(ctx, c, c.service.ImportProject, request)
}

// Export renders a result's plan as a workbook, a schedule file or a report.
func (c *Client) Export(ctx context.Context, instance *pb.Instance, result *pb.Result, format pb.ExportFormat) (*pb.ExportPlanResponse, error) {
	return c.ExportWithComparison(ctx, instance, result, nil, format)
}

// ExportWithComparison is [Client.Export] with a comparison for the same project,
// which the report and the workbook show too. A nil comparison means none.
func (c *Client) ExportWithComparison(ctx context.Context, instance *pb.Instance, result *pb.Result, comparison *pb.Comparison, format pb.ExportFormat) (*pb.ExportPlanResponse, error) {
	return c.ExportPlan(ctx, &pb.ExportPlanRequest{Instance: instance, Result: result, Comparison: comparison, Format: format})
}

// ExportPlan is [Client.Export] with all that a request can say: the document for
// the other party alone, or a report with a simulation or a proposal.
func (c *Client) ExportPlan(ctx context.Context, request *pb.ExportPlanRequest) (*pb.ExportPlanResponse, error) {
	return retry(ctx, c, c.service.ExportPlan, request)
}
