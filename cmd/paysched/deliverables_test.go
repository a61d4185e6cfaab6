package main

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/clitest"
	"github.com/paysched/paysched/internal/wording"
)

const schoolProject = "../../examples/school.csv"

var typicalSchool = []string{schoolProject, "--contract", "typical", "--basis", "deliverables", "--payments", "6", "--price", "7,000,000.01"}

func contentOf(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(content)
}

func TestEveryCommandWorksOnDeliverables(t *testing.T) {
	folder := t.TempDir()
	project, saved, document := filepath.Join(folder, "school.json"), filepath.Join(folder, "result.json"), filepath.Join(folder, "contract.html")
	readout := exitsWith(t, 0, slices.Concat([]string{"convert", "-o", project}, typicalSchool)...).Stderr
	assert.Regexp(t, `contract price 7,000,000.01.*\nwork breakdown: \d+ packages\n(?s:.*)schedule: columns taken: .*id="ID"`, readout)
	run := func(args ...string) string {
		text := exitsWith(t, 0, args...).Stdout
		fitsTheScreen(t, text)
		return text
	}

	run(slices.Concat([]string{"solve", "--iterations", "1", "-o", saved}, typicalSchool)...)
	solved := decoded(t, contentOf(t, saved), &pb.Result{})
	converted := resultIn(t, exitsWith(t, 0, "solve", project, "--iterations", "1", "--json"))
	assert.Equal(t, solved.GetInstanceFingerprint(), converted.GetInstanceFingerprint(), "convert prints the terms that solve uses")

	assert.Regexp(t, `(?s)\nStages\n.*All of .*\nPayments\n.*Share.*Valid`, run("evaluate", project, saved, "--contract-only", "-o", document))
	assert.Contains(t, contentOf(t, document), "28 days")
	assert.NotContains(t, contentOf(t, document), "NPV")

	t.Setenv("COLUMNS", "400")
	listed := regexp.MustCompile(`(?m)^ +6 +feasible .* (\S+)$`).FindStringSubmatch(exitsWith(t, 0, "sweep", project, "--payments", "6:6", "--iterations", "1").Stdout)
	require.NotNil(t, listed)
	responded := resultIn(t, exitsWith(t, 0, "respond", project, "--pay", listed[1], "--json"))
	assert.InDelta(t, solved.GetPlan().GetClientNpv(), responded.GetPlan().GetClientNpv(), 0.01, "--pay takes stages as they are listed")
	assert.Contains(t, exitsWith(t, 0, "frontier", project, "--iterations", "2").Stdout, "Stages")

	assert.Contains(t, exitsWith(t, exitBadInput, "respond", project).Stderr, "--pay: name the stages")
	assert.Contains(t, exitsWith(t, exitBadInput, "respond", project, "--pay", "nothing").Stderr, `no package or activity "nothing"`)
	assert.Contains(t, exitsWith(t, exitBadInput, "solve", project, "--contract-only", "-o", saved).Stderr, "would hold costs or NPVs")
	assert.Contains(t, exitsWith(t, exitBadInput, "simulate", saved).Stderr, "this is a result")
}

func TestATerminalShowsTheActivitiesOnlyOnRequest(t *testing.T) {
	const table = "\nSchedule\n"
	brief := clitest.OnTerminal(t, "solve", depotProject, "--contract", "typical", "-q")
	assert.Regexp(t, `(?s)typical terms: .*\nPayments\n.*Client NPV.*--activities`, brief)
	assert.NotContains(t, brief, table)
	assert.Contains(t, clitest.OnTerminal(t, "solve", depotProject, "--activities", "-q"), table)
	assert.Contains(t, exitsWith(t, 0, "solve", depotProject).Stdout, table)
	assert.NotContains(t, exitsWith(t, 0, "solve", depotProject, "--activities=false").Stdout, table)
}

func TestRightToLeftNamesAreIsolated(t *testing.T) {
	const roof, frame = "سقف", "هيكل"
	project := editedCopy(t, depotProject, "Roof", roof, "Steel frame", frame)
	text := exitsWith(t, 0, "respond", project, "--basis", "deliverables", "--pay", "C,D").Stdout
	assert.Contains(t, text, roof)
	assert.NotContains(t, text, `\u206`)
	assert.NotRegexp(t, `\p{Arabic}`, regexp.MustCompile("\u2068[^\u2069\n]*\u2069").ReplaceAllString(text, ""))
}

func TestCompareExportsItsWinnerAtTheBreakEvenPrice(t *testing.T) {
	document := filepath.Join(t.TempDir(), "winner.html")
	outcome := exitsWith(t, 0, "compare", depotProject, "--contract", "typical", "--winner", "--contract-only", "-o", document, "--json")
	comparison := decoded(t, outcome.Stdout, &pb.Comparison{})
	price := rowWithPlan(comparison, comparison.GetWinner()).GetResult().GetPlan().GetBreakEven().GetPrice()
	require.Greater(t, math.Abs(price-comparison.GetContractPrice()), 1.0)
	assert.Contains(t, contentOf(t, document), wording.Amount(price))
}
