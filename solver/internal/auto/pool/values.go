package pool

import (
	"math"
	"slices"

	"github.com/paysched/paysched/solver/internal/network"
)

// Values holds the contractor's NPV of a pool's schedules under a payment set, and finds it
// under that set with any one more event. It serves one goroutine, and keeps its memory for reuse.
type Values struct {
	pool Pool
	// points holds width entries for each schedule: its payments in time order,
	// then the end.
	points []point
	width  int
	values []float64
	// lead is the schedule that last settled a question, and is asked first.
	lead int
}

// Reset values a pool under a set.
func (v *Values) Reset(p Pool, set network.Set) {
	v.pool = v.pool[:0]
	v.points = v.points[:0]
	v.values = v.values[:0]
	v.width = len(set) + 1
	v.lead = 0
	for _, e := range p {
		v.Add(e, set)
	}
}

// Add takes in one more schedule, under the set of the last Reset.
func (v *Values) Add(e *Entry, set network.Set) {
	first := len(v.points)
	for _, event := range set {
		v.points = append(v.points, e.points[event])
	}
	slices.SortFunc(v.points[first:], func(a, b point) int {
		if a.before(b) {
			return -1
		}
		return 1
	})
	value, paid := e.Unpaid.Contractor, 0.0
	for _, p := range v.points[first:] {
		value += (p.due - paid) * p.early
		paid = p.due
	}
	v.pool = append(v.pool, e)
	v.points = append(v.points, point{})
	v.values = append(v.values, value)
}

// Best returns the contractor's best schedule under the set itself, with its NPV.
func (v *Values) Best() (*Entry, float64) {
	i := slices.Index(v.values, slices.Max(v.values))
	return v.pool[i], v.values[i]
}

// With returns the contractor's best schedule when an event is added, or the first
// one found that gives the contractor too much.
func (v *Values) With(event int32, tooMuch float64) (*Entry, float64) {
	best, top := 0, math.Inf(-1)
	for step := range v.pool {
		i := v.lead + step
		if i >= len(v.pool) {
			i -= len(v.pool)
		}
		value := v.values[i] + v.gain(i, v.pool[i].points[event])
		if value <= top {
			continue
		}
		best, top = i, value
		if top >= tooMuch {
			v.lead = i
			break
		}
	}
	return v.pool[best], top
}

// gain is what one more payment adds to a schedule's value: what has become due since the
// payment before it no longer waits for the one after. That is never negative.
func (v *Values) gain(schedule int, added point) float64 {
	points := v.points[schedule*v.width:][:v.width]
	paid := 0.0
	for len(points) > 1 && points[0].before(added) {
		paid = points[0].due
		points = points[1:]
	}
	return (added.due - paid) * (added.early - points[0].early)
}

// Shifts guesses what the contractor makes of one more payment if it moves that event to the
// best time in its window. The pool alone underrates events with float. It is no bound.
type Shifts struct {
	// Entry is the schedule that the guesses are made on.
	Entry *Entry
	base  float64
	gains [curvePoints + 1]float64
}

// Shifts returns the guesses for the best schedule under the set.
func (v *Values) Shifts() Shifts {
	var s Shifts
	s.Entry, s.base = v.Best()
	index := slices.Index(v.pool, s.Entry)
	for i, p := range s.Entry.curve {
		s.gains[i] = v.gain(index, p)
	}
	return s
}

// Value is the contractor's NPV if it keeps a share, the yield, of the best gain in a window.
func (s *Shifts) Value(earliest, latest int32, yield float64) float64 {
	first, last := s.Entry.curveFrom(earliest), s.Entry.curveUntil(latest)
	if first > last {
		return s.base
	}
	return s.base + yield*slices.Max(s.gains[first:last+1])
}
