package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

const constructionProject = "../../examples/construction.json"

func TestEveryContractTermHasAFlag(t *testing.T) {
	flags, fields := newSolveCommand().Flags(), (&pb.ContractTerms{}).ProtoReflect().Descriptor().Fields()
	for i := range fields.Len() {
		if name := string(fields.Get(i).Name()); name != "preset" && name != "for_proposal" {
			assert.NotNil(t, flags.Lookup(flagForField("terms." + name)[2:]), name)
		}
	}
}

func TestATimeLimitWithoutAUnitIsInSeconds(t *testing.T) {
	for text, want := range map[string]time.Duration{"30": 30 * time.Second, "0.5": time.Second / 2, "2m": 2 * time.Minute} {
		var limit searchTime
		require.NoError(t, limit.Set(text))
		assert.EqualValues(t, want, limit)
	}
}

func TestAContractFileMeansWhatItsFlagsDoAndTheyOverrideIt(t *testing.T) {
	flags := strings.Fields(`--basis stages --contractor-rate 10% --payment-delay 28d --advance 10% --defects-share 40% --defects-period 12mo
		--target-finish planned --damages 500 --damages-cap 5% --bonus 100 --overhead 50 --spread-costs --min-payment 1% --max-gap 3mo --funding-limit 90%`)
	contract := tempFileOf(t, "\ufeff"+`{"basis": "stages", "contractorRate": 0.1, "payment_delay": "28d", "advance": "10%", "defects-share": "40%",
		"defects-period": "12mo", "targetFinish": "planned", "damages": 500, "damagesCap": "5%", "bonus": "100", "overhead": 50, "spreadCosts": true,
		"minPayment": "1%", "maxGap": "3mo", "fundingLimit": "90%"}`)
	want, _ := convertedInstance(t, append([]string{depotProject}, flags...)...)
	got, _ := convertedInstance(t, depotProject, "--contract", contract)
	require.EqualValues(t, 20, want.GetTerms().GetPaymentDelay())
	assert.EqualExportedValues(t, want.GetTerms(), got.GetTerms())

	got, _ = convertedInstance(t, depotProject, "--contract", contract, "--valuations", "2w", "--target-finish", "none", "--spread-costs=false")
	assert.Equal(t, pb.PaymentBasis_PAYMENT_BASIS_MEASURED_WORK, got.GetTerms().GetBasis())
	assert.Zero(t, got.GetTerms().GetDamagesPerPeriod())
	assert.False(t, got.GetTerms().GetSpreadCosts())
}

func TestAFaultInTheTermsNamesItsFlagOrFile(t *testing.T) {
	for want, flags := range map[string][]string{
		`--basis: "weekly" is not earned-value`:                                    {"--basis", "weekly"},
		`--max-gap: "long" is not a length of time`:                                {"--max-gap", "long"},
		"flat rate that holds the same sum at the end, such as --retention 3%":     {"--retention", "10% up to 3%"},
		"retention that stops at a limit is not modelled":                          {"--retention-limit", "5%"},
		`--contract: "usual" is neither "typical" nor a`:                           {"--contract", "usual"},
		"input.json: delay: there is no such term":                                 {"--contract", tempFileOf(t, `{"delay": "28d"}`)},
		"input.json: payments: invalid value":                                      {"--contract", tempFileOf(t, `{"payments": 1.5}`)},
		`input.json: advance: "much" is not a sum`:                                 {"--contract", tempFileOf(t, `{"advance": "much"}`)},
		"input.json: line 2 is not valid JSON":                                     {"--contract", tempFileOf(t, "{\n'advance': 1}")},
		`--milestones: the draft, row 2: the project has no activity or event "Z"`: {"--milestones", tempFileOf(t, "Name,Activities,Share\nRoof,Z,10%")},
	} {
		assert.Contains(t, exitsWith(t, exitBadInput, append([]string{"convert", depotProject}, flags...)...).Stderr, want)
	}
}

func TestTheDraftTemplateReadsBackAsItIs(t *testing.T) {
	path := filepath.Join(t.TempDir(), "draft.xlsx")
	exitsWith(t, 0, "template", "--milestones", path, "--from", constructionProject)
	instance, report := convertedInstance(t, constructionProject, "--milestones", path)
	assert.Len(t, instance.GetTerms().GetMilestones(), 4)
	assert.NotContains(t, report, "warning")
	assert.Contains(t, exitsWith(t, exitBadInput, "respond", constructionProject, "--milestones", path, "--output", path).Stderr, "is also the input")
}

var fewSets = []string{"--iterations", "4", "--threads", "1", "--quiet"}

func fitsTheScreen(t *testing.T, text string) {
	t.Helper()
	for line := range strings.SplitSeq(text, "\n") {
		assert.LessOrEqual(t, utf8.RuneCountInString(line), 80, line)
	}
}

func TestTheConstructionExampleGetsAPlanThatCouldBeSigned(t *testing.T) {
	for _, contract := range [][]string{nil, {"--contract", "typical"}} {
		result := resultIn(t, exitsWith(t, 0, slices.Concat([]string{"solve", constructionProject, "--json"}, fewSets, contract)...))
		assert.Empty(t, result.GetVerdict().GetAdvice())
		for _, payment := range result.GetPlan().GetPayments() {
			assert.Greater(t, payment.GetAmount(), 200_000.0)
		}
	}
}

