package formats

import (
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/table"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/solver"
)

// Import reads a planner's file, whose format it knows by content, and puts
// contract terms on it. The response lists every default that was used, and
// warns of everything that was left out, rounded or guessed. A file without
// costs gives the warning "no_costs", and is not worth solving as it is.
//
// The instance is valid, unless the file is instance JSON: that changes only by
// the terms and costs given, and is left for solver.Validate to judge.
func Import(request *pb.ImportProjectRequest) (*pb.ImportProjectResponse, error) {
	return ImportContext(context.Background(), request)
}

// ImportContext is Import that stops soon after the context ends, with its error.
func ImportContext(ctx context.Context, request *pb.ImportProjectRequest) (*pb.ImportProjectResponse, error) {
	file := source.NewFile(ctx, strings.ToValidUTF8(request.GetFilename(), "?"), request.GetOptions())
	checkOptions(file)
	attached := attachmentsOf(request)
	file.Options = withColumns(file.Options, attached.takeColumns(file, file.Options.GetColumns()))
	if file.Failed() {
		return nil, file.Err()
	}
	found := read(file, request.GetContent())
	built := schedule.Built{Instance: found.instance}
	if found.project != nil && !file.Failed() {
		if found.project.Name == "" {
			found.project.Name = titleOf(file.Name)
		}
		built = found.project.Build(file)
	}
	if file.Failed() {
		return nil, file.Err()
	}
	if !found.isTable() {
		attached.takeUnmarkedColumns(file.Options.GetColumns())
	}
	warnOfUnusedOptions(file, found)

	instance, isJSON := built.Instance, found.project == nil
	fileStart := instance.GetCalendar().GetStartDate()
	project := table.Project{Instance: instance, Left: built.Left}
	if slices.ContainsFunc(attached.list(), (*attachment).isGiven) {
		project.Index = contract.NewWorkIndex(instance, built.Aliases)
	}
	supplied := supplyCosts(file, project, &attached.costs)
	if !file.Failed() && (!isJSON || supplied || proto.Size(request.GetTerms()) > 0) {
		applyTerms(file, project, request.GetTerms(), &attached.draft, !supplied)
	}
	if !file.Failed() && !isJSON {
		validate(file, instance, built.Places)
	}
	if file.Failed() {
		return nil, file.Err()
	}

	summary := contract.Summarize(instance)
	summary.Format = found.format
	summary.Packages = int32(len(instance.Packages))
	compareFinish(file, built, fileStart, summary)
	if summary.ContractPrice < summary.TotalCost-0.005 {
		file.Note("price_below_cost", 1, "the contract price of %s is below the cost of %s, so the contractor would lose money; check the earned values, or set them with --markup",
			wording.Amount(summary.ContractPrice), wording.Amount(summary.TotalCost))
	}
	// JSON may mean its zeros, unless it has no money at all, as after converting a file without costs.
	blank := summary.ContractPrice == 0 && instance.GetTerms().GetClientReturn() == 0
	if !contract.HasCosts(instance.Activities...) && (!isJSON || blank && solver.Validate(instance) == nil) {
		file.Note("no_costs", len(instance.Activities), "there are no costs on the %s; %s", wording.Count(len(instance.Activities), "activity"), howToSupplyCosts)
	}
	contract.KeepNotes(file, instance, request.GetTerms())

	// Real durations are no part of the instance, so their warnings stay out of its notes.
	var durations *pb.GivenDurations
	attached.durations.read(file, instance, func(grid *table.Grid) { durations = table.ReadDurations(file, grid, project) })
	if file.Failed() {
		return nil, file.Err()
	}
	return &pb.ImportProjectResponse{
		Instance: instance, Summary: summary, Terms: wording.Terms(instance), Durations: durations,
		Warnings: file.Warnings(), Defaults: file.Defaults(), Tables: file.Tables(),
	}, nil
}

func titleOf(filename string) string {
	if filename == "" {
		return ""
	}
	base := path.Base(strings.ReplaceAll(filename, `\`, "/"))
	return strings.TrimSuffix(base, path.Ext(base))
}

// validate points the solver's complaints at the file's rows and the caller's terms.
func validate(file *source.File, instance *pb.Instance, places []string) {
	var invalid *solver.ValidationError
	if !errors.As(solver.Validate(instance), &invalid) {
		return
	}
	for _, v := range invalid.Violations {
		var activity int
		_, err := fmt.Sscanf(v.Field, "instance.activities[%d]", &activity)
		switch term, isTerm := strings.CutPrefix(v.Field, "instance.terms."); {
		case err == nil:
			file.Fault(places[activity], "%s", v.Description)
		case term == "discount_rate":
			file.FieldFault("terms.annual_rate", "the rate is too high for so long a deadline (%s)", strings.Split(v.Description, ";")[0])
		case isTerm:
			file.FieldFault("terms."+contract.FieldFor(term), "%s", v.Description)
		default:
			file.Fault("", "%s", v.Description)
		}
	}
}
