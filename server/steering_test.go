package server_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server"
	"github.com/paysched/paysched/server/internal/servertest"
)

func TestCancelReturnsTheStoppedRunWithItsBestPlan(t *testing.T) {
	conform(t, oneWorker, func(t *testing.T, c *servertest.Caller) {
		stream := c.Start(servertest.Instance(t), servertest.Tabu(servertest.Endless))
		seen := stream.Until(servertest.HasPlan)
		assert.GreaterOrEqual(t, c.Get(seen.GetRunId()).GetBestPlan().GetClientNpv(), seen.GetClientNpv())

		run := c.Cancel(seen.GetRunId())
		assert.Equal(t, pb.RunState_RUN_STATE_CANCELLED, run.GetState())
		assert.Equal(t, pb.StopReason_STOP_REASON_CANCELLED, run.GetResult().GetStopReason())
		assert.GreaterOrEqual(t, run.GetResult().GetPlan().GetClientNpv(), seen.GetClientNpv())
		assert.True(t, proto.Equal(run.GetResult(), stream.End().GetResult()))
		assert.True(t, proto.Equal(run, c.Cancel(run.GetId())), "an ended run is left as it is")

		_, err := c.UpdateBudget(c.Ctx, &pb.UpdateBudgetRequest{RunId: run.GetId(), Budget: &pb.Budget{Iterations: new(int32(5))}})
		assertCode(t, codes.FailedPrecondition, err)
	})
}

func TestQueuedRunsAreSteeredWithoutAWorker(t *testing.T) {
	servertest.OnBothDatabases(t, func(t *testing.T, database string) {
		c := serve(t, server.Config{Database: database})
		cancelled, emptied, raised := c.Submit(5), c.Submit(5), c.Submit(1)

		run := c.Cancel(cancelled)
		assert.Equal(t, pb.RunState_RUN_STATE_CANCELLED, run.GetState())
		assert.Nil(t, run.GetStartTime())
		assert.Zero(t, run.GetResult().GetIterations())

		c.SetIterations(emptied, 0)
		assert.Equal(t, pb.StopReason_STOP_REASON_ITERATION_LIMIT, c.Watch(emptied, 0).End().GetResult().GetStopReason())

		assert.Equal(t, pb.RunState_RUN_STATE_QUEUED, c.SetIterations(raised, 4).GetState())
		start(t, server.Config{Database: database, Workers: 1})
		assert.EqualValues(t, 4, c.Watch(raised, 0).End().GetResult().GetIterations())
	})
}

func TestALiveRunsBudgetGoesUpAndDown(t *testing.T) {
	conform(t, oneWorker, func(t *testing.T, c *servertest.Caller) {
		options := servertest.Tabu(1_000_000)
		options.Budget.TimeLimit = durationpb.New(time.Hour)
		stream := c.Start(servertest.Instance(t), options)
		id := stream.Until(func(p *pb.Progress) bool { return p.GetIteration() > 1 }).GetRunId()

		budget := c.SetIterations(id, servertest.Endless).GetOptions().GetBudget()
		assert.Equal(t, time.Hour, budget.GetTimeLimit().AsDuration(), "an unset limit stays")
		stream.Until(func(p *pb.Progress) bool { return p.GetBudget().GetIterations() == servertest.Endless })

		c.SetIterations(id, 1)
		last := stream.End()
		assert.Equal(t, pb.RunState_RUN_STATE_FINISHED, last.GetState())
		assert.Equal(t, pb.StopReason_STOP_REASON_ITERATION_LIMIT, last.GetResult().GetStopReason())

		id = c.Submit(servertest.Endless)
		stream = c.Watch(id, 0)
		stream.Until(servertest.HasPlan)
		_, err := c.UpdateBudget(c.Ctx, &pb.UpdateBudgetRequest{RunId: id, Budget: &pb.Budget{TimeLimit: durationpb.New(time.Microsecond)}})
		require.NoError(t, err)
		assert.Equal(t, pb.StopReason_STOP_REASON_TIME_LIMIT, stream.End().GetResult().GetStopReason())
	})
}

