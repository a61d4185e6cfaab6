package timing

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

const (
	horizon  = 7
	roundoff = 1e-9
)

// randomModel has every kind of factor but ranks, which package contractor's tests
// reach. Its last variable follows all others, so that some payment always fits.
func randomModel(seed uint64) *Model {
	random := rand.New(rand.NewPCG(seed, 0))
	amount := func() float64 { return float64(random.IntN(19) - 9) }
	table := func() func(int32) float64 {
		var worths [horizon + 1]float64
		for t := range worths {
			worths[t] = amount() / 4
		}
		return func(t int32) float64 { return worths[t] }
	}
	m := &Model{Rate: []float64{0, 0.02, 0.1, 0.4}[random.IntN(4)]}
	for t := range horizon + 1 {
		m.Discount = append(m.Discount, math.Exp(-m.Rate*float64(t)))
	}
	last := 2 + random.Int32N(4)
	for v := range last + 1 {
		m.Weights, m.Lo, m.Hi = append(m.Weights, amount()), append(m.Lo, random.Int32N(2)), append(m.Hi, horizon-random.Int32N(2))
		if random.IntN(3) == 0 {
			m.Curves = append(m.Curves, Curve{Var: v, Worth: table()})
		}
		for tail := range v {
			arc := Arc{Tail: tail, Head: v, Choices: []Choice{{Lag: random.Int32N(3)}}}
			switch kind := random.IntN(8); {
			case v == last:
			case kind == 0:
				arc.Choices[0].Lag -= 2
			case kind == 1: // haste costs more
				cost := math.Abs(amount())
				arc.Choices = []Choice{{Lag: 3, TailWeight: -cost}, {Lag: 1, TailWeight: -cost - 1, HeadWeight: -math.Abs(amount())}}
			case kind == 2:
				arc.Exact, arc.Choices = true, []Choice{{Lag: 3, TailWeight: amount(), Extra: table()}, {Lag: random.Int32N(3), HeadWeight: amount()}}
			case kind > 3:
				continue
			}
			m.Arcs = append(m.Arcs, arc)
		}
	}
	for v := range last {
		if random.IntN(2) == 0 {
			continue
		}
		cover, weight := Cover{Var: v, First: int32(len(m.Payments))}, math.Abs(amount())
		for payer := range last + 1 {
			if payer == last || (payer != v && random.IntN(2) == 0) {
				m.Payments = append(m.Payments, Payment{Var: payer, Weight: weight, Sure: payer == last})
			}
		}
		cover.End = int32(len(m.Payments))
		m.Covers = append(m.Covers, cover)
	}
	return m
}

// worth is the objective as Model's comments define it, and -Inf for forbidden times.
func worth(m *Model, times []int32) (total float64) {
	for v, t := range times {
		if t < m.Lo[v] || t > m.Hi[v] {
			return minusInf
		}
		total += m.Weights[v] * m.Discount[t]
	}
	for _, c := range m.Curves {
		total += c.Worth(times[c.Var])
	}
	for _, a := range m.Arcs {
		best, tail, head := minusInf, times[a.Tail], times[a.Head]
		for _, c := range a.Choices {
			if head-tail == c.Lag || (head-tail > c.Lag && !a.Exact) {
				best = max(best, c.Worth(m.Discount, tail, head))
			}
		}
		if total += best; best == minusInf {
			return total
		}
	}
	for _, c := range m.Covers {
		best := minusInf
		for _, p := range m.Payments[c.First:c.End] {
			if times[p.Var] >= times[c.Var]+p.Gap {
				best = max(best, p.Weight*m.Discount[times[p.Var]])
			}
		}
		total += best
	}
	return total
}

// bruteForce calls visit for all allowed times, and returns the best worth.
func bruteForce(m *Model, visit func(times []int32, worth float64)) float64 {
	best, times := minusInf, slices.Clone(m.Lo)
	for {
		if w := worth(m, times); w > minusInf {
			best = max(best, w)
			visit(times, w)
		}
		v := 0
		for ; v < len(times) && times[v] == m.Hi[v]; v++ {
			times[v] = m.Lo[v]
		}
		if v == len(times) {
			return best
		}
		times[v]++
	}
}

