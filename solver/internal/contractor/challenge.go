package contractor

import (
	"math"

	"github.com/paysched/paysched/solver/internal/network"
)

// Test describes the schedules that a Challenge looks for.
type Test struct {
	// Least is the contractor NPV that they reach.
	Least float64
	// Need gives the welfare, the sum of both NPVs, that they exceed when the
	// contractor gets at least the given NPV. It never falls as that rises. Without
	// a Welfare to bound it, it is not used.
	Need    func(contractor float64) float64
	Welfare *Welfare
}

// Challenge looks for the contractor's response only among the schedules that
// pass a test, which is much quicker than Respond. If complete, then the true
// response either fails the test or is the plan returned. The plan is unproven,
// and may be nil.
func (s *Solver) Challenge(set network.Set, test Test, effort int64) (plan *network.Plan, complete bool) {
	s.set = set
	s.answers.reset(test)
	hi := s.costs.Hi
	if test.Welfare != nil {
		if hi = test.Welfare.windows(test.Need(s.answers.Cutoff())); hi == nil {
			return nil, true
		}
	}
	if s.size*len(set) > exactSize && s.fullSize() > exactSize {
		return nil, false
	}
	complete = s.prove(hi, s.work+effort).Complete
	if len(s.answers.tied) > 0 && s.answers.top >= test.Least-s.net.Tolerance {
		plan = new(s.net.NewPlan(set, s.answers.tied[0].schedule))
	}
	return plan, complete
}

// FloorOutOfReach tries to show that the contractor misses its floor even when
// every payable event pays, and so under every payment set.
func (s *Solver) FloorOutOfReach(effort int64) bool {
	if !s.net.MeetsFloor(s.roughBound()) {
		return true
	}
	if math.IsInf(s.net.Floor, -1) || !s.Provable() {
		return false
	}
	plan, complete := s.Challenge(s.net.Payable, Test{Least: s.net.Floor}, effort)
	return complete && plan == nil
}
