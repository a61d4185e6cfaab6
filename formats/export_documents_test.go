package formats_test

import (
	"bytes"
	"context"
	"fmt"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/paysched/paysched/formats"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/solver"
)

var documents = []pb.ExportFormat{asCSV, asWorkbook, asReport}

// house is paid for its ground, and then for the erected frame. Its costs are odd sums,
// so that a test can look for them.
func house(t *testing.T, changes ...string) *pb.ExportPlanRequest {
	t.Helper()
	instance := imported(t, edited(t, fixture(t, "house.json"), changes...), &pb.ContractTerms{
		Basis: pb.PaymentBasis_PAYMENT_BASIS_DELIVERABLES, ContractorRate: new(0.11), PaymentDelay: "30 days", FundingLimit: "876543",
	}).GetInstance()
	stages := []*pb.Stage{{Packages: []string{instance.Packages[0].Id}}, {Activities: []string{instance.Activities[3].Id}}}
	result, err := solver.Respond(t.Context(), &pb.RespondRequest{Instance: instance, Stages: stages, Threads: 1})
	require.NoError(t, err)
	return &pb.ExportPlanRequest{Instance: instance, Result: result}
}

func simulated(t *testing.T, request *pb.ExportPlanRequest) *pb.Simulation {
	t.Helper()
	simulation, err := solver.Simulate(t.Context(), &pb.SimulateRequest{Instance: request.Instance, Plan: request.Result.Plan, Draws: 200, Threads: 1}, nil)
	require.NoError(t, err)
	return simulation
}

func fileOf(t *testing.T, request *pb.ExportPlanRequest, format pb.ExportFormat) []byte {
	t.Helper()
	request.Format = format
	response, err := formats.Export(request)
	require.NoError(t, err)
	return response.GetContent()
}

func refusedField(t *testing.T, request *pb.ExportPlanRequest) string {
	t.Helper()
	_, err := formats.Export(request)
	var invalid *solver.ValidationError
	require.ErrorAs(t, err, &invalid)
	return invalid.Violations[0].Field
}

func TestTheContractDocumentHoldsNothingThatOnlyOnePartyShouldKnow(t *testing.T) {
	request := house(t)
	request.Simulation = simulated(t, request)
	secrets := []string{"npv", "cost", "return", "funding", "discount", "present value", "p80", "987,?654", "41,?411", "876,?543", "11%"}
	for _, request.Format = range documents {
		request.ContractOnly = false
		whole := strings.ToLower(readable(t, request))
		request.ContractOnly = true
		contract := readable(t, request)
		for _, secret := range secrets {
			assert.NotRegexp(t, secret, strings.ToLower(contract), request.Format)
			assert.True(t, secret == "41,?411" && request.Format == asReport || regexp.MustCompile(secret).MatchString(whole), "%s in %s", secret, request.Format)
		}
		for _, want := range []string{"Completion of package “Ground” (2 activities).", "“Erect” (erect) in “Frame”", "30 days", "5%", "EUR 300,000"} {
			assert.Contains(t, contract, want, request.Format)
		}
		assert.NotContains(t, contract, "working days (")
		assert.Equal(t, 1, strings.Count(contract, "Fabricate"), "each activity stands once in the annex")
	}
	for _, request.Format = range []pb.ExportFormat{asXML, asResult} {
		assert.Equal(t, "contract_only", refusedField(t, request))
	}
}

func TestOnlyAValidContractHasLinesToSignOn(t *testing.T) {
	request := house(t)
	request.ContractOnly = true
	for _, request.Format = range []pb.ExportFormat{asWorkbook, asReport} {
		request.Instance.Terms.MinPayment = nil
		assert.Contains(t, readable(t, request), "Signature")
		request.Instance.Terms.MinPayment = new(200_000.0)
		assert.NotContains(t, readable(t, request), "Signature")
		assert.Contains(t, readable(t, request), "not for signature")
	}
}

