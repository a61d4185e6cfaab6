package workers

import (
	"context"
	"sync"
	"time"

	"github.com/paysched/paysched/internal/pause"
)

// choreTurn is how long a chore works before it gives way to another. A pause costs it
// nothing, and the other may be tiny.
const choreTurn = 40 * time.Millisecond

// Do runs a chore, such as an import, in turns with the searches. work must wait at its
// context's pause switch now and then.
func (p *Pool) Do(ctx context.Context, owner string, work func(context.Context) error) error {
	place := p.Apply(Search{Owner: owner, chore: true})
	defer place.Leave()
	select {
	case <-place.Granted():
	case <-ctx.Done():
		return ctx.Err()
	}
	var turns pause.Switch
	var keeper sync.WaitGroup
	defer keeper.Wait()
	ctx, done := context.WithCancel(pause.With(ctx, &turns))
	defer done()
	keeper.Go(func() { place.takeTurns(ctx, &turns) })
	return work(ctx)
}

func (p *Place) takeTurns(ctx context.Context, turns *pause.Switch) {
	poll := time.NewTicker(choreTurn / 2)
	defer poll.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-p.Granted():
			turns.Resume()
		case <-poll.C:
			if p.Demand().Worker {
				turns.Pause()
				p.GiveWay()
			}
		}
	}
}
