package risk

import "github.com/paysched/paysched/solver/internal/lanes"

// Outcomes holds the figures of each draw.
type Outcomes struct {
	Finish             []int32
	Client, Contractor []float64
	// Paid is all that the client pays, damages and bonus included, discounted at its
	// own rate. Received is the same at the contractor's.
	Paid, Received []float64
}

func newOutcomes(draws int) Outcomes {
	figures := func() []float64 { return make([]float64, draws) }
	return Outcomes{make([]int32, draws), figures(), figures(), figures(), figures()}
}

func (o Outcomes) first(draws int) Outcomes {
	return Outcomes{o.Finish[:draws], o.Client[:draws], o.Contractor[:draws], o.Paid[:draws], o.Received[:draws]}
}

// Value finds the NPVs of targets on a sample. If it is stopped it returns only the
// first draws, but always some.
func (g *Game) Value(targets Targets, sample Sample, threads int, stopped func() bool) Outcomes {
	outcomes := newOutcomes(sample.Draws)
	done := g.eachBlock(targets, sample, threads, stopped, func(b *block) func(first, count int) {
		return func(first, count int) { b.value(&outcomes, first, count) }
	})
	return outcomes.first(done)
}

// value enters the block's first lanes in the outcomes.
func (b *block) value(outcomes *Outcomes, first, count int) {
	t := b.tariff.through(b.latestFinish())
	var sums lanes.Sums
	for k := range b.work {
		b.addWork(&sums, t, &b.work[k])
	}
	for k := range b.gates {
		amount := b.gates[k].Amount
		lanes.AddPoints(&sums, t.points, &b.due[k], &lanes.Quad{received: amount, paid: amount})
	}
	for lane, finish := range b.finish()[:count] {
		total := b.atFinish(t, finish)
		for column, sum := range sums[lane] {
			total[column] += sum
		}
		draw := first + lane
		outcomes.Finish[draw] = finish
		outcomes.Client[draw] = total[returned] - total[paid]
		outcomes.Contractor[draw] = total[received] - total[spent]
		outcomes.Paid[draw] = total[paid]
		outcomes.Received[draw] = total[received]
	}
}

// shares says when in an activity its sums fall.
type shares struct{ atStart, atFinish, throughout lanes.Quad }

func (g *Game) costOf(w *work) (s shares) {
	if g.net.SpreadCosts {
		s.throughout[spent] = w.mode.Cost
	} else {
		s.atStart[spent] = w.mode.Cost * g.net.StartShare
		s.atFinish[spent] = w.mode.Cost * (1 - g.net.StartShare)
	}
	return s
}

// addWork adds an activity's cost and, unless amounts are fixed, what is paid for it.
func (b *block) addWork(sums *lanes.Sums, t *tariff, w *work) {
	net, start, finish := b.net, &b.times[w.tail], &b.times[w.head]
	s := b.costOf(w)
	switch earned := net.ProgressRatio() * w.value; {
	case net.Basis.Fixed() || earned == 0:
	case b.measuresWork():
		s.throughout[received], s.throughout[paid] = earned, earned
	case net.Basis.Valued():
		s.atFinish[received], s.atFinish[paid] = earned, earned
	default:
		lanes.AddPoints(sums, t.points, b.nextPayment(finish), &lanes.Quad{received: earned, paid: earned})
	}
	if s.atStart != (lanes.Quad{}) {
		lanes.AddPoints(sums, t.points, start, &s.atStart)
	}
	if s.atFinish != (lanes.Quad{}) {
		lanes.AddPoints(sums, t.points, finish, &s.atFinish)
	}
	if s.throughout != (lanes.Quad{}) {
		lanes.AddSpans(sums, t.totals, t.inverses, start, finish, &s.throughout)
	}
}

// nextPayment returns, in the scratch row, when value that is earned at some times falls due.
func (b *block) nextPayment(earned *lanes.Row) *lanes.Row {
	due := &b.scratch
	*due = *b.finish()
	for _, event := range b.payers {
		lanes.Catch(due, &b.times[event], earned)
	}
	return due
}
