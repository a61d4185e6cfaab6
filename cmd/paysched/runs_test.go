package main

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/clitest"
)

// callerOf runs commands against one server.
type callerOf struct {
	*clitest.Server
	t *testing.T
}

func (c callerOf) exits(code int, args ...string) clitest.Outcome {
	c.t.Helper()
	return exitsWith(c.t, code, append(args, "--server", c.Address)...)
}

func (c callerOf) start(args ...string) *clitest.Process {
	return clitest.Start(c.t, clitest.Command(c.t, append(args, "--server", c.Address)...))
}

func (c callerOf) submit(args ...string) (id string) {
	c.t.Helper()
	stdout := c.exits(0, append([]string{"submit", depotProject}, args...)...).Stdout
	require.Regexp(c.t, `^\S+\n$`, stdout)
	return strings.TrimSpace(stdout)
}

func (c callerOf) listed(args ...string) (ids []string) {
	c.t.Helper()
	for _, run := range decoded(c.t, c.exits(0, append([]string{"runs", "--json"}, args...)...).Stdout, &pb.ListRunsResponse{}).GetRuns() {
		ids = append(ids, run.GetId())
	}
	return ids
}

func TestARunIsWatchedSteeredAndCancelledAcrossARestart(t *testing.T) {
	c := callerOf{clitest.Serve(t), t}
	id := c.submit(endlessSearch...)
	watch, leaving := c.start("watch", id), c.start("watch", id)
	watch.Await("new best plan")
	leaving.Await("new best plan")
	left := leaving.Stop(os.Interrupt)
	assert.Equal(t, exitFailure, left.Code)
	assert.Contains(t, left.Stderr, "not cancelled")

	soFar := resultIn(t, c.exits(0, "result", id, "--json"))
	assert.Equal(t, pb.Status_STATUS_FEASIBLE, soFar.GetStatus())
	assert.Equal(t, pb.StopReason_STOP_REASON_UNSPECIFIED, soFar.GetStopReason())

	c.Restart(syscall.SIGTERM)
	assert.Contains(t, c.exits(0, "budget", id, "--iterations", "200000000").Stdout, "200,000,000 iterations")
	watch.Await("budget now 200,000,000 iterations")

	cancelled := resultIn(t, c.exits(0, "cancel", id, "--json"))
	assert.Equal(t, pb.StopReason_STOP_REASON_CANCELLED, cancelled.GetStopReason())
	watched := watch.Wait()
	require.Zero(t, watched.Code, watched.Stderr)
	assert.Contains(t, watched.Stdout, "Groundworks")
	workbook := filepath.Join(t.TempDir(), "plan.xlsx")
	assert.Equal(t, watched.Stdout, c.exits(0, "result", id, "--output", workbook).Stdout)
	assert.FileExists(t, workbook)
	assert.Contains(t, c.exits(exitFailure, "budget", id, "--iterations", "300000000").Stderr, "paysched resume")

	var last *pb.Progress
	for line := range strings.Lines(c.exits(0, "watch", id, "--json").Stdout) {
		progress := decoded(t, line, &pb.Progress{})
		assert.Greater(t, progress.GetSequence(), last.GetSequence())
		last = progress
	}
	assert.True(t, proto.Equal(cancelled, last.GetResult()))
}

func TestAStoppedRunIsResumedThenDeleted(t *testing.T) {
	c := callerOf{clitest.Serve(t), t}
	id := c.submit("--algorithm", "random", "--iterations", "2")
	assert.EqualValues(t, 2, resultIn(t, c.exits(0, "result", id, "--wait", "--json")).GetIterations())
	c.exits(0, "resume", id, "--iterations", "4")
	assert.EqualValues(t, 4, resultIn(t, c.exits(0, "result", id, "--wait", "--json")).GetIterations())
	c.exits(0, "delete", id)
	for _, command := range []string{"result", "watch", "cancel", "delete"} {
		assert.Contains(t, c.exits(exitFailure, command, id).Stderr, "not found")
	}
}

func TestRunsAreFoundByLabelAndStateAndSubmittedOnceByKey(t *testing.T) {
	c := callerOf{clitest.Serve(t, "--workers", "0"), t}
	assert.Equal(t, "No runs.\n", c.exits(0, "runs").Stdout)
	north := c.submit("--label", "site=north, gate 2", "--idempotency-key", "k")
	assert.Equal(t, north, c.submit("--label", "site=north, gate 2", "--idempotency-key", "k"))
	c.exits(exitFailure, "submit", paperProject, "--idempotency-key", "k")
	south := decoded(t, c.exits(0, "submit", depotProject, "--label", "site=south", "--json").Stdout, &pb.Run{}).GetId()
	c.exits(exitNoPlan, "result", south)
	c.exits(exitNoPlan, "cancel", south)
	c.exits(exitNoPlan, "watch", south, "--json")

	assert.Equal(t, []string{south, north}, c.listed())
	assert.Equal(t, []string{south}, c.listed("--limit", "1"))
	assert.Equal(t, []string{north}, c.listed("--label", "site=north, gate 2"))
	assert.Equal(t, []string{south}, c.listed("--state", "cancelled,failed"))
	assert.Regexp(t, north+` .* queued .* Bus depot +site=north, gate 2\n`, c.exits(0, "runs").Stdout)

	c.exits(exitBadInput, "runs", "--state", "done")
	c.exits(exitBadInput, "budget", north)
	assert.Contains(t, c.exits(exitBadInput, "budget", north, "--time-limit", "-1s").Stderr, "--time-limit: ")
}

func TestSearchesGiveTheSameOutputOnAServer(t *testing.T) {
	c := callerOf{clitest.Serve(t), t}
	for _, args := range [][]string{
		{"solve", depotProject, "--threads", "1"},
		{"respond", depotProject, "--pay", "A.finish,C.finish", "--threads", "1"},
		{"evaluate", paperProject, printedPlan},
		{"sweep", depotProject, "--payments", "1:3", "--threads", "1"},
		{"frontier", depotProject, "--threads", "1"},
	} {
		local, _, _ := strings.Cut(exitsWith(t, 0, args...).Stdout, "\nSearch ")
		remote, _, _ := strings.Cut(c.exits(0, args...).Stdout, "\nSearch ")
		assert.Equal(t, local, remote)
	}
}
