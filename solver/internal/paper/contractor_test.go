package paper

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/generate"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/reference"
)

func (p problem) contractor() (*contractor, network.Set) {
	c := newContractor(p.net, control.New(control.Unlimited, control.State{}), p.feasible)
	set := (&client{net: p.net, dice: &c.dice}).randomSet()
	c.setPayments(set)
	return c, set
}

// tinyProblems has the paper's games, and those under real contracts on its basis.
func tinyProblems(t *testing.T, seeds int64) (problems []problem) {
	for seed := range seeds {
		for _, instance := range []*pb.Instance{reference.Tiny(seed), reference.TinyContract(seed), reference.TinyContract(seeds + seed)} {
			instance.Terms.Basis, instance.Terms.Milestones, instance.Terms.ValuationTimes = 0, nil, nil
			instance.Terms.Payments = max(1, instance.Terms.Payments)
			if p, meetsDeadline := newProblem(t, instance); meetsDeadline {
				problems = append(problems, p)
			}
		}
	}
	return problems
}

func TestMovesKeepScheduleWindowsAndNPVRight(t *testing.T) {
	problems := []problem{
		generated(t, generate.Project{Activities: 150, Modes: 3}),
		generated(t, generate.Table1{Activities: 120}),
	}
	for seed := range int64(fewerIfShort(4)) {
		instance, err := generate.Project{Activities: 40, Modes: 3, Seed: seed}.Instance()
		require.NoError(t, err)
		reference.AddContract(instance, pb.PaymentBasis_PAYMENT_BASIS_EARNED_VALUE, seed)
		p, meetsDeadline := newProblem(t, instance)
		require.True(t, meetsDeadline)
		problems = append(problems, p)
	}
	problems = append(problems, tinyProblems(t, int64(fewerIfShort(200)))...)
	for number, p := range problems {
		c, set := p.contractor()
		check := func(npv float64) network.Schedule {
			schedule := c.export(c.times, c.modes)
			require.Empty(t, p.net.Faults(schedule), "problem %d", number)
			require.InDelta(t, p.net.NewPlan(set, schedule).Contractor, npv, 1e-10*max(1, p.net.Price), "problem %d", number)
			return schedule
		}
		c.draw()
		check(c.npvAfresh())
		before := check(c.restart())
		for range 8 * len(c.moves) {
			m := c.moves[c.dice.below(len(c.moves))]
			made, feasible := c.try(m)
			if !feasible {
				continue
			}
			require.Equal(t, c.moves[made.reverse.id], made.reverse)
			after := check(c.npv())
			if c.dice.below(3) == 0 {
				c.undo(made)
				require.Equal(t, before, check(c.npv()))
				continue
			}
			c.keep(made)
			mended := slices.Clone(c.nodes)
			require.True(t, c.findWindows())
			require.True(t, slices.EqualFunc(mended, c.nodes, func(a, b node) bool { return a.earliest == b.earliest && a.latest == b.latest }))
			before = after
		}
	}
}

func TestFittedModesVaryAndMeetTheDeadline(t *testing.T) {
	varied := 0
	for number, p := range tinyProblems(t, int64(fewerIfShort(300))) {
		c, _ := p.contractor()
		for range 5 {
			c.fitRandomModes()
			require.True(t, c.findWindows(), "problem %d", number)
		}
		if !slices.Equal(c.modes, p.feasible.Modes) {
			varied++
		}
	}
	assert.Greater(t, varied, fewerIfShort(200))
}

func TestAnInnerSearchSpendsItsBudgetAndAllocatesNothing(t *testing.T) {
	p := generated(t, generate.Table1{Activities: 20, DeadlineFactor: 0.6})
	forEachAlgorithm(t, func(t *testing.T, algorithm pb.Algorithm) {
		c, _ := p.contractor()
		assert.Zero(t, testing.AllocsPerRun(3, func() {
			c.left = 2000
			methods[algorithm].inner(c)
		}))
		assert.Zero(t, c.left)
	})
}

func BenchmarkInnerSearch(b *testing.B) {
	for name, p := range map[string]problem{
		"table1":  generated(b, generate.Table1{Activities: 40, Seed: 1, DeadlineFactor: 0.6}),
		"project": generated(b, generate.Project{Activities: 200, Seed: 1}),
	} {
		for algorithm, method := range methods {
			b.Run(name+"/"+algorithm.String(), func(b *testing.B) {
				c, set := p.contractor()
				for b.Loop() {
					c.respond(set, method.inner)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*schedulesPerActivity*len(c.modes)), "ns/schedule")
			})
		}
	}
}
