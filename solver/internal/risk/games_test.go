package risk

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/generate"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/reference"
)

func never() bool { return false }

// newTestGame makes a random choice for the client. It returns nil if the deadline cannot be kept.
func newTestGame(t *testing.T, instance *pb.Instance, rng *rand.Rand) *Game {
	t.Helper()
	var faults network.Violations
	net := network.Build(instance, &faults)
	u := ReadUncertainty(instance, &faults)
	require.Empty(t, faults.List)
	fastest := net.FindFastest(never)
	if !fastest.Feasible {
		return nil
	}
	var set network.Set
	if instance.Terms.Basis == pb.PaymentBasis_PAYMENT_BASIS_DELIVERABLES {
		var stages []network.Stage
		for range net.Payments - 1 {
			stages = append(stages, network.Stage{Activities: []int32{rng.Int32N(int32(len(net.Activities)))}})
		}
		net = net.WithStages(stages)
	}
	for _, k := range rng.Perm(len(net.Payable))[:net.Payments-1] {
		set = set.With(net.Payable[k])
	}
	response := contractor.NewProblem(net).NewSolver(never).Respond(set, fastest.Schedule, 1e6, 0)
	return NewGame(net, set, response.Schedule, u)
}

// forRandomGames covers every term and basis, both forms, and any uncertainty.
func forRandomGames(t *testing.T, count int64, check func(g *Game, rng *rand.Rand, seed int64)) {
	for seed := range count {
		rng := rand.New(rand.NewPCG(uint64(seed), 19))
		instance := reference.TinyContract(seed)
		instance.Uncertainty = &pb.Uncertainty{Spread: new(rng.Float64() * 1.2), Correlation: new(float64(rng.IntN(5)) / 4)}
		for _, a := range instance.Activities {
			for _, mode := range a.Modes {
				if rng.IntN(4) == 0 {
					mode.Shortest, mode.Longest = new(rng.Int32N(mode.Duration+1)), new(mode.Duration+rng.Int32N(9))
				}
			}
		}
		if g := newTestGame(t, instance, rng); g != nil {
			check(g, rng, seed)
		}
	}
}

func projectGame(t *testing.T, activities int, basis pb.PaymentBasis, seed int64) *Game {
	t.Helper()
	instance, err := generate.Project{Activities: activities, Modes: 1, Payments: 4, Periods: 150, Seed: seed}.Instance()
	require.NoError(t, err)
	reference.AddContract(instance, basis, seed)
	return newTestGame(t, instance, rand.New(rand.NewPCG(uint64(seed), 19)))
}

// plainSchedule repeats every constraint until none moves an event.
func plainSchedule(g *Game, targets Targets, duration func(activity int) int32) network.Schedule {
	net := g.net
	times := make([]int32, len(net.Events))
	copy(times, targets)
	for _, d := range net.Dates {
		times[d.Event] = max(times[d.Event], d.Earliest)
	}
	links := slices.Clone(net.Links)
	for i, a := range net.Activities {
		links = append(links, network.Link{Tail: a.Tail, Head: a.Head, Lag: duration(i)})
		if net.Rigid {
			links = append(links, network.Link{Tail: a.Head, Head: a.Tail, Lag: -duration(i)})
		}
	}
	for moved := true; moved; {
		moved = false
		for _, l := range links {
			if times[l.Head] < times[l.Tail]+l.Lag {
				times[l.Head], moved = times[l.Tail]+l.Lag, true
			}
		}
	}
	return network.Schedule{Times: times, Modes: g.response.Modes}
}

func plannedSchedule(g *Game, targets Targets) network.Schedule {
	return plainSchedule(g, targets, func(i int) int32 { return g.net.Activities[i].Modes[g.response.Modes[i]].Duration })
}

// lateLedger values a schedule that may outlast the valuations.
func lateLedger(g *Game, schedule network.Schedule) *network.Ledger {
	net := *g.net
	if dates := append([]int32{0}, net.Valuations...); len(dates) > 1 {
		interval := max(1, dates[len(dates)-1]-dates[len(dates)-2])
		for dates[len(dates)-1] < schedule.Finish() {
			dates = append(dates, dates[len(dates)-1]+interval)
		}
		net.Valuations = dates[1:]
	}
	return net.NewLedger(g.set, schedule)
}

func randomTargets(g *Game, rng *rand.Rand) Targets {
	targets := g.latestTargets()
	for event, latest := range targets {
		targets[event] = rng.Int32N(latest + 1)
	}
	return targets
}
