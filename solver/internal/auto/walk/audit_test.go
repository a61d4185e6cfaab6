package walk

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/paysched/paysched/internal/generate"
	"github.com/paysched/paysched/solver/internal/auto/standings"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/network"
)

func TestAnAuditUndoesATripThatOnlyUnderratesTheContractor(t *testing.T) {
	t.Parallel()
	instance, err := generate.Project{Activities: 24, Modes: 1, Payments: 6, Periods: 90, Seed: 1}.Instance()
	require.NoError(t, err)
	never, random := func() bool { return false }, rand.New(rand.NewPCG(1, 2))
	net := network.Build(instance, &network.Violations{})
	problem := contractor.NewProblem(net)
	solver := problem.NewSolver(never)
	unpaid := solver.Respond(nil, net.FindFastest(never).Schedule, 1e9, 0).Schedule

	var plans []*network.Plan
	for range 12 {
		var set network.Set
		for _, i := range random.Perm(len(net.Payable))[:net.Payments-1] {
			set = set.With(net.Payable[i])
		}
		plans = append(plans, new(solver.Respond(set, unpaid, 1e9, 0)))
	}
	slices.SortFunc(plans, standings.ByClient)
	best, middling, worst := plans[0], plans[8], plans[11]
	flattering := net.NewPlan(worst.Set, unpaid)
	require.Greater(t, flattering.Client, middling.Client)

	for _, trip := range []struct{ end, anchorAfter *network.Plan }{{&flattering, middling}, {best, best}} {
		c := newChain(problem, random, never)
		c.aim = newAim(net, &problem.Tuning.Penalties, 0)
		c.anchor = middling
		c.moveTo(trip.end)
		plan := c.audit(solver, standings.NewLeaders(net, 0).With(middling), 0, 4e6)
		require.Equal(t, trip.anchorAfter.Set, c.anchor.Set)
		require.Same(t, c.anchor, c.current)
		require.Equal(t, trip.end == best, plan != nil)
	}
}