func TestASimulationPutsItsDatesBesideEachPaymentAndDrawsItsBand(t *testing.T) {
	request := house(t)
	request.Simulation = simulated(t, request)
	book, err := excelize.OpenReader(bytes.NewReader(fileOf(t, request, asWorkbook)))
	require.NoError(t, err)
	defer book.Close()
	rows, err := book.GetRows("Payments")
	require.NoError(t, err)
	require.Equal(t, []string{"P50 date", "P80 date"}, rows[0][5:7])
	report := string(fileOf(t, request, asReport))
	for k, payment := range request.Simulation.GetPayments() {
		dates := payment.GetTime().GetDates()
		assert.Equal(t, []string{dates.GetP50(), dates.GetP80()}, rows[k+1][5:7])
		assert.Regexp(t, wording.Day(dates.GetP50())+`</td>\s*<td[^>]*>`+wording.Day(dates.GetP80()), report)
	}
	chart, _ := book.Pkg.Load("xl/charts/chart1.xml")
	assert.Contains(t, fmt.Sprintf("%s", chart), "Paid by month")
	assert.Contains(t, report, `<path class="area received"`)
}

func TestAnAnalysisOfAnotherPlanIsRefused(t *testing.T) {
	for field, change := range map[string]func(*pb.ExportPlanRequest){
		"simulation.instance_fingerprint": func(r *pb.ExportPlanRequest) { r.Instance.Terms.PaymentDelay++ },
		"simulation":                      func(r *pb.ExportPlanRequest) { r.Instance.Calendar.StartDate = "2028-01-03" },
		"simulation.plan":                 func(r *pb.ExportPlanRequest) { r.Result.Plan.Stages[1].Activities = []string{"fab"} },
	} {
		request := house(t)
		request.Format, request.Simulation = asReport, simulated(t, request)
		change(request)
		assert.Equal(t, field, refusedField(t, request))
	}

	request := house(t)
	comparison, err := solver.Compare(t.Context(), &pb.CompareRequest{Instance: request.Instance, Options: brief()})
	require.NoError(t, err)
	request.Format, request.Comparison = asReport, comparison
	assert.Contains(t, readable(t, request), comparison.GetConclusion())
	for name, change := range map[string]func(*pb.Instance){
		"payments": func(i *pb.Instance) { i.Terms.Payments = 2 },
		"calendar": func(i *pb.Instance) { i.Calendar.Holidays = []string{"2027-03-03"} },
	} {
		other := proto.CloneOf(request)
		change(other.Instance)
		assert.Contains(t, refusedField(t, other), "comparison.rows", name)
	}
	winner := &pb.ExportPlanRequest{Instance: comparison.GetContract(), Result: comparison.GetResult(), Comparison: comparison, Format: asWorkbook}
	assert.Contains(t, readable(t, winner), comparison.GetConclusion())
}

func brief() *pb.SolveOptions {
	return &pb.SolveOptions{Threads: 1, Budget: &pb.Budget{Iterations: new(int32(4))}}
}

func TestAnyRowOfAProposalExportsWithTheWholeAnalysisOrAsTheContract(t *testing.T) {
	instance := house(t).Instance
	proposal, err := solver.Propose(t.Context(), &pb.ProposeRequest{Instance: instance, Options: brief()})
	require.NoError(t, err)
	require.NotEmpty(t, proposal.GetClauses())
	for _, row := range proposal.GetRows() {
		request := &pb.ExportPlanRequest{Instance: row.GetContract(), Result: row.GetResult(), Proposal: proposal}
		for _, request.Format = range []pb.ExportFormat{asWorkbook, asReport} {
			request.ContractOnly = false
			text := readable(t, request)
			for _, want := range []string{
				proposal.GetVerdict().GetHeadline(), proposal.GetVerdict().GetSentences()[0], proposal.GetClauses()[0].GetChange(),
				"is that of “" + row.GetName() + "”", "P80 date",
			} {
				assert.Contains(t, text, want, request.Format)
			}
			request.ContractOnly = true
			text = readable(t, request)
			assert.Contains(t, text, wording.Amount(row.GetPrice()))
			assert.NotRegexp(t, `(?i)\bgain|break-even|exposure`, text)
		}
	}
	request := house(t)
	request.Format, request.Proposal = asReport, proposal
	request.Instance.Terms.PaymentDelay++
	assert.Equal(t, "proposal", refusedField(t, request))
}

