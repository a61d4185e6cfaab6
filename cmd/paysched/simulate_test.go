package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/clitest"
)

func simulationOf(t *testing.T, args ...string) *pb.Simulation {
	t.Helper()
	return decoded(t, exitsWith(t, 0, append([]string{"simulate", "--json"}, args...)...).Stdout, &pb.Simulation{})
}

func TestSimulateTakesAResultOrItsPaymentsHereOrOnAServer(t *testing.T) {
	t.Parallel()
	saved, report := filepath.Join(t.TempDir(), "result.json"), filepath.Join(t.TempDir(), "report.html")
	plan := resultIn(t, exitsWith(t, 0, "respond", depotProject, "--pay", "A.finish,C.finish", "--json", "-o", saved)).GetPlan()

	certain := simulationOf(t, depotProject, saved, "--spread", "0", "--draws", "10")
	assert.InDelta(t, plan.GetContractorNpv(), certain.GetContractorNpv().GetMean(), 0.01)

	here := simulationOf(t, depotProject, saved, "--spread", "high", "--correlation", "0.5", "--draws", "500", "--seed", "7")
	assert.EqualExportedValues(t, &pb.Uncertainty{Spread: new(0.6), Correlation: new(0.5)}, here.GetUncertainty())
	assert.Equal(t, []int64{500, 7}, []int64{int64(here.GetDraws()), here.GetSeed()})
	there := simulationOf(t, depotProject, "--pay", "A.finish,C.finish", "--spread", "0.6", "--correlation", "0.5", "--draws", "500", "--seed", "7",
		"--server", clitest.Serve(t).Address)
	assert.EqualExportedValues(t, here.GetClientNpv(), there.GetClientNpv())

	text := exitsWith(t, 0, "simulate", depotProject, saved, "--draws", "500", "-o", report).Stdout
	fitsTheScreen(t, text)
	assert.Regexp(t, `(?s)each month.*Finish of the work.*Over 500 draws.*Client NPV.*After the deadline.*other\sprojects`, text)
	assert.Contains(t, contentOf(t, report), "P80")
}

func TestSimulateReplaysATableOfDurations(t *testing.T) {
	t.Parallel()
	const chain = "ID,Duration,Predecessors,Cost\nA,10,,100\nB,20,A,100"
	args := []string{"simulate", scheduleFile(t, chain), "--valuations", "5", "--spread", "0", "--deadline", "30",
		"--durations", scheduleFile(t, "ID,Took,Why\nA,17,rain"), "--column", "durations.duration=Took"}
	outcome := exitsWith(t, 0, args...)
	assert.Regexp(t, `(?s)Finish of the work +30 +37\n.*On the given durations.*After the deadline +yes`, outcome.Stdout)
	assert.Regexp(t, `durations: columns taken: .*duration="Took".*\ndurations: columns left: "Why"`, outcome.Stderr)
}

func TestCtrlCEndsASimulationWithTheDrawsSoFar(t *testing.T) {
	if testing.Short() {
		t.Skip("it waits for a line of progress")
	}
	t.Parallel()
	large := tempFileOf(t, exitsWith(t, 0, "generate", "project", "--activities", "1500", "--modes", "1").Stdout)
	process := clitest.Start(t, clitest.Command(t, "simulate", large, "--valuations", "20", "--draws", "1000000", "--threads", "1", "--json"))
	process.Await(`Draw [\d,]+ of 1,000,000`)
	outcome := process.Stop(os.Interrupt)
	assert.Zero(t, outcome.Code, outcome.Stderr)
	simulation := decoded(t, outcome.Stdout, &pb.Simulation{})
	assert.Equal(t, pb.StopReason_STOP_REASON_CANCELLED, simulation.GetStopReason())
	assert.Less(t, simulation.GetDraws(), int32(1_000_000))
}

func TestSimulateAndProposeNameTheFlagAtFault(t *testing.T) {
	t.Parallel()
	both := filepath.Join(t.TempDir(), "both.html")
	for want, args := range map[string][]string{
		"there is no plan to simulate":    {"simulate", depotProject},
		"--draws: the number":             {"simulate", depotProject, "--valuations", "5", "--draws", "2000000"},
		"--draws: a simulation needs":     {"simulate", depotProject, "--valuations", "5", "--draws", "0"},
		"--spread: ":                      {"simulate", depotProject, "--valuations", "5", "--spread", "wild"},
		"--durations: ":                   {"simulate", depotProject, "--valuations", "5", "--durations", scheduleFile(t, "ID,Duration\nZ,3")},
		"not both":                        {"simulate", depotProject, printedPlan, "--pay", "A.finish"},
		"--row: ":                         {"propose", depotProject, "--row", "best"},
		"--report: ":                      {"propose", depotProject, "--report", "why.json"},
		"needs a file of its own":         {"propose", depotProject, "--report", both, "-o", both},
		"--max-advance: ":                 {"propose", depotProject, "--max-advance", "150%"},
		"--basis: ":                       {"propose", depotProject, "--basis", "earned-value"},
		"it is for a proposal; add --pro": {"submit", depotProject, "--max-advance", "5%"},
	} {
		assert.Contains(t, exitsWith(t, exitBadInput, args...).Stderr, want)
	}
}