func TestResumeGoesOnFromTheCheckpoint(t *testing.T) {
	conform(t, oneWorker, func(t *testing.T, c *servertest.Caller) {
		resume := func(id string, iterations int32) error {
			return errorOf(c.ResumeRun(c.Ctx, &pb.ResumeRunRequest{RunId: id, Budget: &pb.Budget{Iterations: &iterations}}))
		}
		id := c.Submit(3)
		before := c.Watch(id, 0)
		first := before.End()
		assert.Equal(t, []string{"budget.iterations"}, faultyFields(t, resume(id, 3)))

		require.NoError(t, resume(id, 5))
		after := c.Watch(id, first.GetSequence())
		second := after.End()
		assert.EqualValues(t, 5, second.GetResult().GetIterations())
		assert.Greater(t, second.GetElapsed().AsDuration(), first.GetElapsed().AsDuration())
		for _, message := range after.Seen {
			assert.GreaterOrEqual(t, message.GetIteration(), int32(3))
			assert.GreaterOrEqual(t, message.GetClientNpv(), first.GetClientNpv())
		}
		whole := c.Watch(id, 0)
		whole.End()
		assert.Equal(t, servertest.Improvements(append(before.Seen, after.Seen...)), servertest.Improvements(whole.Seen))

		require.NoError(t, resume(id, servertest.Endless))
		assertCode(t, codes.FailedPrecondition, resume(id, servertest.Endless))
	})
}

func TestAProvenRunCannotBeResumed(t *testing.T) {
	conform(t, oneWorker, func(t *testing.T, c *servertest.Caller) {
		instance := servertest.Instance(t)
		instance.Terms.Deadline = 1
		last := c.Start(instance, nil).End()
		require.Equal(t, pb.Status_STATUS_DEADLINE_INFEASIBLE, last.GetResult().GetStatus())
		assertCode(t, codes.FailedPrecondition, errorOf(c.ResumeRun(c.Ctx, &pb.ResumeRunRequest{RunId: last.GetRunId()})))
	})
}

func TestDeleteStopsALiveRunAndForgetsIt(t *testing.T) {
	conform(t, oneWorker, func(t *testing.T, c *servertest.Caller) {
		id := c.Submit(servertest.Endless)
		stream := c.Watch(id, 0)
		stream.Until(func(p *pb.Progress) bool { return p.Plan == nil && p.ClientNpv != nil })
		require.NoError(t, errorOf(c.DeleteRun(c.Ctx, &pb.DeleteRunRequest{RunId: id})))
		assert.Equal(t, pb.RunState_RUN_STATE_CANCELLED, stream.End().GetState())
		for _, missing := range []string{id, "no such run", "\x00"} {
			assertCode(t, codes.NotFound, errorOf(c.GetRun(c.Ctx, &pb.GetRunRequest{RunId: missing})))
			assertCode(t, codes.NotFound, errorOf(c.DeleteRun(c.Ctx, &pb.DeleteRunRequest{RunId: missing})))
			assertCode(t, codes.NotFound, c.Watch(missing, 0).Drain())
		}
	})
}

func TestAnyReplicaWatchesAndSteersARun(t *testing.T) {
	servertest.OnBothDatabases(t, func(t *testing.T, database string) {
		worker, front := serve(t, server.Config{Database: database, Workers: 1}), serve(t, server.Config{Database: database})

		solve := front.Start(servertest.Instance(t), servertest.Tabu(servertest.Endless))
		id := solve.Until(servertest.HasPlan).GetRunId()
		watch := worker.Watch(id, 0)
		front.SetIterations(id, 0)
		assert.True(t, proto.Equal(solve.End(), watch.End()))
		assert.Equal(t, servertest.Improvements(solve.Seen), servertest.Improvements(watch.Seen))

		id = worker.Start(servertest.Instance(t), servertest.Tabu(servertest.Endless)).Until(servertest.HasPlan).GetRunId()
		assert.NotNil(t, front.Cancel(id).GetResult().GetPlan())
	})
}
