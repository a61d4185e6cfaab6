package contractor

import (
	"math"

	"github.com/paysched/paysched/solver/internal/timing"
)

// prove runs branch and bound within the latest times hi, until the work reaches a limit. The
// goal must hand its schedules to the game's answers.
func (s *Solver) prove(goal timing.Goal, hi []int32, limit int64) timing.Outcome {
	g := s.game
	model := g.Modeller.Within(g.Costs.Lo, hi)
	if model == nil {
		return nothingShown
	}
	g.Modeller.AddRanks()
	if s.problem.Timetabled() && model.Size() > g.Tuning.Sizes.FinishFirst { // while the finish is open, every event has float
		model.Lead = g.End()
	}
	for {
		outcome := s.engine.Solve(model, goal, limit-g.Work)
		g.Work += outcome.Work
		if !outcome.Complete || !g.Answers.TiesNeedAnotherLook() {
			return outcome
		}
		g.Answers.ForgetPassedTies()
	}
}

// fullSize is the size of the model for the set in hand, if it is worth building.
func (s *Solver) fullSize() int {
	if !s.problem.branchable() {
		return math.MaxInt32
	}
	model := s.game.Modeller.Within(s.game.Costs.Lo, s.game.Costs.Hi)
	if model == nil {
		return math.MaxInt32
	}
	return model.Size()
}