func TestJSONDropsTheStatusOfABrokenPlanAndRenewsItsDates(t *testing.T) {
	instance := imported(t, "ID,Duration,Predecessors,Cost\nA,5,,10\nB,1,A,0\nC,5,A,10", &pb.ContractTerms{StartDate: "2027-03-01", Payments: new(int32(1))}).GetInstance()
	result := searched(t, instance)
	require.Equal(t, pb.Status_STATUS_OPTIMAL, result.GetStatus())
	instance.Calendar.StartDate = "2031-03-03"
	assert.NotContains(t, string(exported(t, instance, result, asResult).GetContent()), "2027-")
	for _, event := range result.Plan.Events {
		if start, isB := map[string]int32{"B.start": 0, "B.finish": 1}[event.Id]; isB {
			event.Time = start
		}
	}
	assert.NotContains(t, string(exported(t, instance, result, asResult).GetContent()), "OPTIMAL")
}

func TestRightToLeftTextIsIsolatedAndOddIDsReadBack(t *testing.T) {
	const oddID = "e\u202e1\x01"
	request := house(t, `"Erect"`, `"\u202eعمود"`, `"Ground"`, `"أرض"`, `"erect"`, `"e\u202e1\u0001"`)
	report := string(fileOf(t, request, asReport))
	assert.NotContains(t, report, "\u202e")
	assert.Equal(t, strings.Count(report, "عمود"), strings.Count(report, "\u2068عمود\u2069"))
	assert.Equal(t, strings.Count(report, "أرض"), strings.Count(report, "\u2068أرض\u2069"))
	for _, format := range []pb.ExportFormat{asCSV, asWorkbook} {
		draft := imported(t, protojson.Format(request.Instance), &pb.ContractTerms{MilestoneTable: fileOf(t, request, format)})
		assert.Equal(t, []string{oddID + ".finish"}, draft.GetInstance().GetTerms().GetMilestones()[1].GetEvents(), format)
	}
	assert.Contains(t, outline(imported(t, string(fileOf(t, request, asXML)))), "roof 25/24244 <"+oddID)
}

func TestTheRoundTripKeepsTitlesPackagesAndATypedCondition(t *testing.T) {
	exhibitOf := func(request *pb.ExportPlanRequest) (lines []string) {
		evaluation, err := solver.EvaluateResult(request.Instance, request.Result)
		require.NoError(t, err)
		for _, l := range evaluation.GetExhibit() {
			lines = append(lines, fmt.Sprint(l.Name, l.Condition, l.TypedCondition, l.NamedPackages, l.Activities, l.Amount))
		}
		return lines
	}
	readBack := func(request *pb.ExportPlanRequest, format pb.ExportFormat) *pb.ExportPlanRequest {
		draft := imported(t, protojson.Format(request.Instance), &pb.ContractTerms{MilestoneTable: fileOf(t, request, format)}).GetInstance()
		return &pb.ExportPlanRequest{Instance: draft, Result: searched(t, draft)}
	}
	for _, format := range []pb.ExportFormat{asCSV, asWorkbook} {
		for _, contractOnly := range []bool{false, true} {
			request := house(t)
			request.ContractOnly = contractOnly
			draft := readBack(request, format)
			assert.Equal(t, exhibitOf(request), exhibitOf(draft))
			draft.Instance.Terms.Milestones[0].Condition = "The engineer has passed the slab"
			draft.ContractOnly = contractOnly
			assert.Equal(t, exhibitOf(draft), exhibitOf(readBack(draft, format)))
		}
	}
}

