package formats

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"unicode"

	"google.golang.org/protobuf/encoding/protojson"

	"github.com/paysched/paysched/formats/internal/csvfile"
	"github.com/paysched/paysched/formats/internal/mspdi"
	"github.com/paysched/paysched/formats/internal/plantable"
	"github.com/paysched/paysched/formats/internal/report"
	"github.com/paysched/paysched/formats/internal/workbook"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

var exporters = map[pb.ExportFormat]struct {
	extension, mediaType string
	write                func(io.Writer, *pb.ExportPlanRequest) error
}{
	pb.ExportFormat_EXPORT_FORMAT_JSON:        {".json", "application/json", writeJSON},
	pb.ExportFormat_EXPORT_FORMAT_CSV:         {".csv", "text/csv; charset=utf-8", withPlan(csvfile.Write)},
	pb.ExportFormat_EXPORT_FORMAT_XLSX:        {".xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", withPlan(workbook.Write)},
	pb.ExportFormat_EXPORT_FORMAT_PROJECT_XML: {".xml", "application/xml", withPlan(mspdi.Write)},
	pb.ExportFormat_EXPORT_FORMAT_HTML:        {".html", "text/html; charset=utf-8", withPlan(report.Write)},
}

// Export writes a result as a file. Every format but JSON needs the result to
// hold a plan for the instance, and none repeats a claim that was made for another
// instance. Microsoft Project XML needs dates, so there a project without a start
// date starts today.
func Export(request *pb.ExportPlanRequest) (*pb.ExportPlanResponse, error) {
	return ExportContext(context.Background(), request)
}

// ExportContext is Export that stops with the context's error once the context ends.
func ExportContext(ctx context.Context, request *pb.ExportPlanRequest) (*pb.ExportPlanResponse, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	exporter, known := exporters[request.GetFormat()]
	var faults []solver.Violation
	if !known {
		faults = append(faults, solver.Violation{Field: "format", Description: "a format is required: JSON, CSV, XLSX, PROJECT_XML or HTML"})
	}
	if request.GetInstance() == nil {
		faults = append(faults, solver.Violation{Field: "instance", Description: "an instance is required"})
	}
	if request.GetResult() == nil {
		faults = append(faults, solver.Violation{Field: "result", Description: "a result is required"})
	} else if request.GetResult().GetPlan() == nil && request.GetFormat() != pb.ExportFormat_EXPORT_FORMAT_JSON {
		faults = append(faults, solver.Violation{Field: "result.plan", Description: "the result has no plan to write"})
	}
	if faults != nil {
		return nil, &solver.ValidationError{Violations: faults}
	}
	var content bytes.Buffer
	if err := exporter.write(&content, request); err != nil {
		return nil, err
	}
	return &pb.ExportPlanResponse{
		Content:   content.Bytes(),
		MediaType: exporter.mediaType,
		Filename:  planFilename(request.GetInstance().GetName()) + exporter.extension,
	}, nil
}

func withPlan(write func(io.Writer, *plantable.Plan) error) func(io.Writer, *pb.ExportPlanRequest) error {
	return func(w io.Writer, request *pb.ExportPlanRequest) error {
		plan, err := plantable.New(request)
		if err != nil {
			return err
		}
		return write(w, plan)
	}
}

func writeJSON(w io.Writer, request *pb.ExportPlanRequest) error {
	result, err := solver.Vouch(request.GetInstance(), request.GetResult())
	if err != nil {
		return err
	}
	compact, err := protojson.MarshalOptions{EmitDefaultValues: true}.Marshal(result)
	if err != nil {
		return fmt.Errorf("writing the result as JSON: %w", err)
	}
	// protojson varies its spacing on purpose; a file should not.
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(json.RawMessage(compact))
}

// planFilename keeps only letters and digits of a title, so that the name is
// safe in a path and in a header.
func planFilename(title string) string {
	const longest = 60
	words := strings.FieldsFunc(strings.ToLower(title), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	stem := []rune(strings.Join(words, "-"))
	return strings.TrimPrefix(strings.TrimSuffix(string(stem[:min(longest, len(stem))]), "-")+"-plan", "-")
}
