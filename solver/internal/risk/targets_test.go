package risk

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
)

func meanNPV(g *Game, targets Targets, sample Sample) float64 {
	return Mean(g.Value(targets, sample, 1, never).Contractor)
}

func TestTargetsKeepTheDatesAndAreNoWorseThanAnyStart(t *testing.T) {
	forRandomGames(t, 200, func(g *Game, rng *rand.Rand, seed int64) {
		search := Search{Sample: Sample{uint64(seed), 64}, Steps: 20}
		if seed%3 == 0 {
			search.Start = randomTargets(g, rng)
		}
		targets := g.ChooseTargets(search, never)
		require.Empty(t, g.net.Faults(plannedSchedule(g, targets)), "seed %d", seed)
		require.Empty(t, g.net.Faults(plannedSchedule(g, g.latestTargets())), "seed %d", seed)
		require.Equal(t, g.response.Times, plannedSchedule(g, g.ResponseTargets()).Times, "seed %d", seed)
		if g.Certain() {
			require.Equal(t, g.ResponseTargets(), targets)
			return
		}
		for _, other := range []Targets{nil, g.ResponseTargets(), search.Start} {
			require.GreaterOrEqual(t, meanNPV(g, targets, search.Sample), meanNPV(g, other, search.Sample), "seed %d", seed)
		}
	})
}

// plainTargets tries every time for one target after another, until none helps.
func plainTargets(g *Game, sample Sample) Targets {
	latest := g.latestTargets()
	targets := make(Targets, len(latest))
	best := meanNPV(g, targets, sample)
	for improved := true; improved; {
		improved = false
		for event, last := range slices.Backward(latest) {
			for time := int32(0); time <= last && last > 0; time++ {
				trial := slices.Clone(targets)
				trial[event] = time
				if npv := meanNPV(g, trial, sample); npv > best+1e-6*g.net.Price {
					targets, best, improved = trial, npv, true
				}
			}
		}
	}
	return targets
}

// siteWork has a long chain, and short costly jobs with float beside it.
func siteWork(b basis.Basis, arrows bool) *pb.Instance {
	instance := &pb.Instance{Terms: &pb.Terms{
		Basis: b.ID, Payments: 2, Deadline: 150, PaymentRatio: 0.85, DiscountRate: 0.001,
		TargetFinish: new(int32(120)), DamagesPerPeriod: 1, SpreadCosts: !arrows,
	}}
	add := func(id, from, to string, duration int32, cost float64, predecessors ...string) {
		a := &pb.Activity{Id: id, EarnedValue: 1.1 * cost, Modes: []*pb.Mode{{Duration: duration, Cost: cost}}}
		if arrows {
			a.StartEvent, a.EndEvent, predecessors = from, to, nil
		}
		for _, before := range predecessors {
			a.Predecessors = append(a.Predecessors, &pb.Link{Activity: before})
		}
		instance.Activities = append(instance.Activities, a)
	}
	add("ground", "1", "2", 40, 50)
	add("frame", "2", "5", 50, 50, "ground")
	add("order", "1", "3", 4, 200)
	add("lifts", "3", "4", 6, 300, "order")
	add("fit", "4", "5", 10, 100, "lifts")
	add("finish", "5", "6", 20, 50, "frame", "fit")
	if b.Valued() {
		instance.Terms.ValuationTimes = []int32{22, 44, 66, 88, 110, 132, 154}
	}
	if instance.Terms.PayableEvents = []string{"ground.finish"}; arrows {
		instance.Terms.PayableEvents = []string{"2"}
	}
	return instance
}

func TestTargetsAreAsGoodAsThoseOfAPlainSearch(t *testing.T) {
	fresh := Sample{99, 8000}
	for _, b := range []basis.Basis{basis.EarnedValue, basis.Stages, basis.CompletedWork, basis.MeasuredWork} {
		for _, arrows := range []bool{false, true} {
			if arrows && b == basis.MeasuredWork {
				continue
			}
			g := newTestGame(t, siteWork(b, arrows), rand.New(rand.NewPCG(1, 1)))
			sample := Sample{1, 512}
			ours, plain := meanNPV(g, g.ChooseTargets(Search{Sample: sample}, never), fresh), meanNPV(g, plainTargets(g, sample), fresh)
			easy := max(meanNPV(g, nil, fresh), meanNPV(g, g.ResponseTargets(), fresh))
			t.Logf("%s, arrows %v: %.4f, plain %.4f, easy %.4f", b.Name, arrows, 100*ours/g.net.Price, 100*plain/g.net.Price, 100*easy/g.net.Price)
			require.Greater(t, ours, plain-0.0002*g.net.Price, "%s, arrows %v", b.Name, arrows)
		}
	}
}
