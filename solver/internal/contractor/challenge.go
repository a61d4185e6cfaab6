package contractor

import (
	"math"

	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/solver/internal/contractor/game"
	"github.com/paysched/paysched/solver/internal/contractor/welfare"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/timing"
)

// Test describes the schedules that a Challenge looks for.
type Test struct {
	// Least is the contractor NPV that they reach.
	Least float64
	// WelfareToBeat gives the welfare that they exceed when the contractor gets at least the
	// given NPV. It never falls as that rises. Without a Welfare to bound it, it is
	// not used.
	WelfareToBeat func(contractor float64) float64
	Welfare       *welfare.Bound
}

// Challenge looks for the contractor's response only among the schedules that
// pass a test, which is much quicker than Respond. If complete, then the true
// response either fails the test or is worth what the plan returned is. The plan may
// be nil.
func (s *Solver) Challenge(set network.Set, test Test, effort int64) (plan *network.Plan, complete bool) {
	g, largest := s.game, s.problem.Tuning.Sizes.Exact
	g.Use(set, test.Least)
	hi := g.Costs.Hi
	var goal timing.Goal = g.Answers
	if test.Welfare != nil {
		passing := &welfareGoal{Answers: g.Answers, problem: g.Problem, test: test}
		hi = test.Welfare.LatestTimes(passing.toBeat())
		if hi == nil {
			return nil, true
		}
		goal = passing
	}
	switch {
	case s.problem.Polynomial():
		complete = s.closures.Solve(g.Costs.Lo, effort)
	case g.Size*len(set) <= largest || s.fullSize() <= largest:
		complete = s.prove(goal, hi, g.Work+effort).Complete
	}
	if g.Answers.Any() && g.Answers.Top >= test.Least-g.Net.Tolerance {
		plan = new(s.bestPlan())
	}
	return plan, complete
}

// welfareGoal is the usual goal, but leaves out the schedules with too little welfare.
type welfareGoal struct {
	*game.Answers
	problem *game.Problem
	test    Test
}

// toBeat rises as the search goes on: the response gives the contractor at least the cutoff,
// so it passes the test only with more welfare than this.
func (w *welfareGoal) toBeat() float64 { return w.test.WelfareToBeat(w.Cutoff()) }

func (w *welfareGoal) Narrow(_, hi []int32) {
	end := w.problem.End()
	hi[end] = min(hi[end], w.test.Welfare.LatestFinish(w.toBeat()))
}

func (w *welfareGoal) Settle(bound float64, lo, hi []int32) bool {
	if w.test.Welfare.Within(w.problem, lo, hi) <= w.toBeat() {
		return true
	}
	return w.Answers.Settle(bound, lo, hi)
}

// FloorOutOfReach tries to show that the contractor misses its floor under every payment set.
// One more payment never hurts it, so it is enough that it does when every payable event pays.
func (s *Solver) FloorOutOfReach(effort int64) bool {
	net := s.game.Net
	if !net.MeetsFloor(s.game.RoughBound) {
		return true
	}
	if math.IsInf(net.Floor, -1) || !s.problem.Provable() || net.Basis.Choice != basis.ChoosesEvents {
		return false
	}
	plan, complete := s.Challenge(net.Payable, Test{Least: net.Floor}, effort)
	return complete && plan == nil
}
