package server_test

import (
	"context"
	"errors"
	"io"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/generate"
	"github.com/paysched/paysched/server"
	"github.com/paysched/paysched/server/internal/servertest"
	"github.com/paysched/paysched/solver"
)

// longSimulation takes many seconds on any machine.
func longSimulation(t *testing.T) *pb.SimulateRequest {
	instance, err := generate.Project{Activities: 600, Payments: 4, Periods: 400, Seed: 3}.Instance()
	require.NoError(t, err)
	instance.Terms.PayableEvents = nil
	for _, activity := range instance.GetActivities() {
		activity.Modes = activity.GetModes()[:1]
	}
	instance.Terms.Deadline *= 3
	return &pb.SimulateRequest{Instance: instance, PaymentEvents: servertest.Payments(instance), Draws: 1_000_000, Threads: 1}
}

func lastSimulateResponse(t *testing.T, stream pb.SolverService_SimulateClient) (last *pb.SimulateResponse) {
	for {
		response, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			return last
		}
		require.NoError(t, err)
		require.Nil(t, last.GetSimulation(), "only the last message holds the simulation")
		require.GreaterOrEqual(t, response.GetDrawsDone(), last.GetDrawsDone())
		last = response
	}
}

func TestASimulationOnAnotherReplicaIsThatOfTheLibrary(t *testing.T) {
	servertest.OnBothDatabases(t, func(t *testing.T, database string) {
		start(t, server.Config{Database: database, Workers: 1})
		c := serve(t, server.Config{Database: database})
		instance := servertest.Instance(t)
		request := &pb.SimulateRequest{Instance: instance, PaymentEvents: servertest.Payments(instance), Draws: 500, Seed: 7}
		want, err := solver.Simulate(t.Context(), request, nil)
		require.NoError(t, err)

		stream, err := c.Simulate(c.Ctx, request)
		require.NoError(t, err)
		first, err := stream.Recv()
		require.NoError(t, err)
		assert.True(t, proto.Equal(&pb.SimulateResponse{Draws: 500}, first), "%v", first)
		last := lastSimulateResponse(t, stream)
		assert.True(t, proto.Equal(&pb.SimulateResponse{DrawsDone: 500, Draws: 500, Simulation: want}, last))
	})
}

func TestABadSimulationIsRefusedBeforeItWaits(t *testing.T) {
	t.Parallel()
	c := serve(t, server.Config{})
	request := &pb.SimulateRequest{Instance: servertest.Instance(t), Draws: -1}
	assert.Equal(t, []string{"plan", "draws"}, faultyFields(t, firstError(c.Simulate(c.Ctx, request))))
}

func TestASimulationTakesTurnsAndEndsWithItsCall(t *testing.T) {
	t.Parallel()
	c := serve(t, server.Config{Workers: 1, Turn: 20 * time.Millisecond, QueueLimit: 2})
	ctx, hangUp := context.WithCancel(c.Ctx)
	defer hangUp()
	stream, err := c.Simulate(ctx, longSimulation(t))
	require.NoError(t, firstError(stream, err))

	c.Start(servertest.Instance(t), servertest.Tabu(2)).End()
	c.Submit(servertest.Endless)
	another := &pb.CreateRunRequest{Instance: servertest.Instance(t)}
	assertExhausted(t, errorOf(c.CreateRun(c.Ctx, another)))

	hangUp()
	servertest.Until(t, "the simulation has left the queue", func() bool { return errorOf(c.CreateRun(c.Ctx, another)) == nil })
}

func TestASimulationKeepsTheServersMaximumTime(t *testing.T) {
	t.Parallel()
	c := serve(t, server.Config{Workers: 1, MaxTime: 200 * time.Millisecond})
	stream, err := c.Simulate(c.Ctx, longSimulation(t))
	require.NoError(t, err)
	last := lastSimulateResponse(t, stream)
	assert.Equal(t, pb.StopReason_STOP_REASON_TIME_LIMIT, last.GetSimulation().GetStopReason())
	assert.Less(t, last.GetDrawsDone(), last.GetDraws())
}