// maximum is the goal of finding the best times.
type maximum struct {
	model *Model
	best  float64
}

func (g *maximum) Offer(times []int32)                 { g.best = max(g.best, worth(g.model, times)) }
func (g *maximum) Cutoff() float64                     { return g.best + roundoff }
func (g *maximum) Narrow(_, _ []int32)                 {}
func (g *maximum) Settle(_ float64, _, _ []int32) bool { return false }

// forFeasibleModels gives each a goal that knows its worst times, as a caller knows some.
func forFeasibleModels(t *testing.T, check func(seed uint64, m *Model, newGoal func() *maximum, optimum float64)) {
	t.Parallel()
	count := 0
	for seed := range uint64(fewerIfShort(250)) {
		m, worst := randomModel(seed), math.Inf(1)
		if !Propagate(m.Arcs, m.Lo, m.Hi) {
			continue
		}
		if optimum := bruteForce(m, func(_ []int32, w float64) { worst = min(worst, w) }); optimum > minusInf {
			check(seed, m, func() *maximum { return &maximum{m, worst} }, optimum)
			count++
		}
	}
	require.Greater(t, count, fewerIfShort(150))
}

func running() bool { return false }

func TestASearchEqualsBruteForce(t *testing.T) {
	solver := NewSolver(running)
	forFeasibleModels(t, func(seed uint64, m *Model, newGoal func() *maximum, optimum float64) {
		goal := newGoal()
		m.Lead = int32(seed%2) * int32(len(m.Lo)-1)
		outcome := solver.Solve(m, goal, math.MaxInt64)
		require.True(t, outcome.Complete, seed)
		require.InDelta(t, optimum, goal.best, 2*roundoff, seed)
		require.Equal(t, outcome, NewSolver(running).Solve(m, newGoal(), math.MaxInt64), "a fresh solver does the same work on seed %d", seed)
	})
}

func TestASearchCutShortAndADiveKeepAValidBound(t *testing.T) {
	solver, cut := NewSolver(running), 0
	forFeasibleModels(t, func(seed uint64, m *Model, newGoal func() *maximum, optimum float64) {
		for limit := int64(1); limit < 1e5; limit *= 6 {
			goal := newGoal()
			outcome := solver.Solve(m, goal, limit)
			require.GreaterOrEqual(t, max(outcome.Bound, goal.Cutoff()), optimum-roundoff, seed)
			if !outcome.Complete && !math.IsInf(outcome.Bound, 1) {
				cut++
			}
		}
		goal := newGoal()
		outcome := solver.Dive(m, goal, Dive{Rounds: 2, Random: rand.New(rand.NewPCG(seed, 1))}, math.MaxInt64)
		require.GreaterOrEqual(t, max(outcome.Bound, goal.Cutoff()), optimum-roundoff, seed)
	})
	require.Greater(t, cut, 20)
}

func TestAStoppedSearchClaimsNothing(t *testing.T) {
	m := randomModel(1)
	require.True(t, Propagate(m.Arcs, m.Lo, m.Hi))
	outcome := NewSolver(func() bool { return true }).Solve(m, &maximum{m, -1e3}, math.MaxInt64)
	require.False(t, outcome.Complete)
	require.True(t, math.IsInf(outcome.Bound, 1))
}

func TestPropagationAndOrderLoseNoAllowedTimes(t *testing.T) {
	t.Parallel()
	narrowed := 0
	for seed := range uint64(fewerIfShort(60)) {
		m := randomModel(seed)
		lo, hi := slices.Clone(m.Lo), slices.Clone(m.Hi)
		holds, order := Propagate(m.Arcs, lo, hi), NewOrder(m)
		bruteForce(m, func(times []int32, _ float64) {
			for v, time := range times {
				if !holds || time < lo[v] || time > hi[v] || times[len(times)-1]-time < order.Least(int32(v), int32(len(times)-1)) {
					t.Fatalf("seed %d loses %v", seed, times)
				}
			}
		})
		if !slices.Equal(lo, m.Lo) {
			narrowed++
		}
	}
	require.Greater(t, narrowed, fewerIfShort(30))
}

// fewerIfShort is the number of seeded cases to try.
func fewerIfShort(cases int) int {
	if testing.Short() {
		return cases / 4
	}
	return cases
}
