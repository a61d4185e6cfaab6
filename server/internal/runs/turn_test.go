package runs

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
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

func TestAPausedSearchIsDroppedOnceAnotherReplicaHasHadATurn(t *testing.T) {
	t.Parallel()
	r := newRig(t, time.Millisecond)
	long := r.submit()
	first := r.nextPuppet()
	first.improve(&pb.Plan{ClientNpv: 7})
	r.submit()
	second := r.nextPuppet()
	r.edit(long, func(tx *store.Tx) { tx.Turn += 2 })
	second.stop(proven)

	assert.Equal(t, 7.0, r.nextPuppet().Progress().GetClientNpv())
	<-first.ended
}

func TestARaiseThatComesTooLateForTheSearchStillHolds(t *testing.T) {
	t.Parallel()
	r := newRig(t, time.Hour)
	id := r.submit()
	first := r.nextPuppet()
	first.improve(&pb.Plan{ClientNpv: 7})
	_, err := r.UpdateBudget(t.Context(), "", id, &pb.Budget{Iterations: new(int32(2000))})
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
	require.NoError(t, r.store.Renew(t.Context(), "another", time.Hour))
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

func TestNewRunsGoFirstUntilAnOldOneHasWaitedTooLong(t *testing.T) {
	t.Parallel()
	for waited, oldGoesFirst := range map[time.Duration]bool{0: false, 1000 * time.Hour: true} {
		r := newRig(t, time.Hour)
		r.submit()
		blocker := r.nextPuppet()
		first := r.submit()
		r.edit(first, func(tx *store.Tx) {
			tx.CancelJob()
			tx.Enqueue(store.Later)
			tx.QueuedAt -= waited.Milliseconds()
		})
		if fresh := r.submit(); !oldGoesFirst {
			first = fresh
		}
		require.NoError(t, (&upkeep{Manager: r.Manager}).promote(t.Context()))
		blocker.stop(proven)
		r.nextPuppet().stop(proven)
		r.outcome(first)
	}
}
