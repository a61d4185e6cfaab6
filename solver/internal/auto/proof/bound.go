package proof

import (
	"math"
	"slices"

	"github.com/paysched/paysched/solver/internal/auto/pool"
	"github.com/paysched/paysched/solver/internal/auto/standings"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/tuning"
)

// This file applies the one inequality by which sets are ruled out. If the contractor
// is sure to get some NPV under a set, then its response gives it at least that, and so
//
//	client ≤ Welfare.ClientAtMost(that NPV).

// tooGenerous is a contractor NPV that leaves the client no more than the best leader
// does. A set under which the contractor is sure of as much is of no use, nor is any
// superset. The tolerance is added because a tie may go to a response that much lower.
//
// A frontier also wants the plans that are better for the contractor, so it has no such NPV.
func (p *Prover) tooGenerous(leaders standings.Leaders) float64 {
	if leaders.Frontier() || leaders.Best() == nil {
		return math.Inf(1)
	}
	return p.Welfare.ContractorAtMost(leaders.Best().Client+p.net.Margin()) + p.net.Tolerance
}

// tests describes the responses that would make a set a leader, given an NPV that the
// contractor is sure of under it. Each such response passes at least one of them.
func (p *Prover) tests(leaders standings.Leaders, sureOf float64) []contractor.Test {
	least := max(sureOf, p.net.Floor)
	if leaders.Best() == nil {
		return []contractor.Test{{Least: least}}
	}
	toBeat := func(contractor float64) float64 { return p.welfareToBeat(leaders, contractor) }
	tests := []contractor.Test{{Least: least, Welfare: p.Welfare, WelfareToBeat: toBeat}}
	if leaders.Frontier() { // a plan beyond its end is wanted whatever its welfare
		last := leaders.Plans[len(leaders.Plans)-1]
		tests = append(tests, contractor.Test{Least: max(least, last.Contractor+p.net.Margin())})
	}
	return tests
}

// welfareToBeat is what a plan must exceed to be wanted, if it gives the contractor at
// least the given NPV and, on a frontier, no more than the last leader does.
//
// A frontier is a staircase. A plan whose contractor NPV lies between those of two leaders
// must beat the second for the client, so its welfare exceeds that of the corner between them.
// The lowest corner that it can reach is the one to beat.
func (p *Prover) welfareToBeat(leaders standings.Leaders, atLeast float64) float64 {
	margin := p.net.Margin()
	if !leaders.Frontier() {
		return p.Welfare.Of(leaders.Best().Client+margin, atLeast)
	}
	lowest, above := math.Inf(1), atLeast
	for _, plan := range leaders.Plans {
		if plan.Contractor+margin >= atLeast {
			lowest = min(lowest, p.Welfare.Of(plan.Client+margin, above))
			above = max(above, plan.Contractor+margin)
		}
	}
	return lowest
}

// BoundClient works out the welfare, once, and reports the bound that follows.
func (p *Prover) BoundClient(efforts tuning.Efforts) {
	if !p.net.Basis.Chosen() {
		return
	}
	if p.Welfare == nil {
		solver := p.crew.Solver()
		p.Welfare = solver.Welfare(p.tuning.WelfareEffort)
		if !p.crew.Stopped() { // the contractor is sure of what it makes without any early payment
			unpaid := solver.Respond(nil, p.standings.Pool[0].Schedule, efforts.Screen, 0)
			p.standings.LearnSchedule(unpaid.Schedule)
		}
	}
	p.reportBound()
}

// reportBound bounds the client's NPV under all sets. Those that the proof has dealt with do
// not beat the best proven plan, and the welfare bounds the others.
func (p *Prover) reportBound() {
	bound := p.Welfare.ClientAtMost(max(p.sureOfInRest(), p.net.Floor) - p.net.Tolerance)
	if best := p.standings.Proven.Best(); best != nil {
		bound = max(bound, best.Client+p.net.Margin())
	}
	p.crew.Control.TightenBound(bound)
}

// sureOfInRest is an NPV that the contractor is sure of under every set that the proof has
// not dealt with. Such a set has k events, none before the walk's first, and gives at least
// what the most generous of them would alone. That is no less than the k-th lowest of all.
func (p *Prover) sureOfInRest() float64 {
	var values pool.Values
	values.Reset(p.standings.Pool, nil)
	k := p.net.Payments - 1
	if k == 0 {
		_, sureOf := values.Best()
		return sureOf
	}
	var alone []float64
	for _, event := range p.net.Payable {
		if p.position.Next == nil || event >= p.position.Next[0] {
			_, contractor := values.With(event, math.Inf(1))
			alone = append(alone, contractor)
		}
	}
	slices.Sort(alone)
	return alone[k-1]
}
