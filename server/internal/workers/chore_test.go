package workers

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/paysched/paysched/internal/pause"
)

// toil works until its context ends, and counts its steps.
func toil(steps *int) func(context.Context) error {
	return func(ctx context.Context) error {
		for pause.Wait(ctx) == nil {
			time.Sleep(time.Millisecond)
			*steps++
		}
		return ctx.Err()
	}
}

func TestOwnersShareAWorkerEvenlyHoweverManyChoresEachHas(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := NewPool(1, time.Hour)
		ctx, hangUp := context.WithTimeout(t.Context(), 10*time.Second)
		defer hangUp()
		anas := make([]int, 2*mostResidents)
		for i := range anas {
			go func() { _ = pool.Do(ctx, "ana", toil(&anas[i])) }()
		}
		var bens int
		require.ErrorIs(t, pool.Do(ctx, "ben", toil(&bens)), context.DeadlineExceeded)
		assert.InDelta(t, 5000, bens, 500)

		time.Sleep(time.Second)
		synctest.Wait()
		assert.Empty(t, pool.places, "they stop with their calls")
	})
}

func TestAChoreAndASearchTakeWholeTurns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := NewPool(1, time.Second)
		var steps int
		go func() { _ = pool.Do(t.Context(), "ana", toil(&steps)) }()
		synctest.Wait()
		began := time.Now()
		search := pool.Apply(Search{Owner: "ben"})
		<-search.Granted()
		assert.InDelta(t, time.Second, time.Since(began), float64(choreTurn))
		time.Sleep(time.Second)
		assert.True(t, search.Demand().Worker)
		search.Leave()
		t.Cleanup(func() { time.Sleep(time.Second) })
	})
}
