package server_test

import (
	"context"
	"log/slog"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/generate"
	"github.com/paysched/paysched/server"
	"github.com/paysched/paysched/server/internal/servertest"
	"github.com/paysched/paysched/server/internal/store"
)

func sweepOf(t *testing.T, options *pb.SolveOptions, deadlines ...float64) *pb.SweepRequest {
	return &pb.SweepRequest{Instance: servertest.Instance(t), Parameter: pb.SweepParameter_SWEEP_PARAMETER_DEADLINE, Values: deadlines, Options: options}
}

func TestLongSearchesDoNotStarveAShortRun(t *testing.T) {
	conform(t, server.Config{Workers: 1, Turn: 100 * time.Millisecond}, func(t *testing.T, c *servertest.Caller) {
		long := c.Submit(servertest.Endless)
		c.Watch(long, 0).Until(servertest.HasPlan)
		assert.EqualValues(t, 2, c.Watch(c.Submit(2), 0).End().GetIteration())

		reached := c.Get(long).GetProgress().GetIteration()
		c.Watch(long, 0).Until(func(p *pb.Progress) bool { return p.GetIteration() > reached })
		c.Cancel(long)

		sweep, err := c.Sweep(c.Ctx, sweepOf(t, servertest.Tabu(servertest.Endless), 1, 54))
		require.NoError(t, firstError(sweep, err))
		assert.EqualValues(t, 2, c.Watch(c.Submit(2), 0).End().GetIteration())
	})
}

func TestLongCallsTakeTurnsWithRuns(t *testing.T) {
	servertest.SkipIfShort(t)
	conform(t, server.Config{Workers: 2, Turn: 20 * time.Millisecond}, func(t *testing.T, c *servertest.Caller) {
		hard, err := generate.Project{Activities: 200, Seed: 1}.Instance()
		require.NoError(t, err)
		hard.Terms.PayableEvents = nil
		endless := &pb.SolveOptions{Threads: 1, Budget: &pb.Budget{TimeLimit: durationpb.New(time.Hour)}}
		ctx, hangUp := context.WithCancel(c.Ctx)
		var calls sync.WaitGroup
		defer calls.Wait()
		defer hangUp()
		for range 3 {
			calls.Go(func() {
				assertCode(t, codes.Canceled, errorOf(c.Frontier(ctx, &pb.FrontierRequest{Instance: hard, Options: endless})))
			})
			sweep, err := c.Sweep(ctx, sweepOf(t, servertest.Tabu(servertest.Endless), 1, 54))
			require.NoError(t, firstError(sweep, err))
		}
		assert.EqualValues(t, 2, c.Watch(c.Submit(2), 0).End().GetIteration())
	})
}

func TestAPausedRunHasHeartbeatsAndIsCancelledWithoutAWorker(t *testing.T) {
	servertest.SkipIfShort(t)
	conform(t, server.Config{Workers: 1, Turn: 2 * time.Second}, func(t *testing.T, c *servertest.Caller) {
		paused := c.Submit(servertest.Endless)
		stream := c.Watch(paused, 0)
		stream.Until(servertest.HasPlan)
		c.Watch(c.Submit(servertest.Endless), 0).Until(servertest.HasPlan)
		var last int32
		stream.Until(func(p *pb.Progress) (stands bool) {
			stands, last = !servertest.HasPlan(p) && p.GetIteration() == last, p.GetIteration()
			return stands
		})
		assert.NotNil(t, c.Cancel(paused).GetResult().GetPlan())
	})
}

func TestRunsStayWithTheReplicasThatHoldThem(t *testing.T) {
	t.Parallel()
	config := server.Config{Database: servertest.PostgresURL(t), Workers: 1, Turn: 20 * time.Millisecond}
	start(t, config)
	c := serve(t, config)
	ids := []string{c.Submit(servertest.Endless), c.Submit(servertest.Endless), c.Submit(servertest.Endless)}
	for _, id := range ids {
		c.Watch(id, 0).Until(func(p *pb.Progress) bool { return p.GetElapsed().AsDuration() > 30*config.Turn })
	}
	db, err := store.Open(t.Context(), config.Database, slog.New(slog.DiscardHandler))
	require.NoError(t, err)
	defer db.Close()
	var loads int64
	for _, id := range ids {
		run, err := db.Get(t.Context(), id)
		require.NoError(t, err)
		loads += run.Turn
	}
	assert.LessOrEqual(t, loads, int64(6), "a run moves only to an idle replica")
}

