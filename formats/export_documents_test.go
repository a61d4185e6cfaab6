package formats_test

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
	"google.golang.org/protobuf/proto"

	"github.com/paysched/paysched/formats"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/solver"
)

var documents = []pb.ExportFormat{asCSV, asWorkbook, asReport}

// houseExport is paid for its ground, and then for the erected frame. Its costs are odd sums,
// so that a test can look for them.
func houseExport(t *testing.T, changes ...string) *pb.ExportPlanRequest {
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
	request := houseExport(t)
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
	request := houseExport(t)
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
	request := houseExport(t)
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
		"simulation.finish.p90":           func(r *pb.ExportPlanRequest) { r.Simulation.Finish.P90 = math.NaN() },
		"simulation.plan":                 func(r *pb.ExportPlanRequest) { r.Result.Plan.Stages[1].Activities = []string{"fab"} },
	} {
		request := houseExport(t)
		request.Format, request.Simulation = asReport, simulated(t, request)
		change(request)
		assert.Equal(t, field, refusedField(t, request))
	}

	request := houseExport(t)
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
}

func brief() *pb.SolveOptions {
	return &pb.SolveOptions{Threads: 1, Budget: &pb.Budget{Iterations: new(int32(4))}}
}

func TestAnyRowOfAProposalExportsWithTheWholeAnalysisOrAsTheContract(t *testing.T) {
	instance := houseExport(t).Instance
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
	request := houseExport(t)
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
