package memory

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func claimMany(b *budget, owner string, count int, bytes int64) (claims []*Claim) {
	for range count {
		claims = append(claims, b.claim(owner, bytes))
	}
	return claims
}

func countGranted(claims []*Claim) int {
	return len(slices.DeleteFunc(slices.Clone(claims), func(c *Claim) bool { return !c.Granted() }))
}

func TestEachOwnerLeavesRoomForTheNext(t *testing.T) {
	b := newBudget(3200)
	assert.Equal(t, 16, countGranted(claimMany(b, "ana", 50, 100)))
	assert.Equal(t, 8, countGranted(claimMany(b, "ben", 50, 100)))
	assert.Equal(t, 4, countGranted(claimMany(b, "cai", 50, 100)))
}

func TestAnOwnersClaimsGoInOrderButSmallOnesPass(t *testing.T) {
	b := newBudget(3200)
	first, large, middling, small := b.claim("ana", 1000), b.claim("ana", 1000), b.claim("ana", 200), b.claim("ana", 100)
	assert.Equal(t, []bool{false, false, true}, []bool{large.Granted(), middling.Granted(), small.Granted()})
	first.Release()
	assert.True(t, large.Granted() && middling.Granted())
}

func TestOversizeClaimsGoOneAtATimeAndOwnersTakeTurns(t *testing.T) {
	b := newBudget(3200)
	anas, bens := claimMany(b, "ana", 3, 9000), claimMany(b, "ben", 2, 9000)
	assert.True(t, b.claim("cai", 1600).Granted(), "they take nothing from the others")
	waiting := []*Claim{anas[0], bens[0], anas[1], bens[1], anas[2]}
	for i, c := range waiting {
		require.True(t, c.Granted(), i)
		require.Equal(t, 1, countGranted(waiting[i:]))
		c.Release()
	}
}

func TestAnOversizeCallGivesUpItsTurnWhileItsAnswerIsRead(t *testing.T) {
	budgets := NewBudgets()
	ana := budgets.Open("ana", 1)
	require.True(t, ana.Ask(Runs, 4*budgetBytes))
	bens := budgets.Claim(Runs, "ben", 4*budgetBytes)
	require.False(t, bens.Granted())
	_, err := ana.HandOver(budgetBytes / 8)
	require.NoError(t, err)
	assert.True(t, bens.Granted())
}

func TestRunsHaveRoomHoweverManyOwnersImport(t *testing.T) {
	budgets := NewBudgets()
	for _, owner := range []string{"ana", "ben", "cai"} {
		for range 20 {
			budgets.Claim(Projects, owner, budgetBytes/8)
		}
		budgets.Claim(Projects, owner, 4*budgetBytes)
	}
	assert.True(t, budgets.Claim(Runs, "ana", budgetBytes/2).Granted())
	assert.True(t, budgets.Claim(Runs, "dan", 4*budgetBytes).Granted())
}

func TestAnUnforeseenAnswerIsRefusedOnlyWithoutRoom(t *testing.T) {
	budgets := NewBudgets()
	unread, err := budgets.Open("ana", 1).HandOver(budgetBytes / 2)
	require.NoError(t, err)
	_, err = budgets.Open("ana", 1).HandOver(Piece)
	require.NoError(t, err)
	_, err = budgets.Open("ana", 1).HandOver(Piece + 1)
	require.ErrorIs(t, err, ErrNoRoom)
	assert.False(t, unread.Wanted(), "a refused call does not wait")
}

func TestOneOwnerCannotOpenAllTheCalls(t *testing.T) {
	budgets := NewBudgets()
	var last *Claim
	var err error
	for range mostCalls / 2 {
		last, err = budgets.Enter("ana")
		require.NoError(t, err)
	}
	_, err = budgets.Enter("ana")
	require.ErrorIs(t, err, ErrTooManyCalls)
	last.Release()
	for _, owner := range []string{"ana", "ben"} {
		_, err = budgets.Enter(owner)
		assert.NoError(t, err)
	}
}

func TestTheBoundHoldsAndEveryClaimIsGrantedInTheEnd(t *testing.T) {
	const capacity = 3200
	random := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		b := newBudget(capacity)
		var open []*Claim
		for step := 0; step < 60 || len(open) > 0; step++ {
			granted := slices.DeleteFunc(slices.Clone(open), func(c *Claim) bool { return !c.Granted() })
			var sum, largest int64
			for _, c := range granted {
				sum += c.bytes
				largest = max(largest, c.bytes)
			}
			require.LessOrEqual(t, sum-largest, int64(capacity))
			require.Equal(t, len(open) > 0, len(granted) > 0, "something always goes on")

			if step < 60 && (len(open) == 0 || random.IntN(3) > 0) {
				open = append(open, b.claim(string(rune('a'+random.IntN(4))), 1+random.Int64N(8<<random.IntN(10))))
				continue
			}
			c := granted[random.IntN(len(granted))]
			c.resize(1 + random.Int64N(c.bytes))
			if random.IntN(3) > 0 {
				c.Release()
				open = slices.DeleteFunc(open, func(other *Claim) bool { return other == c })
			}
		}
		assert.Zero(t, b.held)
	}
}
