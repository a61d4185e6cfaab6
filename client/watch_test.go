package client_test

import (
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/paysched/paysched/client"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// breaking streams messages 1 to 7, the last with a result, and ends each stream
// with an error after two new ones. It first repeats some old ones.
func breaking(with error, repeated int64) *scripted {
	return &scripted{watch: func(after int64, send func(*pb.Progress)) error {
		for sequence := max(min(after, 6)+1-repeated, 1); sequence <= after+2; sequence++ {
			if sequence == 7 {
				send(&pb.Progress{Sequence: sequence, Result: &pb.Result{}})
				return nil
			}
			send(&pb.Progress{Sequence: sequence})
		}
		return with
	}}
}

func sequencesAfter(t *testing.T, server *scripted, after int64) (sequences []int64) {
	for progress, err := range dial(t, server.listen(t)).Run("r1").WatchAfter(t.Context(), after) {
		require.NoError(t, err)
		sequences = append(sequences, progress.GetSequence())
	}
	return sequences
}

func TestABrokenWatchResumesWithNoGapOrRepeat(t *testing.T) {
	for name, server := range map[string]*scripted{
		"after an outage":                breaking(errRestarting, 0),
		"after an end without a result":  breaking(nil, 0),
		"after a reset by a proxy":       breaking(status.Error(codes.Internal, "stream terminated by RST_STREAM with error code: NO_ERROR"), 0),
		"after a rate limit":             breaking(busy(t, time.Millisecond), 0),
		"when old messages are sent too": breaking(errRestarting, 2),
	} {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, []int64{1, 2, 3, 4, 5, 6, 7}, sequencesAfter(t, server, 0))
		})
	}
}

func TestWatchAfterSkipsOldMessagesButNeverTheResult(t *testing.T) {
	assert.Equal(t, []int64{6, 7}, sequencesAfter(t, breaking(nil, 0), 5))
	assert.Equal(t, []int64{7}, sequencesAfter(t, breaking(nil, 0), 99))
}

func TestEveryBreakOfAWatchGetsTheFullRetryTime(t *testing.T) {
	t.Parallel()
	// Each of the three breaks asks for more than a third of the time.
	c := dial(t, breaking(busy(t, 400*time.Millisecond), 0).listen(t), client.WithRetryFor(time.Second))
	_, err := c.Run("r1").Wait(t.Context())
	assert.NoError(t, err)
}

func TestAWatchOfAnUnknownRunEndsAtOnce(t *testing.T) {
	var calls atomic.Int32
	server := &scripted{watch: func(int64, func(*pb.Progress)) error {
		calls.Add(1)
		return status.Error(codes.NotFound, "no such run")
	}}
	_, err := dial(t, server.listen(t)).Run("r1").Wait(t.Context())
	assert.ErrorIs(t, err, client.ErrNotFound)
	assert.EqualValues(t, 1, calls.Load())
}

func TestAFailedRunGivesItsReasonAndItsBestPlan(t *testing.T) {
	c := dial(t, (&scripted{watch: func(_ int64, send func(*pb.Progress)) error {
		send(&pb.Progress{RunId: "r1", Sequence: 1, State: pb.RunState_RUN_STATE_FAILED, Error: "out of memory", Result: &pb.Result{Plan: &pb.Plan{ClientNpv: 5}}})
		return nil
	}}).listen(t))
	waited, waitErr := c.Run("r1").Wait(t.Context())
	solved, solveErr := c.Solve(t.Context(), &pb.Instance{}, nil, nil)
	for result, err := range map[*pb.Result]error{waited: waitErr, solved: solveErr} {
		assert.Equal(t, &client.RunError{RunID: "r1", Reason: "out of memory"}, err)
		assert.Equal(t, 5.0, result.GetPlan().GetClientNpv())
	}
}

func TestABrokenSolveIsAnErrorAndIsNotStartedAgain(t *testing.T) {
	for _, cause := range []error{nil, errRestarting} {
		messages := 0
		result, err := dial(t, breaking(cause, 0).listen(t)).Solve(t.Context(), &pb.Instance{}, nil, func(*pb.Progress) { messages++ })
		assert.ErrorIs(t, err, client.ErrUnavailable)
		assert.Nil(t, result)
		assert.Equal(t, 2, messages)
	}
}
