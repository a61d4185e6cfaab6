package runs

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/memory"
	"github.com/paysched/paysched/server/internal/servertest"
	"github.com/paysched/paysched/server/internal/store"
)

const proven = pb.StopReason_STOP_REASON_PROVEN

func TestAPanicFailsOnlyItsRunAndItsStackStaysInTheLog(t *testing.T) {
	t.Parallel()
	r := newRig(t, time.Hour)
	doomed, next := r.submit(), r.submit()
	p := r.nextPuppet()
	p.improve(&pb.Plan{ClientNpv: 7})
	p.steps <- func(func(*pb.Progress)) *pb.Result { panic("a secret cause") }

	run := r.outcome(doomed)
	assert.Equal(t, pb.RunState_RUN_STATE_FAILED, run.GetState())
	assert.Equal(t, internalFailure, run.GetError())
	assert.Equal(t, 7.0, run.GetResult().GetPlan().GetClientNpv())
	assert.Regexp(t, "a secret cause.*goroutine", r.log.String())

	r.nextPuppet().stop(proven)
	assert.Equal(t, pb.RunState_RUN_STATE_FINISHED, r.outcome(next).GetState())
}

func TestARunThatGivesWayKeepsItsSearchInMemory(t *testing.T) {
	t.Parallel()
	r := newRig(t, time.Millisecond)
	long := r.submit()
	first := r.nextPuppet()
	r.submit()
	second := r.nextPuppet()
	assert.True(t, first.paused.Load())
	second.stop(proven)

	servertest.Until(t, "the first search goes on", func() bool { return !first.paused.Load() })
	first.stop(proven)
	r.outcome(long)
	assert.Empty(t, r.puppets, "nothing was restored from a checkpoint")
}

func TestAPausedSearchIsDroppedOnceAnotherReplicaHasTakenItsRun(t *testing.T) {
	t.Parallel()
	r := newRig(t, time.Millisecond)
	require.NoError(t, r.store.Renew(t.Context(), "another", 0, time.Hour))
	long := r.submit()
	first := r.nextPuppet()
	r.submit()
	r.nextPuppet()
	r.edit(long, func(tx *store.Tx) { tx.Holder, tx.Turn = "another", tx.Turn+1 })
	servertest.Until(t, "the first search ends", func() bool { return isClosed(first.ended) })
}

func TestARunLeavesForAnIdleReplicaOnlyOnceItHasGained(t *testing.T) {
	t.Parallel()
	r := newRig(t, time.Millisecond)
	long := r.submit()
	first := r.nextPuppet()
	r.submit()
	r.nextPuppet()
	require.NoError(t, r.store.Renew(t.Context(), "idle", 1, time.Hour))
	first.improve(&pb.Plan{ClientNpv: 1})
	servertest.Until(t, "it has taken up an iteration", func() bool { return first.Progress().GetIteration() == 1 })
	// The hold looks at the iteration before each pause, and must see this one on its own.
	pauses := first.pauses.Load()
	servertest.Until(t, "it has had three more turns", func() bool { return first.pauses.Load() >= pauses+3 })
	require.False(t, isClosed(first.ended), "its first iteration is still in hand")

	first.improve(&pb.Plan{ClientNpv: 7})
	servertest.Until(t, "the first search ends", func() bool { return isClosed(first.ended) })
	assert.Equal(t, 7.0, r.nextPuppet().Progress().GetClientNpv(), "nobody else came for it")
	assert.EqualValues(t, 2, r.row(long).Turn)
}

func TestTakingTurnsDoesNotClearACrashButOutlastingItDoes(t *testing.T) {
	t.Parallel()
	r := newRig(t, 20*time.Millisecond)
	crashed := func(uptime time.Duration) string {
		run := newRow(t.Context(), "", store.KindRun)
		run.Options, run.Crashes, run.Uptime = servertest.Tabu(1000), 1, uptime
		_, err := r.replica.submit(r.call(), run, "", servertest.Instance(t))
		require.NoError(t, err)
		return run.ID
	}
	late, early := crashed(time.Minute), crashed(0)
	servertest.Until(t, "the early crash is cleared", func() bool { return r.row(early).Crashes == 0 })
	servertest.Until(t, "the other run has given way", func() bool { return r.row(late).Paused })
	assert.Equal(t, 1, r.row(late).Crashes)
	assert.Equal(t, time.Minute, r.row(late).Uptime)
}

func TestEndingQueuedRunsWaitsForMemory(t *testing.T) {
	t.Parallel()
	r := newRig(t, time.Hour)
	r.submit()
	r.nextPuppet()
	large, small := newRow(t.Context(), "", store.KindRun), r.submit()
	large.Options, large.Need = servertest.Tabu(1000), 1<<40
	_, err := r.replica.submit(r.call(), large, "", servertest.Instance(t))
	require.NoError(t, err)
	other := r.Memory.Claim(memory.Runs, "", 1<<40)
	require.True(t, other.Granted())

	require.NoError(t, r.holder.cancelTied(t.Context(), large))
	_, err = r.Runs.Cancel(r.call(), "", small)
	require.NoError(t, err)
	r.nextPuppet()
	assert.Empty(t, r.puppets, "the large run is not loaded yet")
	other.Release()
	assert.Equal(t, pb.RunState_RUN_STATE_CANCELLED, r.outcome(large.ID).GetState())
}

