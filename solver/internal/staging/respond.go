package staging

import (
	"slices"

	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/network"
)

const (
	// firstEffort is for a response that may well be thrown away, and leaderEffort for one
	// that would lead. With one mode an activity, a response is proven whatever the effort.
	firstEffort  = 2e7
	leaderEffort = 2e8
)

// respond finds the contractor's response to some stages, from a feasible schedule.
func respond(net *network.Network, stages []network.Stage, start network.Schedule, effort int64, seed uint64, stopped func() bool) *network.Plan {
	problem := contractor.NewProblem(net.WithStages(stages))
	plan := problem.NewSolver(stopped).Respond(nil, start, effort, seed)
	plan.Stages = stages
	return &plan
}

// Respond finds the response to a layout. The plan's stages are in its own time order, and
// name nothing that changes neither their amount nor their time in it.
func (g *Guess) Respond(layout *Layout, stopped func() bool) *network.Plan {
	plan := respond(g.net, layout.Stages(), g.Known, firstEffort, 0, stopped)
	// Each turn drops a name or changes the order, and the contractor then answers anew. It
	// nearly always keeps its schedule, so one turn is enough.
	const mostTurns = 6
	for range mostTurns {
		tidied := g.catalogue.layoutOf(g.catalogue.completions(plan.Schedule), plan.Stages)
		if !tidied.settle() || stopped() {
			break
		}
		tidied.prune()
		stages := tidied.Stages()
		if slices.EqualFunc(stages, plan.Stages, network.Stage.Equal) {
			break
		}
		plan = respond(g.net, stages, plan.Schedule, firstEffort, 0, stopped)
	}
	return plan
}
