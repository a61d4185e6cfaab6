package lattice

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func never() bool { return false }

// randomGraph has variables that all lead to the last, and windows that are feasible.
func randomGraph(random *rand.Rand, count int, slack int32) *Graph {
	g := &Graph{Lo: make([]int32, count), Hi: make([]int32, count)}
	for head := 1; head < count; head++ {
		for tail := range head {
			if head == count-1 || random.IntN(head) == 0 || random.IntN(2*head) == 0 {
				g.Arcs = append(g.Arcs, Arc{int32(tail), int32(head), random.Int32N(4) - int32(min(1, count-1-head))})
			}
		}
	}
	for _, a := range g.Arcs {
		g.Lo[a.Head] = max(g.Lo[a.Head], g.Lo[a.Tail]+a.Lag)
	}
	for v := range g.Hi {
		if g.Hi[v] = g.Lo[count-1] + slack; random.IntN(8) == 0 {
			g.Hi[v] = g.Lo[v] + random.Int32N(slack+1)
		}
	}
	for _, a := range slices.Backward(g.Arcs) {
		g.Hi[a.Tail] = min(g.Hi[a.Tail], g.Hi[a.Head]-a.Lag)
	}
	return g
}

func feasible(g *Graph, times []int32) bool {
	for v, t := range times {
		if t < g.Lo[v] || t > g.Hi[v] {
			return false
		}
	}
	return !slices.ContainsFunc(g.Arcs, func(a Arc) bool { return int(a.Head) < len(times) && times[a.Head] < times[a.Tail]+a.Lag })
}

type worthFunc func(v, t int32) float64

func total(worth worthFunc, times []int32) (sum float64) {
	for v, t := range times {
		sum += worth(int32(v), t)
	}
	return sum
}

func enumerate(g *Graph, worth worthFunc, times []int32) float64 {
	if len(times) == len(g.Lo) {
		return total(worth, times)
	}
	best := math.Inf(-1)
	for t := g.Lo[len(times)]; t <= g.Hi[len(times)]; t++ {
		if next := append(times, t); feasible(g, next) {
			best = max(best, enumerate(g, worth, next))
		}
	}
	return best
}

func byCut(t *testing.T, g *Graph, worth worthFunc, maxCells int) (best []int32, complete bool) {
	cut := Cut{Stopped: never, MaxCells: maxCells}
	complete = cut.Solve(g, func(v, first int32, out []float64) {
		for i := range out {
			out[i] = worth(v, first+int32(i))
		}
	}, g.Lo, 1e6, func(times []int32) {
		require.True(t, feasible(g, times))
		best = slices.Clone(times)
	})
	return best, complete
}

// wholeNumbers makes ties and passive variables likely.
func wholeNumbers(random *rand.Rand, count, from, to int) []float64 {
	numbers := make([]float64, count)
	for i := range numbers {
		numbers[i] = float64((from + random.IntN(to-from+1)) * min(1, random.IntN(4)))
	}
	return numbers
}

func discountTable(rate float64) []float64 {
	table := make([]float64, 400)
	for t := range table {
		table[t] = math.Exp(-rate * float64(t))
	}
	return table
}

func TestACutEqualsEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range fewerIfShort(1500) {
		g := randomGraph(random, 2+random.IntN(5), random.Int32N(4))
		scales, table := wholeNumbers(random, len(g.Lo), 1, 2), wholeNumbers(random, 400, -3, 3)
		worth := func(v, t int32) float64 { return scales[v] * table[40*v+t] }
		best, complete := byCut(t, g, worth, 1e6)
		require.True(t, complete)
		require.Equal(t, enumerate(g, worth, nil), total(worth, best))
	}
}

func TestNarrowWindowsClaimOnlyTheBestOfAll(t *testing.T) {
	random, proven := rand.New(rand.NewPCG(2, 2)), 0
	for range fewerIfShort(200) {
		g := randomGraph(random, 12, 150)
		peaks, noise := wholeNumbers(random, len(g.Lo), 0, 40), wholeNumbers(random, 400, -3, 3)
		worth := func(v, t int32) float64 { return noise[t+v] - math.Abs(float64(t)-peaks[v]) }
		whole, _ := byCut(t, g, worth, 1e6)
		if narrow, complete := byCut(t, g, worth, 800); complete {
			proven++
			require.Equal(t, total(worth, whole), total(worth, narrow))
		}
	}
	require.Greater(t, proven, fewerIfShort(150))
}

