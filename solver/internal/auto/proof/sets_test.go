package proof

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/paysched/paysched/solver/internal/network"
)

func walkAll(net *network.Network, from network.Set) (sets []network.Set) {
	for walk := newSetWalk(net, from); !walk.done(); {
		if !walk.ready() {
			walk.deepen(func(_ network.Set, events []int32) []int32 { return events })
			continue
		}
		sets = append(sets, walk.prefix.With(walk.endings()[0]))
		walk.take(1)
	}
	return sets
}

func TestTheWalkVisitsEverySetOnceAndCarriesOnFromAnyOfThem(t *testing.T) {
	for payments := 2; payments <= 8; payments++ {
		net := &network.Network{Payable: []int32{0, 2, 3, 5, 8, 9, 11}, Terms: network.Terms{Payments: payments}}
		sets := walkAll(net, nil)
		require.InDelta(t, SetCount(net), len(sets), 1e-6)
		for i, set := range sets {
			require.True(t, i == 0 || slices.Compare(sets[i-1], set) < 0)
			require.Equal(t, sets[i:], walkAll(net, set))
			require.InDelta(t, float64(i)/float64(len(sets)), shareBefore(net, set), 1e-9)
		}
	}
}
