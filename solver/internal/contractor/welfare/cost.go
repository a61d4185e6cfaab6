package welfare

import (
	"math"

	"github.com/paysched/paysched/solver/internal/contractor/game"
	"github.com/paysched/paysched/solver/internal/timing"
)

// boundCost bounds from below the activities' present cost within a model's windows.
func boundCost(g *game.Game, engine *timing.Solver, model *timing.Model, effort int64) float64 {
	rough := g.LeastCost(model.Lo, model.Hi)
	if g.OneMode() || int64(model.Size())*4 > effort || g.Stopped() {
		return rough
	}
	goal := &cheapest{game: g, cost: math.Inf(1), rough: rough}
	goal.Offer(model.Hi)
	outcome := engine.Solve(model, goal, effort)
	g.Work += outcome.Work
	// What the search has explored lies below its cutoff, and the rest below its bound.
	return max(rough, -max(outcome.Bound, goal.Cutoff()))
}

// cheapest is the goal of a search for the least present cost, which it maximises negated.
type cheapest struct {
	game        *game.Game
	cost, rough float64
}

func (c *cheapest) Offer(times []int32) {
	feasible := c.game.Schedule(times, c.game.Trial)
	if feasible {
		c.cost = min(c.cost, c.game.Net.PresentCost(c.game.Trial))
	}
}

func (c *cheapest) Cutoff() float64 { return -c.cost + game.SlackShare*c.game.Net.Tolerance }

func (c *cheapest) Narrow(_, _ []int32) {}

// Settle ends the search once a schedule has reached the rough bound.
func (c *cheapest) Settle(float64, []int32, []int32) bool { return -c.rough < c.Cutoff() }
