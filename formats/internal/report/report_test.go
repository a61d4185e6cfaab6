package report

import (
	"fmt"
	"html"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/paysched/paysched/formats/internal/plantable"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

// shed is small enough to work out by hand. Without discounting, the client gets
// 3,000,000 - 1,500,000 and the contractor 1,500,000 - 1,250,000. The
// contractor's balance goes -400,000, -125,000 (at the first payment), 250,000.
func shed(t *testing.T) (*pb.Instance, *pb.Result) {
	instance, result := &pb.Instance{}, &pb.Result{}
	require.NoError(t, protojson.Unmarshal([]byte(`{
		"name": "Shed", "currency": "€", "calendar": {"startDate": "2027-03-01"},
		"terms": {"payments": 2, "paymentRatio": 0.9, "clientReturn": 3000000, "deadline": 10},
		"activities": [
			{"id": "R", "name": "Roof", "earnedValue": 500000, "predecessors": [{"activity": "W"}],
			 "modes": [{"duration": 8, "cost": 400000}, {"duration": 5, "cost": 450000, "name": "two crews"}]},
			{"id": "W", "name": "Walls", "earnedValue": 1000000, "modes": [{"duration": 5, "cost": 800000}]}]}`), instance))
	require.NoError(t, protojson.Unmarshal([]byte(`{"status": "STATUS_OPTIMAL", "plan": {
		"clientNpv": 1500000, "contractorNpv": 250000, "responseProven": true,
		"payments": [{"event": "W.finish"}, {"event": "end"}],
		"events": [{"id": "start"}, {"id": "W.start"}, {"id": "W.finish", "time": 5}, {"id": "R.start", "time": 5},
		           {"id": "R.finish", "time": 10}, {"id": "end", "time": 10}],
		"activities": [{"id": "R", "mode": 2}, {"id": "W", "mode": 1}]}}`), result))
	return instance, result
}

func write(t *testing.T, instance *pb.Instance, result *pb.Result) string {
	var out strings.Builder
	plan, err := plantable.New(t.Context(), &pb.ExportPlanRequest{Instance: instance, Result: result})
	require.NoError(t, err)
	require.NoError(t, Write(t.Context(), &out, plan))
	return out.String()
}

var markup = regexp.MustCompile(`(?s)<style>.*?</style>|<[^>]*>`)

// textOf is what a reader sees, on one line.
func textOf(page string) string {
	return strings.Join(strings.Fields(html.UnescapeString(markup.ReplaceAllString(page, " "))), " ")
}

func TestFiguresAndTablesAreComputedFromThePlan(t *testing.T) {
	instance, result := shed(t)
	text := textOf(write(t, instance, result))
	for _, want := range []string{
		"2 activities · 2 payments · 1 Mar 2027 to 12 Mar 2027",
		"Client NPV €1,500,000", "Contractor NPV €250,000", "Duration 10 working days", "Retention 10%",
		"Peak funding need €400,000 Contractor, at 1 Mar 2027",
		"Walls 5 Mar 2027 1,000,000.00 100,000.00 900,000.00 60.00% Completion of “Walls” (W).",
		"12 Mar 2027 500,000.00 -100,000.00 600,000.00 40.00% Completion of all the work. Contract price 1,500,000.00",
		"2 Final payment 12 Mar 2027 600,000.00 1,500,000.00",
		"W Walls 1 Mar 2027 5 Mar 2027 1 R Roof two crews 8 Mar 2027 12 Mar 2027",
	} {
		assert.Contains(t, text, want)
	}
}

func TestBarsAndPaymentsLieAtTheirTimes(t *testing.T) {
	instance, result := shed(t)
	page := write(t, instance, result)
	assert.Contains(t, page, `<rect class="bar" x="0%" width="50%"`)
	assert.Contains(t, page, `<rect class="bar other" x="50%" width="50%"`)
	assert.Contains(t, page, `<path class="due" d="M50 0v1M100 0v1"/>`)
}

func TestALongProjectsAxisMarksTheStartsOfQuarters(t *testing.T) {
	instance, result := shed(t)
	instance.Terms.Deadline = 300
	result.Plan.Events[5].Time = 300
	assert.Contains(t, textOf(write(t, instance, result)), "Finish Apr 2027 Jul 2027 Oct 2027 Jan 2028 Apr 2028 ◆")
}

func TestUsersTextStaysText(t *testing.T) {
	const hostile = `"></style><script>alert(1)</script>`
	instance, result := shed(t)
	instance.Name, instance.Currency, instance.Notes = hostile, hostile, []*pb.Note{{Text: hostile}}
	instance.Terms.Basis = pb.PaymentBasis_PAYMENT_BASIS_STAGES
	instance.Activities[1].Name, instance.Activities[0].Modes[1].Name = hostile, hostile
	page := write(t, instance, result)
	assert.NotContains(t, page, "<script")
	assert.Contains(t, textOf(page), "Completion of “"+hostile+"” (W)")
}

func TestTheFileRefersToNothingOutsideItself(t *testing.T) {
	instance, result := shed(t)
	assert.NotRegexp(t, `src=|href="[^#]|url\(|@import|https?:`, write(t, instance, result))
}

func TestAProjectWithoutTimeOrMoneyHasFiniteCharts(t *testing.T) {
	instance, result := shed(t)
	instance.Terms.ClientReturn = 0
	for _, activity := range instance.Activities {
		activity.EarnedValue, activity.Modes = 0, []*pb.Mode{{}, {}}
	}
	for _, event := range result.Plan.Events {
		event.Time = 0
	}
	page := write(t, instance, result)
	assert.NotRegexp(t, `NaN|Inf|ZgotmplZ`, page)
	assert.Contains(t, textOf(page), "never out of pocket")
}

func TestThePapersExampleSaysThatItsNetworkIsFitted(t *testing.T) {
	const caveat = "not the paper's own network"
	content, err := os.ReadFile("../../../examples/paper.json")
	require.NoError(t, err)
	paper := &pb.Instance{}
	require.NoError(t, protojson.Unmarshal(content, paper))
	result, err := solver.Solve(t.Context(), paper, &pb.SolveOptions{Threads: 1})
	require.NoError(t, err)
	assert.Contains(t, textOf(write(t, paper, result)), caveat)

	instance, result := shed(t)
	assert.NotContains(t, textOf(write(t, instance, result)), caveat)
}

func TestTheReportOpensWithAScheduleThatHoldsNoSecretsAndWarnsOfABrokenRule(t *testing.T) {
	instance, result := shed(t)
	exhibit, _, _ := strings.Cut(textOf(write(t, instance, result)), "Assessment")
	assert.Contains(t, exhibit, "Contract price")
	assert.NotRegexp(t, "NPV|3,000,000|Not valid", exhibit)

	instance.Terms.Deadline = 9
	exhibit, _, _ = strings.Cut(textOf(write(t, instance, result)), "Assessment")
	assert.Contains(t, exhibit, "Not valid")
}

func TestSumsOnAnAxisAreShort(t *testing.T) {
	for x, want := range map[float64]string{0: "0", 100: "100", 2500: "2.5K", -20e6: "-20M"} {
		assert.Equal(t, want, short(x))
	}
}

func TestTheGanttChartGroupsByPackageAndMarksWhatAPaymentNames(t *testing.T) {
	instance, result := shed(t)
	instance.Packages = []*pb.Package{{Id: "S", Name: "Shell"}, {Id: "M", Name: "Masonry", Parent: "S"}}
	instance.Activities[0].Package, instance.Activities[1].Package = "S", "M"
	instance.Terms.Basis = pb.PaymentBasis_PAYMENT_BASIS_MILESTONES
	instance.Terms.Milestones = []*pb.Milestone{{Packages: []string{"M"}, Amount: 900_000}}
	assert.Contains(t, textOf(write(t, instance, result)),
		"Shell 1 Mar 2027 12 Mar 2027 Masonry 1 Mar 2027 5 Mar 2027 1 W Walls 1 Mar 2027 5 Mar 2027 R Roof")
}

func TestALongChartsOverviewKeepsMarkedWorkAndThePackagesAboveIt(t *testing.T) {
	chart := gantt{}
	chart.add(ganttRow{Name: "top", IsPackage: true})
	for i := range longestGantt {
		chart.add(ganttRow{Name: fmt.Sprint("part ", i), IsPackage: true, Depth: 1})
		chart.add(ganttRow{Name: fmt.Sprint("work ", i), Depth: 2})
	}
	chart.Rows[8].Payments = "1"
	var names []string
	for _, row := range chart.Overview().Rows {
		names = append(names, row.Name)
	}
	assert.Equal(t, []string{"top", "part 3", "work 3"}, names)
}

func TestTheFundedGapEndsWhereTheLinesCross(t *testing.T) {
	upper, lower := gapEdges([]*pb.CurvePoint{{Time: 0, Paid: 10}, {Time: 4, Cost: 40, Paid: 10}, {Time: 4, Cost: 40, Paid: 50}})
	assert.Equal(t, []point{{0, 10}, {1, 10}, {4, 40}, {4, 40}, {4, 50}}, upper)
	assert.Equal(t, []point{{0, 10}, {1, 10}, {4, 10}, {4, 40}, {4, 50}}, lower)
}

func TestAPlanThatEndsBeforeItStartsIsReportedAsNotValid(t *testing.T) {
	instance, result := shed(t)
	for _, event := range result.Plan.Events {
		event.Time = -9
	}
	assert.Contains(t, textOf(write(t, instance, result)), "Not valid")
}