func TestARaiseThatComesTooLateForTheSearchStillHolds(t *testing.T) {
	t.Parallel()
	r := newRig(t, time.Hour)
	id := r.submit()
	first := r.nextPuppet()
	first.improve(&pb.Plan{ClientNpv: 7})
	_, err := r.Runs.UpdateBudget(r.call(), "", id, &pb.Budget{Iterations: new(int32(2000))})
	require.NoError(t, err)
	first.stop(pb.StopReason_STOP_REASON_ITERATION_LIMIT)

	second := r.nextPuppet()
	assert.Equal(t, 7.0, second.Progress().GetClientNpv())
	second.stop(pb.StopReason_STOP_REASON_ITERATION_LIMIT)
	assert.Equal(t, pb.RunState_RUN_STATE_FINISHED, r.outcome(id).GetState())
}

func TestAFencedTurnWritesNothing(t *testing.T) {
	t.Parallel()
	r := newRig(t, time.Hour)
	require.NoError(t, r.store.Renew(t.Context(), "another", 0, time.Hour))
	id := r.submit()
	p := r.nextPuppet()
	taken := make(chan struct{})
	p.steps <- func(observe func(*pb.Progress)) *pb.Result {
		<-taken
		observe(&pb.Progress{Plan: &pb.Plan{}})
		return &pb.Result{StopReason: proven}
	}
	var before int64
	r.edit(id, func(tx *store.Tx) { tx.Holder, tx.Turn, before = "another", tx.Turn+1, tx.Sequence })
	close(taken)

	r.submit()
	r.nextPuppet() // the only worker is free, so the fenced turn is over
	run, err := r.store.Get(t.Context(), id)
	require.NoError(t, err)
	assert.True(t, run.Live())
	assert.Equal(t, before, run.Sequence)
}

func TestARunWhoseJobVanishedIsQueuedAgain(t *testing.T) {
	t.Parallel()
	r := newRig(t, time.Hour)
	r.submit()
	blocker := r.nextPuppet()
	stranded := r.submit()
	r.edit(stranded, (*store.Tx).CancelJob)
	blocker.stop(proven)

	r.nextPuppet().stop(proven)
	assert.Equal(t, pb.RunState_RUN_STATE_FINISHED, r.outcome(stranded).GetState())
}

func TestOneOwnersBacklogDoesNotStandBeforeAnothersRuns(t *testing.T) {
	t.Parallel()
	r := newRig(t, time.Hour)
	r.submitAs("ana")
	p := r.nextPuppet()
	for range 30 {
		r.submitAs("ana")
	}
	r.submitAs("ben")
	last := r.submitAs("ben")
	turns := 0
	for ; r.row(last).Holder == ""; turns++ {
		require.NoError(t, r.store.Promote(t.Context()))
		p.stop(proven)
		p = r.nextPuppet()
	}
	assert.LessOrEqual(t, turns, 8)
}

func TestTheJobsOfALostReplicaAreDroppedAndTheirRunsQueuedAgain(t *testing.T) {
	t.Parallel()
	r := newRig(t, time.Hour)
	r.submit()
	blocker := r.nextPuppet()
	next := r.submit()
	servertest.Until(t, "River has no place for another job", func() bool { _, inWork := r.holder.jobs.Load(r.row(next).JobID); return inWork })

	fetched := r.loseJobs(2)
	ended, waiting := r.submit(), r.submit()
	<-fetched
	<-fetched
	_, err := r.Runs.Cancel(r.call(), "", ended)
	require.NoError(t, err)
	r.nextPuppet()
	require.Equal(t, 2, r.jobsOf("lost"))
	require.NoError(t, r.store.Retire(t.Context(), "lost"))

	servertest.Until(t, "its jobs are gone", func() bool { return r.jobsOf("lost") == 0 })
	blocker.stop(proven)
	r.nextPuppet().stop(proven)
	r.nextPuppet().stop(proven)
	r.outcome(waiting)
}

func TestAnOwnersRunsStartInOrderThoughACrashedReplicaHadFetchedSome(t *testing.T) {
	t.Parallel()
	r := newRig(t, time.Hour)
	r.submit()
	p := r.nextPuppet()
	queued := []string{r.submit()}
	servertest.Until(t, "River has no place for another job", func() bool { _, inWork := r.holder.jobs.Load(r.row(queued[0]).JobID); return inWork })
	fetched := r.loseJobs(2)
	for range 5 {
		queued = append(queued, r.submit())
	}
	<-fetched
	<-fetched

	for i, id := range queued {
		if i == 2 {
			require.NoError(t, r.store.Retire(t.Context(), "lost"))
			servertest.Until(t, "its jobs are gone", func() bool { return r.jobsOf("lost") == 0 })
		}
		p.stop(proven)
		p = r.nextPuppet()
		require.NotEmpty(t, r.row(id).Holder, "run %d starts next", i)
	}
}
