package formats_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"html"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/paysched/paysched/formats"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/solver"
)

const (
	asCSV, asWorkbook = pb.ExportFormat_EXPORT_FORMAT_CSV, pb.ExportFormat_EXPORT_FORMAT_XLSX
	asReport, asXML   = pb.ExportFormat_EXPORT_FORMAT_HTML, pb.ExportFormat_EXPORT_FORMAT_PROJECT_XML
	asResult          = pb.ExportFormat_EXPORT_FORMAT_JSON
)

// readable is all the text of an export.
func readable(t *testing.T, request *pb.ExportPlanRequest) string {
	t.Helper()
	response, err := formats.Export(request)
	require.NoError(t, err)
	if request.GetFormat() != asWorkbook {
		return html.UnescapeString(string(response.GetContent()))
	}
	book, err := excelize.OpenReader(bytes.NewReader(response.GetContent()))
	require.NoError(t, err)
	defer book.Close()
	var text strings.Builder
	for _, sheet := range book.GetSheetList() {
		rows, err := book.GetRows(sheet)
		require.NoError(t, err)
		fmt.Fprintln(&text, sheet, rows)
	}
	return text.String()
}

func staged(t *testing.T, schedule string) (*pb.Instance, *pb.Result) {
	t.Helper()
	instance := imported(t, schedule, &pb.ContractTerms{
		Basis: pb.PaymentBasis_PAYMENT_BASIS_STAGES, Payments: new(int32(3)), ContractorRate: new(0.1), PaymentDelay: "28d", Advance: "10%",
		DefectsShare: new(0.5), DefectsPeriod: "12mo", MinPayment: "5%", StartDate: "2027-03-01",
	}).GetInstance()
	return instance, searched(t, instance)
}

// searched has iterations enough to prove a small project.
func searched(t *testing.T, instance *pb.Instance) *pb.Result {
	t.Helper()
	result, err := solver.Solve(t.Context(), instance, &pb.SolveOptions{Threads: 1, Budget: &pb.Budget{Iterations: new(int32(50))}})
	require.NoError(t, err)
	require.NotNil(t, result.GetPlan(), result.GetVerdict())
	return result
}

func TestEveryExportListsTheTermsAndTheNotes(t *testing.T) {
	instance, result := staged(t, fixture(t, "clinic.xml"))
	for _, format := range []pb.ExportFormat{asCSV, asWorkbook, asReport, asXML} {
		text := readable(t, &pb.ExportPlanRequest{Instance: instance, Result: result, Format: format})
		for _, want := range []string{"8% a year", "10% a year", "28 days", "10% of the price (", "The client's return was not given"} {
			assert.Contains(t, text, want, format)
		}
		assert.Equal(t, format != asXML, strings.Contains(text, "which is a default and not the client's own figure"), format)
	}
}

func TestNoExportRepeatsAClaimThatWasMadeForAnotherInstance(t *testing.T) {
	for name, test := range map[string]struct {
		change func(*pb.Instance, *pb.Result)
		want   string
	}{
		"nothing":     {func(*pb.Instance, *pb.Result) {}, ""},
		"the name":    {func(i *pb.Instance, _ *pb.Result) { i.Name, i.Notes = "Other", nil }, ""},
		"the rate":    {func(i *pb.Instance, _ *pb.Result) { i.Terms.DiscountRate *= 2 }, "solved for other terms"},
		"the floor":   {func(i *pb.Instance, _ *pb.Result) { i.Terms.ContractorFloor = new(-5.0) }, "solved for other terms"},
		"an NPV":      {func(_ *pb.Instance, r *pb.Result) { r.Plan.ClientNpv++ }, "own figures do not match"},
		"an amount":   {func(_ *pb.Instance, r *pb.Result) { r.Plan.Payments[0].Amount++ }, "own figures do not match"},
		"the release": {func(_ *pb.Instance, r *pb.Result) { r.InstanceFingerprint, r.Verdict = "", nil }, "cannot be tied to these terms"},
	} {
		instance, result := staged(t, fixture(t, "clinic.xml"))
		require.Equal(t, pb.Status_STATUS_OPTIMAL, result.GetStatus())
		test.change(instance, result)
		for _, format := range []pb.ExportFormat{asCSV, asWorkbook, asReport, asXML, asResult} {
			text := readable(t, &pb.ExportPlanRequest{Instance: instance, Result: result, Format: format})
			assert.Contains(t, text, test.want, name, format)
			assert.Equal(t, test.want == "", strings.Contains(text, "Proven best"), name, format)
			if format == asResult && test.want != "" && result.InstanceFingerprint != "" {
				assert.NotRegexp(t, `OPTIMAL|Bound|"responseProven": true`, text, name)
			}
		}
	}
}

