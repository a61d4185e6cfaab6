package game

import (
	"math"
	"slices"

	"github.com/paysched/paysched/internal/basis"
)

// This file holds the bounds that need no search. Each relies on money being 0 or
// more and on discount factors that never rise, and none on how the two rates compare.

// LeastCost bounds from below the activities' present cost within windows. Costs has no
// positive weight, so the latest times are the cheapest. Each activity then takes the cheapest
// mode that fits its own windows, whatever the others take.
func (p *Problem) LeastCost(lo, hi []int32) float64 {
	gain := 0.0
	for v, weight := range p.Costs.Weights {
		gain += weight * p.Discount[hi[v]]
	}
	for i := range p.Costs.Arcs {
		a := &p.Costs.Arcs[i]
		if len(a.Choices) == 1 { // its whole cost is in the weights
			continue
		}
		longest, shortest := hi[a.Head]-lo[a.Tail], lo[a.Head]-hi[a.Tail]
		best := math.Inf(-1)
		for k := range a.Choices {
			if c := &a.Choices[k]; c.Lag <= longest && (!a.Exact || c.Lag >= shortest) {
				best = max(best, c.Worth(p.Discount, hi[a.Tail], hi[a.Head]))
			}
		}
		gain += best
	}
	return -gain
}

// clientWithin bounds from above the client's NPV within windows: it takes the best
// finish, and every payment as late as it can fall.
func (g *Game) clientWithin(lo, hi []int32) float64 {
	var paid float64
	switch {
	case g.Net.Basis.Valued():
		paid = g.leastPaidAtValuations(lo, hi)
	case g.Net.Basis.Fixed():
		paid = g.leastPaidAtGates(hi)
	default:
		paid = g.leastPaidAtEvents(lo, hi)
	}
	return slices.Max(g.Net.Client.AtFinish[lo[g.End()]:hi[g.End()]+1]) - paid
}

// leastPaidAtValuations lets each activity finish last, in the fewest periods that fit: its
// value then accrues as late as it can.
func (g *Game) leastPaidAtValuations(lo, hi []int32) (paid float64) {
	net := g.Net
	for i := range net.Activities {
		a := &net.Activities[i]
		finish := hi[g.VarOf[a.Head]]
		shortest := lo[g.VarOf[a.Head]] - hi[g.VarOf[a.Tail]] + g.lead[a.Tail]
		periods := net.Deadline
		for _, q := range g.Modes[i] {
			if mode := a.Modes[q]; !net.Rigid || mode.Duration >= shortest {
				periods = min(periods, net.Accrual(mode))
			}
		}
		paid += a.Value * net.Client.Valuation(finish, min(periods, finish))
	}
	return paid
}

func (g *Game) leastPaidAtGates(hi []int32) float64 {
	client, end := &g.Net.Client, g.End()
	paid := g.Net.AfterGates(g.Valuer.Gates) * client.Discount[hi[end]]
	latest := g.WithGates(slices.Clone(hi[:end+1]))
	for k, t := range latest[end+1:] {
		paid += g.Valuer.Gates[k].Amount * client.Discount[t]
	}
	return paid * client.Delayed
}

// leastPaidAtEvents pays for each value by the latest time of any payment that is sure to cover it.
func (g *Game) leastPaidAtEvents(lo, hi []int32) (paid float64) {
	client := &g.Net.Client
	for _, e := range g.Values {
		latest := hi[g.End()]
		for _, payer := range g.Payers {
			if payer == e.Variable || lo[payer] >= hi[e.Variable] || g.Order.Least(e.Variable, payer) >= 0 {
				latest = min(latest, hi[payer])
			}
		}
		paid += client.PerValue * e.Value * client.Discount[latest]
	}
	return paid
}

// findRoughBound bounds from above the contractor's NPV under every payment set. It lets
// each activity be paid for as soon as its basis could, and pay its least cost, and
// puts each event at whichever end of its window suits the balance.
func (p *Problem) findRoughBound() float64 {
	net, contractor := p.Net, &p.Net.Contractor
	balance := make([]float64, len(net.Events))
	for i, a := range net.Activities {
		cheapest := math.Inf(1)
		for _, q := range p.Modes[i] { // as at its finish, from the latest start
			mode := a.Modes[q]
			cheapest = min(cheapest, mode.AtStart/p.Discount[mode.Duration]+mode.AtEnd)
		}
		balance[a.Head] -= cheapest
		switch net.Basis.Amount {
		case basis.AsDrafted: // the milestones pay, below
		case basis.ByMeasuredWork:
			balance[a.Tail] += contractor.PerValue * a.Value
		default:
			balance[a.Head] += contractor.PerValue * a.Value
		}
	}
	for _, m := range net.Milestones { // none falls due before any one of its events
		balance[slices.Max(m.Events)] += contractor.Delayed * m.Amount
	}
	earliest, latest := p.Window(net.End())
	bound := slices.Max(contractor.AtFinish[earliest : latest+1])
	for event, sum := range balance {
		earliest, latest = p.Window(int32(event))
		bound += max(sum*p.Discount[earliest], sum*p.Discount[latest])
	}
	return bound
}
