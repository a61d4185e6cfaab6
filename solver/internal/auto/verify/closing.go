package verify

import (
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/auto/pool"
	"github.com/paysched/paysched/solver/internal/auto/standings"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/tuning"
)

// Closing reports whether the time that is left belongs to the verifier.
func (v *Verifier) Closing() bool {
	share := v.tuning.ClosingShare
	if v.standings.Leaders.Frontier() { // its first plan is what a solve would give
		share = v.tuning.LastShare
	}
	return v.HasWork() && v.crew.Control.TimeLeft() < share
}

// inLastShare reports whether the time that is left belongs to the best plan alone.
func (v *Verifier) inLastShare() bool { return v.crew.Control.TimeLeft() < v.tuning.LastShare }

// Close deepens the best plan until it is proven, or time runs out or is extended.
func (v *Verifier) Close(efforts tuning.Efforts) {
	s := v.standings
	leastEffort := v.tuning.Escalation * efforts.Screen
	effort := leastEffort
	// spare holds the plans that were set aside, for the case that the best one falls.
	var spare []*network.Plan
	for v.Closing() && !v.crew.Stopped() {
		v.crew.Control.SetPhase(pb.Phase_PHASE_VERIFY)
		v.Race(efforts.Screen, leastEffort, func(int) bool { return v.inLastShare() })
		if v.inLastShare() {
			spare = append(spare, v.contenders...)
			v.contenders = nil
		}
		before := s.Best()
		if s.BestIsDoubtful() {
			if v.inLastShare() && !s.Leaders.Frontier() { // a small correction should not bring in a less tried plan
				spare = append(s.DropDoubtful(before), spare...)
			}
			v.deepenPlan(before, effort, true)
		}
		spare = v.fallBack(spare)
		if after := s.Best(); after != nil && before != nil && after.Client == before.Client {
			effort *= 4 // nothing moves, so a proof may be within reach
		} else {
			effort = leastEffort
		}
	}
}

// fallBack makes a leader of the best spare plan or reserve that no known schedule brings down,
// and returns the others. It does so if the best plan is gone, or lies far below an audited one
// that there is still time to try.
func (v *Verifier) fallBack(spare []*network.Plan) []*network.Plan {
	s := v.standings
	timeToTry := v.crew.Control.TimeLeft() > v.tuning.FallBackShare && !v.crew.Stopped()
	mayReplace := v.audited && timeToTry && !s.Leaders.Frontier()
	needed := func(plan *network.Plan) bool {
		best := s.Best()
		if best == nil {
			return true
		}
		return mayReplace && plan.Client > best.Client+v.tuning.FarFall*tuning.Stake(v.net, best.Schedule)
	}
	if s.Best() == nil || v.inLastShare() {
		spare = append(spare, v.reserves...)
		v.reserves = nil
	}
	slices.SortStableFunc(spare, standings.ByClient)
	for len(spare) > 0 && needed(spare[0]) {
		plan := v.correctedByPool(spare[0])
		spare = spare[1:]
		known, seen := s.Responses[plan.Set.Key()]
		outdated := seen && known.Contractor > plan.Contractor+v.net.Margin()
		if needed(plan) && !outdated {
			s.Record(new(*plan), true) // a copy, as it may have been announced and must stay as it was
		}
	}
	return spare
}

// correctedByPool returns a plan with the pool's best response, if that is better than its own.
func (v *Verifier) correctedByPool(plan *network.Plan) *network.Plan {
	var values pool.Values
	values.Reset(v.standings.Pool, plan.Set)
	better, contractor := values.Best()
	if contractor > plan.Contractor+v.net.Margin() {
		return v.standings.Rescheduled(plan, better.Schedule)
	}
	return plan
}