func TestAResultThatTheReleaseStoredStillExports(t *testing.T) {
	instance, result := imported(t, fixture(t, "kiosk.json")).GetInstance(), &pb.Result{}
	require.NoError(t, protojson.Unmarshal([]byte(fixture(t, "kiosk.result-v1.json")), result))
	for _, format := range []pb.ExportFormat{asCSV, asWorkbook, asReport, asXML, asResult} {
		assert.Contains(t, readable(t, &pb.ExportPlanRequest{Instance: instance, Result: result, Format: format}), "cannot be tied to these terms", format)
	}
}

func TestThePaymentScheduleReadsBackAsADraftOfTheSameWorth(t *testing.T) {
	awkward, wide := &pb.Instance{}, &pb.Instance{}
	for i, id := range []string{"=1+1", `a;"b"`, "-7", "x, y", "end", "007", "'=q", "last"} {
		awkward.Activities = append(awkward.Activities, &pb.Activity{Id: id, Modes: []*pb.Mode{{Duration: int32(1 + i/7*9 + i/6), Cost: 1000.0 / 7}}})
	}
	for i := range 450 {
		wide.Activities = append(wide.Activities, &pb.Activity{Id: fmt.Sprint(strings.Repeat("x", 250), i), Modes: []*pb.Mode{{Duration: int32(5 + i/150), Cost: 100}}})
	}
	for name, schedule := range map[string]string{
		"links": fixture(t, "clinic.xml"), "arrows": fixture(t, "../../examples/paper.json"),
		"awkward ids": protojson.Format(awkward), "long lists": protojson.Format(wide),
	} {
		instance, result := staged(t, schedule)
		for _, format := range []pb.ExportFormat{asCSV, asWorkbook} {
			request := &pb.ExportPlanRequest{Instance: instance, Result: result, Format: format}
			assert.Equal(t, name == "long lists", strings.Contains(readable(t, request), "see Annex"), name)
			draft := imported(t, protojson.Format(instance), &pb.ContractTerms{MilestoneTable: exported(t, instance, result, format).GetContent()}).GetInstance()
			require.Len(t, draft.GetTerms().GetMilestones(), 2, name)
			again, err := solver.Respond(t.Context(), &pb.RespondRequest{Instance: draft, Threads: 1})
			require.NoError(t, err, name)
			assert.InDelta(t, result.GetPlan().GetClientNpv(), again.GetPlan().GetClientNpv(), 0.01, name, format)
			assert.InDelta(t, result.GetPlan().GetContractorNpv(), again.GetPlan().GetContractorNpv(), 0.01, name, format)
		}
	}
}

func TestEverySheetPrintsOnePageWide(t *testing.T) {
	instance, result := staged(t, fixture(t, "clinic.xml"))
	book, err := excelize.OpenReader(bytes.NewReader(exported(t, instance, result, asWorkbook).GetContent()))
	require.NoError(t, err)
	defer book.Close()
	for _, sheet := range book.GetSheetList() {
		layout, err := book.GetPageLayout(sheet)
		require.NoError(t, err)
		props, err := book.GetSheetProps(sheet)
		require.NoError(t, err)
		assert.Equal(t, []any{true, 1, 0}, []any{*props.FitToPage, *layout.FitToWidth, *layout.FitToHeight}, sheet)
	}
	assert.Len(t, book.GetDefinedName(), 2*len(book.GetSheetList()), "an area and repeated headings for each")
}

func TestTheReleasedTablesKeepTheirColumns(t *testing.T) {
	instance, result := staged(t, fixture(t, "clinic.xml"))
	records, err := csv.NewReader(bytes.NewReader(exported(t, instance, result, asCSV).GetContent())).ReadAll()
	require.NoError(t, err)
	filled := map[string]bool{}
	for _, record := range records[1:] {
		for i, cell := range record {
			filled[record[0]+"/"+records[0][i]] = filled[record[0]+"/"+records[0][i]] || cell != ""
			filled[record[0]+"/"+cell] = true
		}
	}
	for table, columns := range map[string]string{
		"Summary": "Name,Value,Project,Status,Client NPV,Contractor NPV,Contractor's peak funding,Contract price,Contractor's cost," +
			"Client's return,Retention,Period,Periods planned,Deadline,First day,Last day",
		"Payments":  "Payment,Event,Name,Period,Date,Amount,Paid so far,Present value",
		"Schedule":  "Activity,Name,Mode,Duration,Start,Finish,Start date,Finish date,Cost,Earned value",
		"Cash flow": "Period,Date,Contractor spends,Client pays,Client gains,Contractor balance,Client balance",
	} {
		for column := range strings.SplitSeq(columns, ",") {
			assert.True(t, filled[table+"/"+column], "%s/%s", table, column)
		}
	}
}

