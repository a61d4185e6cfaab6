package verify

import (
	"slices"

	"github.com/paysched/paysched/solver/internal/auto/crew"
	"github.com/paysched/paysched/solver/internal/auto/standings"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/tuning"
)

// Verifier stands between a walk and the standings.
type Verifier struct {
	// Corrected hears of every response that it finds.
	Corrected func(*network.Plan)

	net       *network.Network
	tuning    *tuning.Verification
	crew      *crew.Crew
	standings *standings.Standings
	position  *standings.Position
	// contenders would lead, and wait for verification.
	contenders []*network.Plan
	// reserves are good plans that did not beat the leaders. They contend once those fall.
	reserves []*network.Plan
	// audited says that the annealer audits the plans that it hands in.
	audited bool
}

// New returns a verifier without contenders.
func New(problem *contractor.Problem, crew *crew.Crew, standings *standings.Standings) *Verifier {
	return &Verifier{
		Corrected: func(*network.Plan) {},
		net:       problem.Net,
		tuning:    &problem.Tuning.Verification,
		crew:      crew,
		standings: standings,
		position:  standings.Position,
		audited:   problem.Audited(),
	}
}

// Contenders returns the plans that wait for verification. The caller must not change them.
func (v *Verifier) Contenders() []*network.Plan { return v.contenders }

// HasWork reports whether any plan that leads or would lead is unproven.
func (v *Verifier) HasWork() bool { return len(v.contenders) > 0 || v.standings.BestIsDoubtful() }

// Enter takes in a walk's plan. If it would lead but is unproven, it waits as a contender,
// unless there is no plan yet: an unproven one is better than none.
func (v *Verifier) Enter(plan *network.Plan) { v.enter(plan, v.standings.Best() == nil) }

func (v *Verifier) enter(plan *network.Plan, verified bool) {
	s := v.standings
	wanted := s.Leaders.Wants(plan.Worth())
	s.Record(plan, verified)
	if wanted && (plan.Proven || verified) {
		v.position.Idle = 0
	} else if wanted {
		v.contenders = append(v.contenders, plan)
	}

	v.contenders = slices.DeleteFunc(v.contenders, func(other *network.Plan) bool {
		replaced := other != plan && slices.Equal(other.Set, plan.Set)
		return replaced || !s.Leaders.Wants(other.Worth())
	})
	if s.Leaders.Frontier() { // keeps the newest
		v.contenders = v.contenders[max(0, len(v.contenders)-v.tuning.MaxFrontierContenders):]
		return
	}
	slices.SortStableFunc(v.contenders, standings.ByClient)
	v.contenders = v.contenders[:min(len(v.contenders), v.tuning.MaxContenders)]
}

// Reserve keeps an unproven plan for the case that the leaders fall below it.
func (v *Verifier) Reserve(plan *network.Plan) {
	if !v.net.Accepts(plan) || v.standings.Leaders.Frontier() {
		return
	}
	v.reserves = append(v.reserves, plan)
	slices.SortStableFunc(v.reserves, standings.ByClient)
	v.reserves = v.reserves[:min(len(v.reserves), v.tuning.MaxReserves)]
}

// callReserves makes contenders of the reserves that would lead, unless they have had a
// better response since.
func (v *Verifier) callReserves() {
	s := v.standings
	for len(v.reserves) > 0 && s.Leaders.Wants(v.reserves[0].Worth()) {
		plan := v.reserves[0]
		v.reserves = v.reserves[1:]
		known, seen := s.Responses[plan.Set.Key()]
		if !seen || s.Leaders.Wants(known.Worth) {
			v.contenders = append(v.contenders, plan)
		}
	}
}