func TestEveryCommandWorksOnEveryBasisWithin80Columns(t *testing.T) {
	draft := tempFileOf(t, "Name,Activities,Share\nEverything for the groundworks and a good deal more,A,60%")
	terms := []string{depotProject, "--contract", "typical", "--payments", "2", "--advance", "5%", "--max-gap", "none", "--min-payment", "none"}
	for want, basis := range map[string][]string{
		"Stage 1":     {"--basis", "stages"},
		"of the work": {"--milestones", draft},
		"Valuation 2": {"--valuations", "1w"},
		"Valuation 1": {"--basis", "completed-work", "--valuations", "2w"},
	} {
		run := func(command string, more ...string) string {
			text := exitsWith(t, 0, slices.Concat([]string{command}, terms, basis, more)...).Stdout
			fitsTheScreen(t, text)
			return text
		}
		saved, pay := filepath.Join(t.TempDir(), "result.json"), []string(nil)
		if basis[1] == "stages" {
			pay = []string{"--pay", "A.finish"}
		}
		for _, text := range []string{run("solve", "--output", saved), run("respond", pay...), run("evaluate", saved)} {
			assert.Regexp(t, `(?s)28 days.*\nPayments\n.*Arrives.*Advance.*Client NPV`, text)
			assert.Contains(t, text, want)
		}
		assert.Regexp(t, `\n +30 +2027-04-09 +optimal`, run("sweep", "--deadline", "25:30:5"))
		assert.Contains(t, run("frontier"), "Break-even")
	}
}

func TestRulesThatNoPlanPassesExitWith3AndShowTheClosestPlan(t *testing.T) {
	text := exitsWith(t, exitNoPlan, "solve", depotProject, "--basis", "stages", "--min-payment", "60%").Stdout
	assert.Regexp(t, `(?s)Payments of the closest plan.*Infeasible.*No plan can pass the rules.*below\sthe\sleast\spayment`, text)
}

func TestASweepOfPaymentsFitsTheTypicalRulesToEach(t *testing.T) {
	outcome := exitsWith(t, 0, "sweep", depotProject, "--contract", "typical", "--payments", "1:9")
	assert.NotContains(t, outcome.Stdout, "Without a plan")
	assert.Contains(t, outcome.Stderr, "warning: the range ends at")
}

func TestCompareEndsWithItsConclusionAndExportsIt(t *testing.T) {
	draft, folder := tempFileOf(t, "Name,Activities,Share\nGround,A,60%"), t.TempDir()
	saved, report := filepath.Join(folder, "comparison.json"), filepath.Join(folder, "report.html")
	text := exitsWith(t, 0, "compare", depotProject, "--contract", "typical", "--milestones", draft, "-o", saved, "-o", report).Stdout
	fitsTheScreen(t, text)
	content, err := os.ReadFile(saved)
	require.NoError(t, err)
	comparison := decoded(t, string(content), &pb.Comparison{})
	assert.Len(t, comparison.GetRows(), 7)
	assert.True(t, strings.HasSuffix(strings.Join(strings.Fields(text), " "), comparison.GetConclusion()))
	content, err = os.ReadFile(report)
	require.NoError(t, err)
	assert.Contains(t, string(content), "Your draft")

	rules := func(more ...string) float64 {
		outcome := exitsWith(t, 0, append([]string{"compare", depotProject, "--contract", "typical", "--json"}, more...)...)
		return decoded(t, outcome.Stdout, &pb.Comparison{}).GetRows()[0].GetTerms().GetMinPayment()
	}
	assert.InDelta(t, rules(), rules("--valuations", "1wd"), 0)
	exitsWith(t, exitNoPlan, "compare", depotProject, "--deadline", "3")
}

func TestAnExportedScheduleReadsBackToTheSameNPVs(t *testing.T) {
	const oddID = "C; \\\"steel\\\", 1"
	// So many ids decide the first stage that they go to the annex.
	wide := "ID,Duration,Predecessors,Cost\nlast,40,,1000\n"
	for i := range 400 {
		wide += fmt.Sprintf("%s-%d,20,,10\n", strings.Repeat("room", 25), i)
	}
	for _, terms := range [][]string{
		{scheduleFile(t, wide), "--contract", "typical", "--payments", "2"},
		{editedCopy(t, depotProject, `"C"`, `"`+oddID+`"`), "--contract", "typical", "--advance", "10%", "--payments", "4"},
		{paperProject, "--basis", "stages", "--floor", "0"},
	} {
		book, table := filepath.Join(t.TempDir(), "plan.xlsx"), filepath.Join(t.TempDir(), "plan.csv")
		want := resultIn(t, exitsWith(t, 0, slices.Concat([]string{"solve", "--json", "-o", book, "-o", table}, fewSets, terms)...)).GetPlan()
		for _, path := range []string{book, table} {
			outcome := exitsWith(t, 0, slices.Concat([]string{"solve", "--json", "--milestones", path}, terms, []string{"--basis", "milestones"})...)
			got := resultIn(t, outcome).GetPlan()
			assert.InDelta(t, want.GetClientNpv(), got.GetClientNpv(), 0.02, path)
			assert.InDelta(t, want.GetContractorNpv(), got.GetContractorNpv(), 0.02, path)
			assert.NotRegexp(t, "warning: .*draft", outcome.Stderr)
		}
	}
}
