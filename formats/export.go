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
	"github.com/paysched/paysched/internal/pause"
	"github.com/paysched/paysched/solver"
)

type exporter struct {
	extension, mediaType string
	write                func(context.Context, io.Writer, *pb.ExportPlanRequest) error
	// forPeople formats can be the document for the other party.
	forPeople bool
}

const workbookType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

var exporters = map[pb.ExportFormat]exporter{
	pb.ExportFormat_EXPORT_FORMAT_JSON:        {".json", "application/json", writeJSON, false},
	pb.ExportFormat_EXPORT_FORMAT_CSV:         {".csv", "text/csv; charset=utf-8", withPlan(csvfile.Write), true},
	pb.ExportFormat_EXPORT_FORMAT_XLSX:        {".xlsx", workbookType, withPlan(workbook.Write), true},
	pb.ExportFormat_EXPORT_FORMAT_PROJECT_XML: {".xml", "application/xml", withPlan(mspdi.Write), false},
	pb.ExportFormat_EXPORT_FORMAT_HTML:        {".html", "text/html; charset=utf-8", withPlan(report.Write), true},
}

// Export writes a result as a file. Every format but JSON needs the result to
// hold a plan for the instance, and none repeats a claim that was made for another
// instance. Microsoft Project XML needs dates, so there a project without a start
// date starts today.
//
// Bad input gives a *solver.ValidationError. That includes a comparison, simulation or
// proposal of another instance, and a plan that the format cannot hold.
func Export(request *pb.ExportPlanRequest) (*pb.ExportPlanResponse, error) {
	return ExportContext(context.Background(), request)
}

// ExportContext is Export that stops with the context's error once the context ends.
func ExportContext(ctx context.Context, request *pb.ExportPlanRequest) (*pb.ExportPlanResponse, error) {
	if err := pause.Wait(ctx); err != nil {
		return nil, err
	}
	if err := checkExport(request); err != nil {
		return nil, err
	}
	exporter := exporters[request.GetFormat()]
	file := &stoppingBuffer{ctx: ctx}
	if err := exporter.write(ctx, file, request); err != nil {
		if ctx.Err() != nil {
			return nil, ctx.Err() // a library may have wrapped it
		}
		return nil, err
	}
	return &pb.ExportPlanResponse{
		Content:   file.content.Bytes(),
		MediaType: exporter.mediaType,
		Filename:  exportFilename(request) + exporter.extension,
	}, nil
}

func checkExport(request *pb.ExportPlanRequest) error {
	var faults []solver.Violation
	add := func(field, cause string) { faults = append(faults, solver.Violation{Field: field, Description: cause}) }
	exporter, known := exporters[request.GetFormat()]
	if !known {
		add("format", "a format is required: JSON, CSV, XLSX, PROJECT_XML or HTML")
	} else if request.GetContractOnly() && !exporter.forPeople {
		add("contract_only", "a "+exporter.extension+" file holds the contractor's figures; write the contract as .xlsx, .html or .csv")
	}
	if request.GetInstance() == nil {
		add("instance", "an instance is required")
	}
	if request.GetResult() == nil {
		add("result", "a result is required")
	} else if request.GetResult().GetPlan() == nil && request.GetFormat() != pb.ExportFormat_EXPORT_FORMAT_JSON {
		add("result.plan", "the result has no plan to write")
	}
	if faults != nil {
		return &solver.ValidationError{Violations: faults}
	}
	return nil
}

// stoppingBuffer lets any writer stop, and wait at a pause, as it writes.
type stoppingBuffer struct {
	ctx     context.Context
	content bytes.Buffer
	checked int
}

func (b *stoppingBuffer) Write(data []byte) (int, error) {
	const bytesBetweenChecks = 16 << 10
	if b.content.Len()-b.checked >= bytesBetweenChecks {
		if err := pause.Wait(b.ctx); err != nil {
			return 0, err
		}
		b.checked = b.content.Len()
	}
	return b.content.Write(data)
}

func withPlan(write func(context.Context, io.Writer, *plantable.Plan) error) func(context.Context, io.Writer, *pb.ExportPlanRequest) error {
	return func(ctx context.Context, w io.Writer, request *pb.ExportPlanRequest) error {
		plan, err := plantable.New(ctx, request)
		if err != nil {
			return err
		}
		return write(ctx, w, plan)
	}
}

func writeJSON(ctx context.Context, w io.Writer, request *pb.ExportPlanRequest) error {
	result, err := solver.Vouch(request.GetInstance(), request.GetResult())
	if err != nil {
		return err
	}
	if err := pause.Wait(ctx); err != nil {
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

// exportFilename keeps only letters and digits of the project's name, so that it is
// safe in a path and in a header.
func exportFilename(request *pb.ExportPlanRequest) string {
	const longest = 60
	isBreak := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	words := strings.FieldsFunc(strings.ToLower(request.GetInstance().GetName()), isBreak)
	stem := []rune(strings.Join(words, "-"))
	name := strings.TrimSuffix(string(stem[:min(longest, len(stem))]), "-")
	if request.GetContractOnly() {
		return strings.TrimPrefix(name+"-contract", "-")
	}
	return strings.TrimPrefix(name+"-plan", "-")
}
