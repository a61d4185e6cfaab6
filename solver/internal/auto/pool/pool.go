// Package pool holds recent schedules, and values them under any payment set in a step for
// each payment.
//
// Every schedule is open to the contractor under every set. So the best of the pool is an NPV
// that the contractor is sure of: a lower bound on its response, like the cuts of a
// value-function reformulation of a bilevel problem. The proof prunes by it, the tabu search
// ranks its moves by it, and every search for a response starts from it.
package pool

import (
	"slices"

	"github.com/paysched/paysched/solver/internal/network"
)

// Pool holds the newest schedule first. It is never changed in place, so tasks can share it.
type Pool []*Entry

// Entry is a schedule's outline, with what the contractor's side of it comes to.
type Entry struct {
	*network.Outline
	points []point // by event
	// curve holds the points of evenly spaced times, from 0 to the finish.
	curve [curvePoints + 1]point
}

const curvePoints = 64

// point is what a payment at an event would find.
type point struct {
	// due is what has become payable by then.
	due float64
	// early is the discount factor then, less the one at the end.
	early float64
}

// before orders payments. Stages that fall due together may still differ in what is due.
func (p point) before(other point) bool { return p.early > other.early || p.due < other.due }

// NewEntry keeps a feasible schedule without copying it.
func NewEntry(net *network.Network, schedule network.Schedule) *Entry {
	contractor := &net.Contractor
	finish := int(schedule.Finish())
	atEnd := contractor.Discount[finish]
	e := &Entry{Outline: net.NewOutline(schedule), points: make([]point, len(schedule.Times))}
	for event, offer := range e.Offers {
		p := point{due: contractor.PerValue * offer.Earned, early: contractor.Discount[offer.Time] - atEnd}
		e.points[event] = p
		next := &e.curve[e.curveFrom(offer.Time)]
		next.due = max(next.due, p.due)
	}
	due := e.curve[0].due
	for i := range e.curve {
		due = max(due, e.curve[i].due)
		e.curve[i] = point{due: due, early: contractor.Discount[i*finish/curvePoints] - atEnd}
	}
	return e
}

// curveFrom is the first point of the curve that is not before a time.
func (e *Entry) curveFrom(time int32) int {
	finish := int(max(1, e.Schedule.Finish()))
	return (int(time)*curvePoints + finish - 1) / finish
}

// curveUntil is the last point of the curve that is not after a time.
func (e *Entry) curveUntil(time int32) int {
	finish := int(max(1, e.Schedule.Finish()))
	return min(curvePoints, int(time)*curvePoints/finish)
}

// Due is what has become payable by an event.
func (e *Entry) Due(event int32) float64 { return e.points[event].due }

// With returns the pool with one more schedule, if that is new. It keeps the fewer the larger
// they are, and drops the oldest.
func (p Pool) With(e *Entry) Pool {
	known := slices.ContainsFunc(p, func(old *Entry) bool {
		return old.Unpaid.Contractor == e.Unpaid.Contractor && slices.Equal(old.Schedule.Times, e.Schedule.Times)
	})
	if known {
		return p
	}
	const fewest, most, eventsInAll = 16, 128, 8192
	size := min(max(eventsInAll/len(e.points), fewest), most)
	return append(Pool{e}, p[:min(len(p), size-1)]...)
}
