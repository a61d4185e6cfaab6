package display

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func TestCleanSpellsOutControlCodesAndKeepsLetters(t *testing.T) {
	assert.Equal(t, `a\x1b[0m\u009b\u202e b 基础 é`+"\ufffd", Clean("a\x1b[0m\u009b\u202e\nb\t基础 é\x9b"))
}

func TestIsolationIsClosedOnEachLineAndNeverLeaksOut(t *testing.T) {
	assert.Equal(t, "\u2068a\u2069"+`\u2069`+"\u2068b\u2069", Clean("\u2068a\u2069\u2069\u2068b"))
	assert.Equal(t, []string{"x \u2068aa\u2069", "\u2068bb\u2069 y"}, wrap("x \u2068aa bb\u2069 y", 4))
}

func TestTablesAlignWideLettersAndDropEmptyColumns(t *testing.T) {
	rows := newTable(left("Name"), left("Date"), right("Sum"))
	rows.add("基础工程", "", "1")
	rows.add("cafe\u0301", "", "1,000")
	assert.Equal(t, "Name        Sum\n--------  -----\n基础工程      1\ncafe\u0301      1,000\n", rows.within(80))
}

func TestATableNarrowsItsTextAndThenLeavesColumnsOut(t *testing.T) {
	rows := newTable(wrapping("Name"), left("Note").optional(1), right("Whole\nsum"))
	rows.add("Foundations and ground beams", "late", "1,000")
	assert.Contains(t, rows.within(41), "Foundations and ground beams  late  1,000\n")
	assert.Contains(t, rows.within(36), "Foundations and ground   late  1,000\nbeams\n")
	assert.Equal(t, "              Whole\nName            sum\n------------  -----\nFoundations   1,000\nand ground\nbeams\n", rows.within(19))
}

func TestWrappingKeepsEveryLetterWithinTheWidth(t *testing.T) {
	for _, text := range []string{"a few short words", "  A10.finish,A20.finish,end", "基础工程基础工程 and more", "x " + strings.Repeat("y", 30) + " z"} {
		for width := 2; width < 30; width++ {
			lines := wrap(text, width)
			for _, line := range lines {
				assert.LessOrEqual(t, columnsOf(line), width)
			}
			assert.Equal(t, strings.ReplaceAll(text, " ", ""), strings.ReplaceAll(strings.Join(lines, ""), " ", ""))
		}
	}
	assert.Equal(t, []string{"A10.finish,", "A20.finish,end"}, wrap("A10.finish,A20.finish,end", 15))
}

func TestAResultWithoutAVerdictClaimsNoMoreThanIsProven(t *testing.T) {
	text := NewScreen(&pb.Instance{}, 500).Result(&pb.Result{
		Status: pb.Status_STATUS_FEASIBLE, StopReason: pb.StopReason_STOP_REASON_TIME_LIMIT, ClientBound: new(170.0),
		Plan: &pb.Plan{ClientNpv: 160, ContractorNpv: 60, ContractorBound: new(70.0)},
	})
	for _, want := range []string{"not proven best", "more than 170.00", "at most 70.00", "stopped at the time limit"} {
		assert.Contains(t, text, want)
	}
}

func TestAFrontierMarksWhatIsUnprovenOrLeftOut(t *testing.T) {
	text := NewScreen(&pb.Instance{}, 80).Frontier(&pb.Frontier{Thinned: true, Plans: []*pb.Plan{
		{ClientNpv: 9, ResponseProven: true, BreakEven: &pb.BreakEven{Price: 101, ClientNpv: 7}}, {ClientNpv: 8},
	}})
	assert.Regexp(t, `(?s)\n 1 +9\.00 .* 101\.00 +7\.00\n\*2 +8\.00 .*\n\* The schedule is not proven.*Thinned`, text)
}

func progressAt(seconds float64, client float64) *pb.Progress {
	return &pb.Progress{
		RunId: "r1", State: pb.RunState_RUN_STATE_RUNNING, Phase: pb.Phase_PHASE_SEARCH, Iteration: 10,
		Budget:  &pb.Budget{Iterations: new(int32(100)), TimeLimit: durationpb.New(10 * time.Second)},
		Elapsed: durationpb.New(time.Duration(seconds * float64(time.Second))), ClientNpv: &client, ContractorNpv: new(1.0),
	}
}

func TestPlainProgressHasEveryImprovementAndFewHeartbeats(t *testing.T) {
	improvement, correction := progressAt(0.3, 9), progressAt(2.6, 8)
	improvement.Plan, correction.Plan, correction.Corrected = &pb.Plan{}, &pb.Plan{}, true
	var out strings.Builder
	meter := NewMeter(&out)
	for _, p := range []*pb.Progress{progressAt(0, 5), progressAt(0.25, 5), improvement, progressAt(1, 9), progressAt(2.5, 9), correction} {
		meter.Update(p)
	}
	assert.Equal(t, `Run r1, budget 100 iterations or 10s
    0ms  searching  iteration 10  client 5.00  contractor 1.00
  300ms  searching  iteration 10  client 9.00  contractor 1.00  new best plan
   2.5s  searching  iteration 10  client 9.00  contractor 1.00
   2.6s  searching  iteration 10  client 8.00  contractor 1.00  corrected: the contractor has a better response
`, out.String())
}

func TestTheBarFitsTheTerminalAndFollowsTheNearerLimit(t *testing.T) {
	for _, columns := range []int{1, 20, 80} {
		var out strings.Builder
		(&bar{w: &out, columns: func() int { return columns }}).Update(progressAt(5, 1e12))
		for _, line := range strings.Split(out.String(), "\n")[1:] {
			assert.LessOrEqual(t, columnsOf(line), columns)
		}
	}
	assert.Contains(t, budgetUsed(progressAt(5, 0), 40), "█████░░░░░  50%")
	assert.Contains(t, budgetUsed(progressAt(0.1, 0), 40), "█░░░░░░░░░  10%")
	assert.Contains(t, budgetUsed(progressAt(11, 0), 40), "██████████ 100%")
}

func TestTheBarLeavesOnlyCorrectionsBehind(t *testing.T) {
	var out strings.Builder
	meter, correction := &bar{w: &out, columns: func() int { return 80 }}, progressAt(2, 8)
	correction.Corrected = true
	meter.Update(progressAt(1, 9))
	meter.Update(correction)
	meter.Close()
	assert.Contains(t, out.String(), clearTwoLines+"Corrected: a better contractor response lowers the client's NPV from 9.00 to 8.00\n")
	assert.True(t, strings.HasSuffix(out.String(), clearTwoLines))
}
