package network

import (
	"cmp"
	"slices"
	"sort"
)

// WorkCurve is the value of the work done, over time, in one schedule.
type WorkCurve struct {
	bends []bend
}

// bend is a time at which work starts or ends. From there to the next, the value
// rises evenly.
type bend struct {
	time             int64
	value, perPeriod float64
}

// WorkDone counts work under way in proportion to time in precedence form. In arrow
// form an activity floats between its events, and counts once its end event occurs.
func (n *Network) WorkDone(s Schedule) WorkCurve {
	type change struct {
		time       int64
		jump, rate float64
		underWay   int
	}
	var changes []change
	for _, a := range n.Activities {
		start, finish := int64(s.Times[a.Tail]), int64(s.Times[a.Head])
		if n.Rigid && finish > start {
			rate := a.Value / float64(finish-start)
			changes = append(changes, change{time: start, rate: rate, underWay: 1}, change{time: finish, rate: -rate, underWay: -1})
		} else {
			changes = append(changes, change{time: finish, jump: a.Value})
		}
	}
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(a.time, b.time) })

	var running perPeriod
	bends := make([]bend, len(changes))
	last := bend{}
	for i, c := range changes {
		running.add(c.rate, c.underWay)
		last = bend{time: c.time, value: last.at(c.time) + c.jump, perPeriod: running.total()}
		bends[i] = last
	}
	return WorkCurve{bends}
}

func (b bend) at(t int64) float64 { return b.value + b.perPeriod*float64(t-b.time) }

// At is the value of the work done by a time.
func (c WorkCurve) At(t int64) float64 {
	after := sort.Search(len(c.bends), func(i int) bool { return c.bends[i].time > t })
	if after == 0 {
		return 0
	}
	return c.bends[after-1].at(t)
}

// Exposure is the most that has arrived from the client ahead of the work done, the
// advance included. The last payment never adds to it: all work is done by then, and
// damages and a bonus are no payment for work.
func (l *Ledger) Exposure() float64 {
	work := l.net.WorkDone(l.schedule)
	paid := l.Advance.Amount
	most := paid - work.At(0)
	for _, p := range l.Payments[:len(l.Payments)-1] {
		paid += p.Amount
		most = max(most, paid-work.At(l.net.Arrival(p)))
	}
	if most <= l.net.negligible() {
		return 0
	}
	return most
}
