package contractor

import (
	"cmp"
	"math"
	"slices"

	"github.com/paysched/paysched/solver/internal/timing"
)

// A kick takes the improver out of a local optimum, for better or worse, and
// returns the span of time that it has touched.

// pushPayment forces a payment to a random time, pushes others out of its way,
// and lets its surroundings adapt before it may move again.
func (im *improver) pushPayment() (first, last int32) {
	float := func(v int32) int32 { return im.costs.Hi[v] - im.costs.Lo[v] }
	payer := im.end()
	for range 2 { // the more float, the likelier
		if k := im.random.IntN(len(im.set) + 1); k < len(im.set) && float(im.varOf[im.set[k]]) > float(payer) {
			payer = im.varOf[im.set[k]]
		}
	}
	was, target := im.centre[payer], im.costs.Lo[payer]+im.random.Int32N(float(payer)+1)

	lo, hi := append(im.lo[:0], im.costs.Lo...), append(im.hi[:0], im.costs.Hi...)
	pushed := hi
	if target > was {
		pushed = lo
	}
	copy(pushed, im.centre)
	if end := im.end(); payer != end {
		lo[end], hi[end] = im.centre[end], im.centre[end]
	}
	sameModes := make([]timing.Arc, len(im.costs.Arcs))
	for i, a := range im.costs.Arcs {
		a.Choices = a.Choices[a.Fitting(im.centre):][:1]
		sameModes[i] = a
	}
	timing.Propagate(sameModes, lo, hi)
	target = min(max(target, lo[payer]), hi[payer])
	lo[payer], hi[payer] = target, target
	timing.Propagate(sameModes, lo, hi)
	im.work += int64(16 * len(sameModes))
	im.leave(func() { im.consider(pushed) })

	first, last = min(was, target)-im.widest/8, max(was, target)+im.widest/8
	im.sweep(first, last, move{radius: coarseRadius, pinned: []int32{payer}})
	im.sweep(first, last, move{stride: 1, radius: fineRadius, pinned: []int32{payer}})
	return first, last
}

// redrawRegion replaces a large region by what a coarse relaxation of it suggests.
func (im *improver) redrawRegion() (first, last int32) {
	const radius = 16
	sorted := im.sortTimes()
	size, middle := 2*im.region+im.random.IntN(3*im.region), im.random.IntN(len(sorted))
	mv := move{first: sorted[max(0, middle-size/2)], last: sorted[min(len(sorted)-1, middle+size/2)], radius: radius}
	mv.stride, mv.shift = 1+im.widest/radius/(2+im.random.Int32N(4)), im.random.IntN(3) == 0
	model := im.build(mv)
	im.leave(func() {
		im.work += im.engine.Dive(model, im.nearby, timing.Dive{Rounds: 6, Random: im.random}, im.limit-im.work).Work
	})
	return mv.first, mv.last
}

// replanPasses is about what replan costs, in passes over the whole model.
const replanPasses = 80

// replan keeps all but one or two payments near their times, and replaces the rest
// by what the relaxation of the whole project suggests. That is slow, but it sees
// what no region holds, such as crashing far ahead in order to be paid later.
func (im *improver) replan() (first, last int32) {
	free := im.weightyPayments(1 + im.random.IntN(2))
	reach := 1 + im.widest/(10+im.random.Int32N(20))
	im.lo, im.hi = append(im.lo[:0], im.costs.Lo...), append(im.hi[:0], im.costs.Hi...)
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

// leave accepts the best schedule that search comes up with, however poor.
func (im *improver) leave(search func()) {
	value := im.value
	im.value = math.Inf(-1)
	if search(); math.IsInf(im.value, -1) {
		im.value = value
	}
}