func TestAnAscentEqualsACutAndTakesTheLatestTimes(t *testing.T) {
	random, ascent := rand.New(rand.NewPCG(3, 3)), Ascent{Stopped: never}
	for i := range fewerIfShort(1500) {
		g := randomGraph(random, 2+random.IntN(30), random.Int32N(25))
		end := int32(len(g.Lo) - 1)
		goal := Discounted{
			Discount: discountTable(0.03 * float64(min(i%10, 1))), Weights: wholeNumbers(random, len(g.Lo), -4, 3),
			End: end, AtEnd: wholeNumbers(random, 400, -1, 1), Tolerance: 1e-7,
		}
		worth := func(v, t int32) float64 { return goal.Weights[v]*goal.Discount[t] + float64(v/end)*goal.AtEnd[t] }
		want, _ := byCut(t, g, worth, 1e6)
		offered := 0
		require.True(t, ascent.Solve(g, &goal, func(int32) bool { return true }, func(times []int32) {
			offered++
			require.True(t, feasible(g, times))
			require.InDelta(t, total(worth, want), total(worth, times), goal.Tolerance)
			for v := range end {
				later := slices.Clone(times)
				later[v]++
				require.False(t, feasible(g, later) && total(worth, later) >= total(worth, times))
			}
		}))
		require.Positive(t, offered)
	}
}

// BenchmarkStaircase sets Stairs against the Cut that it stands in for, on 150 variables with
// 12 steps and about 100 periods to spare.
func BenchmarkStaircase(b *testing.B) {
	random := rand.New(rand.NewPCG(5, 5))
	g := randomGraph(random, 150, 100)
	last := slices.Max(g.Hi)
	goal := Staircase{Weights: wholeNumbers(random, len(g.Lo), -4, 0), Values: wholeNumbers(random, len(g.Lo), 0, 5)}
	for t := range last + 1 {
		goal.Discount = append(goal.Discount, math.Exp(-0.001*float64(t)))
	}
	for step := range int32(12) {
		goal.Steps = append(goal.Steps, last*(step+1)/12)
	}
	b.Run("stairs", func(b *testing.B) {
		stairs, times := Stairs{Stopped: never, MaxNodes: 1e6}, make([]int32, len(g.Lo))
		stairs.Use(g)
		for b.Loop() {
			stairs.Solve(g.Lo, g.Hi, &goal, math.Inf(-1), times)
		}
	})
	b.Run("cut", func(b *testing.B) {
		paidAt := make([]float64, last+1)
		for t := range paidAt {
			step, _ := slices.BinarySearch(goal.Steps, int32(t))
			paidAt[t] = goal.Discount[goal.Steps[step]]
		}
		worths := func(v, first int32, out []float64) {
			for i := range out {
				out[i] = goal.Weights[v]*goal.Discount[int(first)+i] + goal.Values[v]*paidAt[int(first)+i]
			}
		}
		cut := Cut{Stopped: never, MaxCells: 1e6}
		for b.Loop() {
			cut.Solve(g, worths, g.Lo, 1e12, func([]int32) {})
		}
	})
}

func TestStairsEqualACutAndRefuseOnlyWhatIsOutOfReach(t *testing.T) {
	random, stairs := rand.New(rand.NewPCG(4, 4)), Stairs{Stopped: never, MaxNodes: 1e6}
	for range fewerIfShort(1500) {
		g := randomGraph(random, 2+random.IntN(30), random.Int32N(25))
		goal := Staircase{Discount: discountTable(0.03), Weights: wholeNumbers(random, len(g.Lo), -4, 0), Values: wholeNumbers(random, len(g.Lo), 0, 5)}
		goal.Steps = []int32{slices.Max(g.Hi)}
		for range random.IntN(5) {
			goal.Steps = append(goal.Steps, random.Int32N(goal.Steps[0]+1))
		}
		slices.Sort(goal.Steps)
		worth := func(v, t int32) float64 {
			step, _ := slices.BinarySearch(goal.Steps, t)
			return goal.Weights[v]*goal.Discount[t] + goal.Values[v]*goal.Discount[goal.Steps[step]]
		}
		want, _ := byCut(t, g, worth, 1e6)
		times := make([]int32, len(g.Lo))
		stairs.Use(g)
		require.False(t, stairs.Solve(g.Lo, g.Hi, &goal, total(worth, want)+1e-6, times))
		require.True(t, stairs.Solve(g.Lo, g.Hi, &goal, total(worth, want)-1e-6, times))
		require.True(t, feasible(g, times))
		require.InDelta(t, total(worth, want), total(worth, times), 1e-9)
	}
}

// fewerIfShort is the number of seeded cases to try.
func fewerIfShort(cases int) int {
	if testing.Short() {
		return cases / 4
	}
	return cases
}
