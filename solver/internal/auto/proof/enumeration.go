package proof

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/paysched/paysched/solver/internal/auto/crew"
	"github.com/paysched/paysched/solver/internal/auto/pool"
	"github.com/paysched/paysched/solver/internal/network"
)

// enumeration is one stretch of the prover's walk over all payment sets.
type enumeration struct {
	*Prover
	walk        *setWalk
	values      pool.Values
	work, quota float64
	// effort is the most that one response may take.
	effort int64
	// stuck says that a set could not be decided; the walk must come back to it.
	stuck atomic.Bool
}

// advance works until its total reaches a quota, and reports whether the walk is done.
func (e *enumeration) advance(quota float64) bool {
	e.quota = quota
	e.crew.Run(max(e.tuning.Depth, 4*e.crew.Size()), e.issue)
	return !e.stuck.Load() && e.walk.done()
}

func (e *enumeration) mayGoOn() bool {
	return !e.stuck.Load() && !e.walk.done() && e.work < e.quota && !e.crew.Stopped() && !e.closing()
}

func (e *enumeration) issue() (next crew.Task, starved bool) {
	for e.mayGoOn() {
		if e.walk.ready() {
			return e.issueBatch()
		}
		e.walk.deepen(e.keep)
	}
	return nil, false
}

func (e *enumeration) issueBatch() (next crew.Task, starved bool) {
	endings := e.walk.endings()
	wanted := min(e.tuning.BatchSize, 1+e.tuning.BatchEvents/len(e.net.Events), len(endings))
	count := e.crew.Control.Claim(wanted)
	if count == 0 {
		return nil, true
	}
	b := &batch{of: e, prefix: slices.Clone(e.walk.prefix), endings: endings[:count], pool: e.standings.Pool, leaders: e.standings.Proven}
	b.skipAnswered()
	e.walk.take(count)
	if !e.walk.done() {
		b.after = e.walk.next()
	}
	return b, false
}

// keep drops the events that, with a prefix and so with all that extends it, would give
// the contractor too much or make a stage too small. Whole sets are left to the workers.
func (e *enumeration) keep(prefix network.Set, events []int32) []int32 {
	if e.net.StagesTooSmall(prefix) {
		e.work += float64(64 * len(prefix))
		return nil
	}
	tooMuch := e.tooGenerous(e.standings.Proven)
	if math.IsInf(tooMuch, 1) || len(prefix) == e.walk.size-1 {
		return events
	}
	e.values.Reset(e.standings.Pool, prefix)
	e.work += float64(poolWork(e.standings.Pool, prefix, events))
	var kept []int32
	for _, event := range events {
		_, sureOf := e.values.With(event, tooMuch)
		if sureOf < tooMuch {
			kept = append(kept, event)
		}
	}
	return kept
}

// poolWork is that of valuing a pool under a prefix with each of some events.
func poolWork(p pool.Pool, prefix network.Set, events []int32) int64 {
	return int64(len(p) * (8*len(prefix) + len(events)))
}
