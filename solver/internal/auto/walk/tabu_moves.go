package walk

import (
	"math"

	"github.com/paysched/paysched/solver/internal/auto/pool"
	"github.com/paysched/paysched/solver/internal/network"
)

// This file picks the sets worth a response, by the pool alone.

// propose returns a set that has had no response yet, or nil if it finds none.
func (t *Tabu) propose() network.Set {
	from := t.current()
	if t.isNew(from) {
		return from
	}
	for tries := 0; tries < 2*t.tuning.Tenure && !t.crew.Stopped(); tries++ {
		set, _ := t.bestSwap(from)
		if set != nil {
			return t.descend(set)
		}
		from = t.randomSwap(from)
		if t.isNew(from) {
			return from
		}
	}
	return nil
}

// descend makes further swaps in half of the cases, while each seems better than the last.
func (t *Tabu) descend(set network.Set) network.Set {
	swaps := 0
	further := t.random.IntN(2) == 0
	if further {
		swaps = t.random.IntN(min(t.tuning.MaxSwaps, len(set)))
	}
	reached := math.Inf(-1)
	for ; swaps > 0 && !t.crew.Stopped(); swaps-- {
		next, score := t.bestSwap(set)
		if next == nil || score <= reached {
			break
		}
		set, reached = next, score
	}
	return set
}

func (t *Tabu) isNew(set network.Set) bool {
	key := set.Key()
	_, seen := t.standings.Responses[key]
	return !seen && !t.pending[key]
}

// estimate takes what the contractor gains by early payment to be the client's loss.
func (t *Tabu) estimate(schedule *pool.Entry, contractor float64) float64 {
	gain := contractor - schedule.Unpaid.Contractor
	return t.aim.score(network.Worth{Client: schedule.Unpaid.Client - gain, Contractor: contractor})
}

// bestSwap returns the new neighbour with the best estimate. A tabu move passes
// if it promises more than the walk has reached.
func (t *Tabu) bestSwap(set network.Set) (best network.Set, top float64) {
	top = math.Inf(-1)
	entrants := min(t.tuning.MaxEntering, len(t.net.Payable))
	for _, leaving := range t.sample(set, t.tuning.MaxLeaving) {
		if t.crew.Stopped() {
			break
		}
		rest := set.Without(leaving)
		t.values.Reset(t.standings.Pool, rest)
		shifts := t.values.Shifts()
		for _, entering := range t.sample(t.net.Payable, entrants) {
			schedule, contractor := t.values.With(entering, math.Inf(1))
			earliest, latest := t.problem.Window(entering)
			if shifted := shifts.Value(earliest, latest, t.tuning.ShiftYield); shifted > contractor {
				schedule, contractor = shifts.Entry, shifted
			}
			score := t.estimate(schedule, contractor)
			frozen := max(t.frozenUntil[leaving], t.frozenUntil[entering]) > t.position.Moves
			if score <= top || (frozen && score <= t.walkBest) || set.Has(entering) {
				continue
			}
			if next := rest.With(entering); t.isNew(next) {
				best, top = next, score
			}
		}
		t.position.Work += float64(len(t.standings.Pool) * (len(set) + entrants) * (4 + len(set)/8))
	}
	return best, top
}

// sample returns all events, or as many as most, drawn at random.
func (t *Tabu) sample(events []int32, most int) []int32 {
	if len(events) <= most {
		return events
	}
	drawn := make([]int32, most)
	for i := range drawn {
		drawn[i] = events[t.random.IntN(len(events))]
	}
	return drawn
}

func (t *Tabu) randomSwap(set network.Set) network.Set {
	payable := t.net.Payable
	if len(set) == 0 || len(set) == len(payable) {
		return set
	}
	entering := t.random.IntN(len(payable))
	for set.Has(payable[entering]) {
		entering = (entering + 1) % len(payable)
	}
	leaving := set[t.random.IntN(len(set))]
	return set.Without(leaving).With(payable[entering])
}
