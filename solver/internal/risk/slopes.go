package risk

import (
	"math"
	"slices"

	"github.com/paysched/paysched/solver/internal/lanes"
)

// reach is how far from a payment for earned value, as a share of the response's length,
// work is still drawn towards it.
const reach = 0.02

// slopes finds how the contractor's NPV changes with each event's time, while the others
// stay. The times of its block are fine.
//
// Payments make that NPV a saw: work that ends a period after a valuation waits a month for
// its money. Slopes are therefore taken across a window, which starts as wide as a tooth,
// to find the trend, and then narrows, to place each activity on its tooth.
type slopes struct {
	b *block
	// byEvent is indexed by slot.
	byEvent []lanes.Slopes
	// perMoney scales sums of money into the range of a float32.
	perMoney float64
	// tooth is the width of the widest window.
	tooth float64

	window int32
	points []lanes.Quad
	// The tables hold slopes from each time to the next: of a tariff's spent and received
	// points, of its received totals, and of all that follows from the finish.
	spent, received, accrued, atFinish []float32
	// payments is scratch space for one draw.
	payments []payer
}

// payer is a payment for earned value in one draw.
type payer struct{ time, event int32 }

func newSlopes(b *block) *slopes {
	net := b.net
	money := net.Price + net.Damages + net.Bonus + net.Overhead + 1e-200
	for _, w := range b.work {
		money += w.mode.Cost
	}
	s := &slopes{b: b, byEvent: make([]lanes.Slopes, len(b.times)), perMoney: 1 / money, tooth: 1}
	finish := b.response.Finish()
	if net.Basis.Valued() {
		before, _ := slices.BinarySearch(net.Valuations, finish)
		s.tooth = float64(min(dueAt(net, finish), 2*finish)) / float64(before+1)
	} else if len(b.payers) > 0 {
		s.tooth = reach * float64(finish)
	}
	s.tooth = max(s.tooth, 1)
	return s
}

// slot is the event whose slope stands for this one. In precedence form an activity moves as one.
func (s *slopes) slot(event int32) int32 {
	if isFinish := event > 0 && event%2 == 0; isFinish && s.b.net.Rigid {
		return event - 1
	}
	return event
}

// find works out the slopes of the block's schedules. blur runs from 1, for the widest window, to 0.
func (s *slopes) find(blur float64) {
	b, net := s.b, s.b.net
	window := int32(math.Round(math.Pow(s.tooth, blur)))
	if finish := b.latestFinish(); window != s.window || int(finish) >= len(s.spent) {
		s.tabulate(window, min(finish+finish/2, Horizon))
	}
	clear(s.byEvent)
	lanes.AddPointSlopes(&s.byEvent[net.End()], s.atFinish, b.finish(), 1)
	for k := range b.work {
		w := &b.work[k]
		s.add(w.tail, s.spent, -w.mode.AtStart)
		s.add(w.head, s.spent, -w.mode.AtEnd)
		switch earned := net.ProgressRatio() * w.value; {
		case earned == 0:
		case b.measuresWork():
			lanes.AddSpanSlopes(&s.byEvent[w.tail], s.accrued, &b.times[w.tail], &b.times[w.head], float32(earned*s.perMoney))
		case net.Basis.Valued():
			s.add(w.head, s.received, earned)
		}
	}
	switch {
	case net.Basis.Fixed():
		s.addGates()
	case !net.Basis.Valued():
		for lane := range lanes.Width {
			s.addEarnedValue(lane)
		}
	}
}

func (s *slopes) add(event int32, table []float32, money float64) {
	if money != 0 {
		lanes.AddPointSlopes(&s.byEvent[s.slot(event)], table, &s.b.times[event], float32(money*s.perMoney))
	}
}

func (s *slopes) tabulate(window, through int32) {
	b := s.b
	last := min(through+window, Horizon)
	t := b.tariff.through(last)
	across := func(of func(time int32) float64) []float32 {
		table := make([]float32, through+2)
		for time := range through + 2 {
			from := min(max(time-(window-1)/2, 0), last-1)
			to := min(from+window, last)
			table[time] = float32((of(to) - of(from)) / float64(to-from))
		}
		return table
	}
	s.window, s.points = window, t.points
	s.spent = across(func(time int32) float64 { return t.points[time][spent] })[:through+1]
	s.received = across(func(time int32) float64 { return t.points[time][received] })
	// Only differences of this table count. Taking off a constant slope saves its digits.
	s.accrued = across(func(time int32) float64 { return t.totals[time][received] - float64(time)*t.points[0][received] })
	s.atFinish = across(func(time int32) float64 {
		sums := t.atFinish[time]
		return (sums[received] - sums[spent]) * s.perMoney
	})
}

// addGates hands each gate's slope to the event that it waits for longest.
func (s *slopes) addGates() {
	b := s.b
	var slope lanes.Slopes
	for k, gate := range slices.Backward(b.gates) {
		lanes.AddPointSlopes(&slope, s.received, &b.due[k], float32(gate.Amount*s.perMoney))
		for _, event := range gate.Events {
			lanes.Route(&s.byEvent[s.slot(event)], &slope, &b.times[event], &b.due[k], 0)
		}
		if !gate.chained { // otherwise what is left belongs to the gate before
			slope = lanes.Slopes{}
		}
	}
}

// addEarnedValue adds the slopes of the payments for earned value in one draw. Work that
// misses a payment by less than the window counts as partly in time for it.
func (s *slopes) addEarnedValue(lane int) {
	b, net := s.b, s.b.net
	payments := s.payments[:0]
	for _, event := range b.payers {
		payments = append(payments, payer{b.times[event][lane], event})
	}
	slices.SortFunc(payments, func(a, b payer) int { return int(a.time - b.time) })
	payments = append(payments, payer{b.finish()[lane], net.End()})
	s.payments = payments

	points := s.points
	next := 0
	for k := range b.work {
		w := &b.work[k]
		if w.value == 0 {
			continue
		}
		earned, finish := net.ProgressRatio()*w.value*s.perMoney, b.times[w.head][lane]
		for payments[next].time < finish {
			next++
		}
		for next > 0 && payments[next-1].time >= finish {
			next--
		}
		due := payments[next]
		s.byEvent[s.slot(due.event)][lane] += float32(float32(earned) * s.received[due.time/fine])
		if next > 0 && finish-payments[next-1].time <= s.window*fine {
			missed := payments[next-1]
			pull := float32(earned * (points[missed.time/fine][received] - points[due.time/fine][received]) / float64(s.window))
			s.byEvent[s.slot(w.head)][lane] -= pull
			s.byEvent[s.slot(missed.event)][lane] += pull
		}
	}
}
