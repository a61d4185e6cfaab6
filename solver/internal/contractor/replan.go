package contractor

import (
	"cmp"
	"math"
	"slices"

	"github.com/paysched/paysched/solver/internal/timing"
)

// replanPasses is about what replan costs, in passes over the whole model.
const replanPasses = 80

// replan is a kick that keeps all but one or two payments near their times, and
// replaces the rest by what the relaxation of the whole project suggests. That is
// slow, but it sees what no region holds, such as crashing far ahead in order to be
// paid later.
func (im *improver) replan() (first, last int32) {
	reach := 1 + im.widest/(10+im.random.Int32N(20))
	im.lo, im.hi = append(im.lo[:0], im.costs.Lo...), append(im.hi[:0], im.costs.Hi...)
	free := im.weightyPayments(1 + im.random.IntN(2))
	for _, event := range im.set {
		if v := im.varOf[event]; !slices.Contains(free, event) {
			im.lo[v], im.hi[v] = max(im.lo[v], im.centre[v]-reach), min(im.hi[v], im.centre[v]+reach)
		}
	}
	timing.Propagate(im.costs.Arcs, im.lo, im.hi)
	model, dive := im.modelFor(im.set, im.lo, im.hi), timing.Dive{Rounds: 10, Random: im.random}
	im.leave(func() { im.work += im.engine.Dive(model, everywhere{im.nearby}, dive, im.limit-im.work).Work })
	return 0, im.net.Deadline
}

// weightyPayments draws payment events of the best schedule, the likelier the more
// money waits, and the longer, between them and the next payment.
func (im *improver) weightyPayments(count int) []int32 {
	payments := im.net.PaymentsFor(im.set, im.answers.tied[0].schedule.Times)
	lots := make(map[int32]float64)
	for k, p := range payments[:len(im.set)] {
		next := payments[k+1]
		lots[p.Event] = math.Sqrt((p.Amount+next.Amount)*float64(next.Time-p.Time+1)) / im.random.ExpFloat64()
	}
	events := slices.SortedStableFunc(slices.Values(im.set), func(a, b int32) int { return cmp.Compare(lots[b], lots[a]) })
	return events[:min(count, len(events))]
}

// everywhere is the goal of nearby, for a model in plain times.
type everywhere struct{ *nearby }

func (e everywhere) Offer(times []int32) { e.consider(times) }
