package contractor

import (
	"github.com/paysched/paysched/solver/internal/network"
)

// Respond searches until it has proven the response to a set, or is stopped.
func (p *Problem) Respond(set network.Set, start network.Schedule, threads int, stopped func() bool) network.Plan {
	s := p.NewSolver(stopped)
	plan := s.Respond(set, start, 1e8)
	for effort := int64(4e9); !plan.Proven && !stopped(); effort = min(4*effort, 1<<60) {
		bound := plan.Bound
		plan = s.Respond(set, plan.Schedule, effort)
		plan.Bound = min(plan.Bound, bound)
	}
	return plan
}