func TestAFullQueueRefusesEverySearchUntilThereIsRoom(t *testing.T) {
	conform(t, server.Config{QueueLimit: 1}, func(t *testing.T, c *servertest.Caller) {
		ended := c.Cancel(c.Submit(5)).GetId()
		waiting, instance := c.Submit(5), servertest.Instance(t)
		assertExhausted(t, errorOf(c.CreateRun(c.Ctx, &pb.CreateRunRequest{Instance: instance})))
		assertExhausted(t, errorOf(c.ResumeRun(c.Ctx, &pb.ResumeRunRequest{RunId: ended})))
		assertExhausted(t, c.Start(instance, nil).Drain())
		assertExhausted(t, errorOf(c.Respond(c.Ctx, &pb.RespondRequest{Instance: instance, PaymentEvents: servertest.Payments(instance)})))
		assertExhausted(t, firstError(c.Sweep(c.Ctx, sweepOf(t, nil, 54))))
		assertExhausted(t, errorOf(c.Frontier(c.Ctx, &pb.FrontierRequest{Instance: instance})))
		assertExhausted(t, errorOf(c.Compare(c.Ctx, &pb.CompareRequest{Instance: instance})))
		c.Cancel(waiting)

		// A call takes the place, and gives it back when its caller hangs up.
		ctx, hangUp := context.WithTimeout(c.Ctx, 300*time.Millisecond)
		defer hangUp()
		assertCode(t, codes.DeadlineExceeded, errorOf(c.Frontier(ctx, &pb.FrontierRequest{Instance: instance})))
		servertest.Until(t, "there is room", func() bool {
			return status.Code(errorOf(c.ResumeRun(c.Ctx, &pb.ResumeRunRequest{RunId: ended}))) == codes.OK
		})
	})
}

func TestTheServersMaximumTimeBoundsRunsAndSweeps(t *testing.T) {
	const most = 150 * time.Millisecond
	conform(t, server.Config{Workers: 1, MaxTime: most}, func(t *testing.T, c *servertest.Caller) {
		last := c.Start(servertest.Instance(t), servertest.Tabu(servertest.Endless)).End()
		assert.Equal(t, pb.StopReason_STOP_REASON_TIME_LIMIT, last.GetResult().GetStopReason())
		assert.Equal(t, most, last.GetBudget().GetTimeLimit().AsDuration())

		_, err := c.ResumeRun(c.Ctx, &pb.ResumeRunRequest{RunId: last.GetRunId(), Budget: &pb.Budget{TimeLimit: durationpb.New(time.Hour)}})
		assert.Equal(t, []string{"budget.time_limit"}, faultyFields(t, err))

		sweep, err := c.Sweep(c.Ctx, sweepOf(t, servertest.Tabu(servertest.Endless), 54, 55, 56))
		for err == nil {
			_, err = sweep.Recv()
		}
		assertCode(t, codes.DeadlineExceeded, err)
		assert.ErrorContains(t, err, "maximum time")
	})
}

func TestTheServersMaximumTimeBoundsRespondFrontierAndCompare(t *testing.T) {
	conform(t, server.Config{Workers: 1, MaxTime: time.Millisecond}, func(t *testing.T, c *servertest.Caller) {
		hard, err := generate.Project{Activities: 400, Seed: 1}.Instance()
		require.NoError(t, err)
		hard.Terms.PayableEvents = nil
		hour := durationpb.New(time.Hour)
		response, err := c.Respond(c.Ctx, &pb.RespondRequest{Instance: hard, PaymentEvents: servertest.Payments(hard), TimeLimit: hour})
		require.NoError(t, err)
		assert.Equal(t, pb.StopReason_STOP_REASON_TIME_LIMIT, response.GetResult().GetStopReason())

		frontier, err := c.Frontier(c.Ctx, &pb.FrontierRequest{Instance: hard, Options: &pb.SolveOptions{Budget: &pb.Budget{TimeLimit: hour}}})
		require.NoError(t, err)
		assert.Equal(t, pb.StopReason_STOP_REASON_TIME_LIMIT, frontier.GetFrontier().GetStopReason())

		for _, budget := range []*pb.Budget{{TimeLimit: hour}, servertest.Tabu(servertest.Endless).GetBudget()} {
			compared, err := c.Compare(c.Ctx, &pb.CompareRequest{Instance: hard, Options: &pb.SolveOptions{Budget: budget}})
			require.NoError(t, err)
			rows := compared.GetComparison().GetRows()
			assert.Equal(t, pb.StopReason_STOP_REASON_TIME_LIMIT, rows[len(rows)-1].GetResult().GetStopReason())
		}
	})
}
