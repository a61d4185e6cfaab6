package server_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server"
	"github.com/paysched/paysched/server/internal/servertest"
	"github.com/paysched/paysched/solver"
)

// solveDirectly is the reference for a tabu run: every plan announced, and the result.
func solveDirectly(t *testing.T, iterations int32) (plans []float64, result *pb.Result) {
	search, err := solver.NewSearch(servertest.Instance(t), servertest.Tabu(iterations))
	require.NoError(t, err)
	result, err = search.Run(t.Context(), func(p *pb.Progress) { plans = append(plans, p.GetPlan().GetClientNpv()) })
	require.NoError(t, err)
	return plans, result
}

func npvs(messages []*pb.Progress) (found []float64) {
	for _, improvement := range servertest.Improvements(messages) {
		found = append(found, improvement.ClientNPV)
	}
	return found
}

func TestSolveStreamsEveryImprovementAndThenTheResult(t *testing.T) {
	conform(t, oneWorker, func(t *testing.T, c *servertest.Caller) {
		plans, result := solveDirectly(t, 6)
		require.Greater(t, len(plans), 1)

		stream := c.Start(servertest.Instance(t), servertest.Tabu(6))
		last := stream.End()
		assert.Equal(t, plans, npvs(stream.Seen))
		assert.True(t, proto.Equal(result.GetPlan(), last.GetResult().GetPlan()))
		assert.Equal(t, pb.RunState_RUN_STATE_FINISHED, last.GetState())
		assert.Equal(t, pb.Phase_PHASE_DONE, last.GetPhase())
		assert.EqualValues(t, 6, last.GetIteration())
		assert.EqualValues(t, 6, last.GetBudget().GetIterations())
		assert.Equal(t, result.GetPlan().GetContractorNpv(), last.GetContractorNpv())

		run := c.Get(stream.Seen[0].GetRunId())
		assert.True(t, proto.Equal(last.GetResult(), run.GetResult()))
		assert.Equal(t, servertest.Instance(t).GetName(), run.GetName())
		assert.False(t, run.GetEndTime().AsTime().Before(run.GetStartTime().AsTime()))
	})
}

func TestHangingUpStopsSolveButNotAWatchedRun(t *testing.T) {
	conform(t, server.Config{Workers: 2}, func(t *testing.T, c *servertest.Caller) {
		created := c.Submit(servertest.Endless)
		watch := c.Watch(created, 0)
		watch.Until(servertest.HasPlan)
		watch.HangUp()

		solve := c.Start(servertest.Instance(t), servertest.Tabu(servertest.Endless))
		id := solve.Until(servertest.HasPlan).GetRunId()
		solve.HangUp()

		last := c.Watch(id, 0).End()
		assert.Equal(t, pb.RunState_RUN_STATE_CANCELLED, last.GetState())
		assert.NotNil(t, last.GetResult().GetPlan())
		assert.Equal(t, pb.RunState_RUN_STATE_RUNNING, c.Get(created).GetState())
	})
}

func TestReattachingLeavesNoGapAndNoRepeat(t *testing.T) {
	conform(t, oneWorker, func(t *testing.T, c *servertest.Caller) {
		id := c.Submit(6)
		var pieces []*pb.Progress
		for cursor := int64(0); len(pieces) == 0 || pieces[len(pieces)-1].GetResult() == nil; {
			stream := c.Watch(id, cursor)
			message, err := stream.Next()
			require.NoError(t, err)
			stream.HangUp()
			pieces, cursor = append(pieces, message), message.GetSequence()
		}
		whole := c.Watch(id, 0)
		last := whole.End()
		require.NotEmpty(t, servertest.Improvements(whole.Seen))
		assert.Equal(t, servertest.Improvements(whole.Seen), servertest.Improvements(pieces))

		for _, after := range []int64{last.GetSequence(), 1<<63 - 1} {
			late := c.Watch(id, after)
			assert.True(t, proto.Equal(last, late.End()))
			assert.Len(t, late.Seen, 1)
		}
	})
}

func TestQueuedAndRunningRunsSendHeartbeats(t *testing.T) {
	servertest.OnBothDatabases(t, func(t *testing.T, database string) {
		c := serve(t, server.Config{Database: database})
		stream := c.Watch(c.Submit(servertest.Endless), 0)
		for range 3 {
			assert.Equal(t, pb.RunState_RUN_STATE_QUEUED, stream.Until(func(*pb.Progress) bool { return true }).GetState())
		}
		start(t, server.Config{Database: database, Workers: 1})
		stream.Until(servertest.HasPlan)
		first := stream.Until(func(p *pb.Progress) bool { return p.Plan == nil })
		second := stream.Until(func(p *pb.Progress) bool { return p.Plan == nil })
		assert.Greater(t, second.GetElapsed().AsDuration(), first.GetElapsed().AsDuration())
		assert.NotNil(t, second.ClientNpv)
		assert.Equal(t, pb.RunState_RUN_STATE_RUNNING, second.GetState())
	})
}

func TestAStalledWatcherHoldsUpNobodyAndMissesNoPlan(t *testing.T) {
	conform(t, oneWorker, func(t *testing.T, c *servertest.Caller) {
		// Long ids make each plan larger than the stream's flow-control window.
		instance, padding := servertest.Instance(t), strings.Repeat("x", 8000)
		for _, activity := range instance.GetActivities() {
			activity.Id += padding
			for _, link := range activity.GetPredecessors() {
				link.Activity += padding
			}
		}
		stalled := c.Start(instance, servertest.Tabu(6))
		first, err := stalled.Next()
		require.NoError(t, err)

		attentive := c.Watch(first.GetRunId(), 0)
		attentive.End()
		stalled.End()
		require.Greater(t, len(servertest.Improvements(stalled.Seen)), 1)
		assert.Equal(t, servertest.Improvements(attentive.Seen), servertest.Improvements(stalled.Seen))
	})
}

func TestShutdownEndsSolveWithItsPlanAndLeavesOtherRunsForTheNextStart(t *testing.T) {
	servertest.OnBothDatabases(t, func(t *testing.T, database string) {
		config := server.Config{Database: database, Workers: 2}
		first := start(t, config)
		c := servertest.Dial(t, first.Addr())
		id := c.Submit(servertest.Endless)
		watch, solve := c.Watch(id, 0), c.Start(servertest.Instance(t), servertest.Tabu(servertest.Endless))
		seen := watch.Until(servertest.HasPlan)
		solve.Until(servertest.HasPlan)

		first.stop()
		assertCode(t, codes.Unavailable, watch.Drain())
		assert.NotNil(t, solve.End().GetResult().GetPlan())

		c = serve(t, config)
		reached := c.Get(id).GetProgress().GetIteration()
		assert.GreaterOrEqual(t, reached, seen.GetIteration())
		later := c.Watch(id, watch.Cursor()).Until(func(p *pb.Progress) bool { return p.GetIteration() > reached })
		assert.GreaterOrEqual(t, later.GetClientNpv(), seen.GetClientNpv())
	})
}
