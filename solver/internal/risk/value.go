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
	sums := b.sums
	clear(sums[:])
	lanes.AddPoints(sums, t.atFinish, b.finish(), &lanes.Quad{1, 1, 1, 1})
	for k := range b.discounted {
		p := &b.discounted[k]
		if p.Start == p.Finish {
			lanes.AddPoints(sums, t.points, &b.times[p.Finish], &p.Sums)
		} else {
			lanes.AddSpans(sums, t.totals, t.inverses, &b.times[p.Start], &b.times[p.Finish], &p.Sums)
		}
	}
	b.addPayments(sums, t)
	for lane, finish := range b.finish()[:count] {
		total, draw := &sums[lane], first+lane
		outcomes.Finish[draw] = finish
		outcomes.Client[draw] = total[returned] - total[paid]
		outcomes.Contractor[draw] = total[received] - total[spent]
		outcomes.Paid[draw] = total[paid]
		outcomes.Received[draw] = total[received]
	}
}

// addPayments adds those that wait for events: fixed sums, and payments for earned value.
func (b *block) addPayments(sums *lanes.Sums, t *tariff) {
	pay := func(due *lanes.Row, amount float64) {
		lanes.AddPoints(sums, t.points, due, &lanes.Quad{received: amount, paid: amount})
	}
	for k := range b.gates {
		pay(&b.due[k], b.gates[k].Amount)
	}
	if b.net.Basis.Fixed() || b.net.Basis.Valued() {
		return
	}
	for k := range b.work {
		if w := &b.work[k]; w.value != 0 {
			pay(b.nextPayment(&b.times[w.head]), b.net.ProgressRatio()*w.value)
		}
	}
}

// nextPayment returns, in the scratch row, when value that is earned at some times falls due.
func (b *block) nextPayment(earned *lanes.Row) *lanes.Row {
	due := b.scratch
	*due = *b.finish()
	for _, event := range b.payers {
		lanes.Catch(due, &b.times[event], earned)
	}
	return due
}