func TestADraftThatPaysAheadSaysSo(t *testing.T) {
	instance := imported(t, "ID,Duration,Predecessors,Cost,Earned value\nA,5,,80,100\nB,5,A,800,900", &pb.ContractTerms{
		Milestones: []*pb.DraftPayment{{Name: "Early", Activities: []string{"A"}, Amount: "60%"}},
	}).GetInstance()
	for _, format := range []pb.ExportFormat{asCSV, asWorkbook, asReport} {
		text := readable(t, &pb.ExportPlanRequest{Instance: instance, Result: solved(t, instance), Format: format})
		assert.Contains(t, text, "Paid ahead", format)
		assert.Contains(t, text, "has paid 500.00 (50% of the price) ahead of the work done", format)
	}
}

func TestProjectXMLCarriesTheActivitiesOwnDates(t *testing.T) {
	instance := imported(t, "ID,Duration,Predecessors,Cost\nA,5,,10\nB,5,A,10\nC,2,B,10\nD,2,C,10\nE,2,,10\nF,1,,10",
		&pb.ContractTerms{StartDate: "2027-03-01", Deadline: "20", Payments: new(int32(1))}).GetInstance()
	a := instance.Activities
	a[0].EarliestStart, a[0].LatestStart = new(int32(1)), new(int32(1))
	a[5].LatestStart = new(int32(0)) // an import starts where the work does
	a[1].LatestFinish, a[2].EarliestFinish, a[3].EarliestStart, a[4].LatestFinish = new(int32(11)), new(int32(15)), new(int32(3)), new(int32(9))
	content := string(exported(t, instance, solved(t, instance), asXML).GetContent())
	again := imported(t, content).GetInstance().GetActivities()
	assert.Equal(t, []int32{1, 1, 11, 15}, []int32{again[0].GetEarliestStart(), again[0].GetLatestStart(), again[1].GetLatestFinish(), again[2].GetEarliestFinish()})
	tasks := strings.Split(content, "<Task>")[1:]
	for i, want := range []string{
		`Type>2<.*Date>2027-03-02T08.*Must start no sooner than 2 Mar 2027 and start by 2 Mar 2027`,
		`Type>7<.*Date>2027-03-15T16`, `Type>6<.*Date>2027-03-19T16`, `Type>4<.*Date>2027-03-04T08`,
		`Type>4<.*Date>2027-03-10T08.*<Deadline>2027-03-11T16`, `Type>5<.*Date>2027-03-01T08`,
	} {
		assert.Regexp(t, `(?s)<Constraint`+want, tasks[i])
	}
}

func TestAComparisonIsShownOnlyBesideItsOwnProject(t *testing.T) {
	instance, result := staged(t, fixture(t, "clinic.xml"))
	comparison, err := solver.Compare(t.Context(), &pb.CompareRequest{Instance: instance, Options: &pb.SolveOptions{Threads: 1}})
	require.NoError(t, err)
	request := &pb.ExportPlanRequest{Instance: instance, Result: result, Comparison: comparison}
	for _, request.Format = range []pb.ExportFormat{asCSV, asWorkbook, asReport} {
		text := readable(t, request)
		assert.Contains(t, text, comparison.GetConclusion())
		assert.Contains(t, text, "Response, and best")
		for _, row := range comparison.GetRows() {
			price := wording.Amount(row.GetResult().GetPlan().GetBreakEven().GetPrice())
			assert.Contains(t, text, row.GetName())
			assert.True(t, request.Format == asCSV || strings.Contains(text, price), price)
		}
	}

	instance.Activities[0].Modes[0].Cost++
	_, err = formats.Export(request)
	assert.ErrorContains(t, err, "comparison.rows[0].result")
	instance.Terms.ContractorFloor = new(0.0)
	_, err = formats.Export(request)
	assert.ErrorContains(t, err, "comparison.rows[0].terms")
}

func TestALongCashFlowIsAlsoGivenByMonths(t *testing.T) {
	instance := imported(t, "ID,Duration,Cost\nA,120,1200", &pb.ContractTerms{StartDate: "2027-03-01", SpreadCosts: new(true), Payments: new(int32(1))}).GetInstance()
	text := readable(t, &pb.ExportPlanRequest{Instance: instance, Result: solved(t, instance), Format: asWorkbook})
	assert.Contains(t, text, "[2027-03 230.00 0.00 0.00 -230.00 0.00] [2027-04 220.00 0.00 0.00 -450.00 0.00]")
}
