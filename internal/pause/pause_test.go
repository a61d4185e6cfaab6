package pause

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestASwitchHoldsItsSearchesUntilTheyDetach(t *testing.T) {
	var s Switch
	var early, late []bool
	ctx := With(t.Context(), &s)
	detach := Attach(ctx, func(paused bool) { early = append(early, paused) })
	s.Pause()
	s.Pause()
	Attach(ctx, func(paused bool) { late = append(late, paused) })
	detach()
	s.Resume()
	assert.Equal(t, []bool{true}, early)
	assert.Equal(t, []bool{true, false}, late)
}

func TestTheStopwatchStandsDuringAPause(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var s Switch
		elapsed, plain := Stopwatch(With(t.Context(), &s)), Stopwatch(t.Context())
		time.Sleep(time.Second)
		s.Pause()
		time.Sleep(time.Minute)
		assert.Equal(t, time.Second, elapsed())
		s.Resume()
		time.Sleep(time.Second)
		assert.Equal(t, 2*time.Second, elapsed())
		assert.Equal(t, 62*time.Second, plain())
	})
}

func TestWaitHoldsItsCallerUntilTheResumeOrTheEndOfTheCall(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		assert.NoError(t, Wait(t.Context()))
		var s Switch
		ctx, cancel := context.WithTimeout(With(t.Context(), &s), time.Hour)
		defer cancel()
		began := time.Now()
		s.Pause()
		time.AfterFunc(time.Minute, s.Resume)
		assert.NoError(t, Wait(ctx))
		assert.Equal(t, time.Minute, time.Since(began))
		s.Pause()
		assert.ErrorIs(t, Wait(ctx), context.DeadlineExceeded)
	})
}
