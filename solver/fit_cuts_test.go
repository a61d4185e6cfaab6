package solver

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// keptBySomeChoice tries every choice of cuts after the one at from.
func keptBySomeChoice(c cuts, from, stages int, r cutRules) bool {
	if stages == 0 {
		return c.finish-c.list[from].due <= r.gap
	}
	for next := from + 1; next < len(c.list); next++ {
		if c.list[next].due-c.list[from].due <= r.gap && c.list[next].paid-c.list[from].paid >= r.payment && keptBySomeChoice(c, next, stages-1, r) {
			return true
		}
	}
	return false
}

func TestLoosenedRulesCanBeKeptAndCannotBeTightened(t *testing.T) {
	random, loosened := rand.New(rand.NewPCG(1, 2)), 0
	for range 500 {
		c := cuts{list: []cut{{}}}
		for range random.IntN(10) {
			last := c.list[len(c.list)-1]
			c.list = append(c.list, cut{last.due + random.Int64N(20), last.paid + float64(random.IntN(4)*random.IntN(30))})
		}
		c.finish = c.list[len(c.list)-1].due + random.Int64N(10)
		most := c.mostStages(0.01)
		wanted, loosest := cutRules{float64(1 + random.IntN(40)), random.Int64N(c.finish + 1)}, cutRules{0.01, c.finish}
		require.False(t, keptBySomeChoice(c, 0, most+1, loosest))

		stages := random.IntN(most + 1)
		got := c.loosen(stages, wanted, loosest)
		require.True(t, keptBySomeChoice(c, 0, stages, got))
		require.True(t, got.payment <= wanted.payment && got.gap >= wanted.gap)
		require.True(t, got.payment == wanted.payment || !keptBySomeChoice(c, 0, stages, cutRules{got.payment + 0.01, got.gap}))
		require.True(t, got.gap == wanted.gap || !keptBySomeChoice(c, 0, stages, cutRules{got.payment, got.gap - 1}))
		chosen := cuts{list: []cut{{}}, finish: c.finish}
		for _, at := range c.choose(stages, got) {
			chosen.list = append(chosen.list, c.list[at])
		}
		require.True(t, keptBySomeChoice(chosen, 0, stages, got))
		if got != wanted {
			loosened++
		}
	}
	require.Greater(t, loosened, 100)
}