func TestProjectXMLKeepsPackagesAndRanges(t *testing.T) {
	request := house(t)
	again := imported(t, string(fileOf(t, request, asXML))).GetInstance()
	require.Len(t, again.GetPackages(), len(request.Instance.Packages))
	for i, pack := range request.Instance.Packages {
		assert.True(t, proto.Equal(pack, again.GetPackages()[i]), pack)
	}
	packageOf := map[string]string{}
	for _, a := range again.GetActivities() {
		packageOf[a.GetId()] = a.GetPackage()
	}
	for _, a := range request.Instance.Activities {
		assert.Equal(t, a.GetPackage(), packageOf[a.GetId()], a.GetId())
	}
	dig := again.GetActivities()[0].GetModes()[0]
	assert.Equal(t, []int32{12, 15, 25}, []int32{dig.GetShortest(), dig.GetDuration(), dig.GetLongest()})
}

// fan has many activities that end at each event, and that no later event implies.
func fan(activities, stages int) *pb.ExportPlanRequest {
	instance := &pb.Instance{Terms: &pb.Terms{Basis: pb.PaymentBasis_PAYMENT_BASIS_STAGES, Payments: int32(stages), PaymentRatio: 0.9, Deadline: 1000}}
	plan := &pb.Plan{Events: []*pb.EventTime{{Id: "start"}, {Id: "end", Time: 1000}}, Payments: []*pb.Payment{{Event: "end"}}}
	for i := range activities {
		time := int32(i%(stages-1) + 1)
		event := fmt.Sprint("e", time)
		a := &pb.Activity{Id: fmt.Sprint("activity ", i), StartEvent: "start", EndEvent: event, EarnedValue: 10, Modes: []*pb.Mode{{Duration: time}}}
		if i < stages-1 {
			a.StartEvent, a.EndEvent, a.Modes[0].Duration = event, "end", 1000-time
			plan.Events = append(plan.Events, &pb.EventTime{Id: event, Time: time})
			plan.Payments = append(plan.Payments, &pb.Payment{Event: event})
		}
		instance.Activities = append(instance.Activities, a)
		plan.Activities = append(plan.Activities, &pb.ScheduledActivity{Id: a.Id, Mode: 1})
	}
	return &pb.ExportPlanRequest{Instance: instance, Result: &pb.Result{Plan: plan}}
}

func TestAnExportGrowsWithTheProjectAndNotWithItsPayments(t *testing.T) {
	for _, format := range []pb.ExportFormat{asCSV, asWorkbook, asReport, asXML} {
		few := len(fileOf(t, fan(1000, 5), format))
		assert.Less(t, len(fileOf(t, fan(1000, 100), format)), 2*few, format)
	}
}

func TestTheMemoryEstimateIsNearAllThatAnExportAllocates(t *testing.T) {
	request := fan(2000, 20)
	for _, format := range []pb.ExportFormat{asCSV, asXML, asResult} { // the others make much garbage
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		fileOf(t, request, format)
		runtime.ReadMemStats(&after)
		allocated := int64(after.TotalAlloc - before.TotalAlloc)
		assert.Less(t, allocated, 2*formats.ExportMemory(request), format)
		assert.Less(t, formats.ExportMemory(request), 10*allocated, format)
	}
}

func TestATextThatNoCellHoldsIsRefusedByItsPlace(t *testing.T) {
	request := house(t, "Tile", strings.Repeat("x", 40_000))
	request.Format = asWorkbook
	_, err := formats.Export(request)
	assert.ErrorContains(t, err, "format: the sheet Annex has a text in row 6 under “Name” that is longer than the 32,767 characters")
}

// endsAfter ends once it has been asked so often.
type endsAfter struct {
	context.Context
	left int
}

func (c *endsAfter) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestAnExportStopsWhileItWrites(t *testing.T) {
	request := fan(1000, 5)
	for _, request.Format = range []pb.ExportFormat{asCSV, asWorkbook, asReport, asXML} {
		ctx := &endsAfter{t.Context(), 4}
		_, err := formats.ExportContext(ctx, request)
		assert.Equal(t, context.Canceled, err, request.Format)
		assert.Greater(t, ctx.left, -5, "it goes no further")
	}
}
