package network

import (
	"slices"
	"sort"

	"github.com/paysched/paysched/internal/basis"
)

// This file rules out cuts by the sizes of their stages, which no schedule changes.

// StagesTooLarge reports whether a whole payment set has a stage above the largest payment, or
// leaves too much to the last. A further cut may mend either.
func (n *Network) StagesTooLarge(set Set) bool {
	if n.Basis.Trigger != basis.AtCut || !n.HasRules {
		return false
	}
	paid := 0.0
	for _, gate := range n.Gates(set, nil) {
		if n.surelyAbove(gate.Amount, n.MaxPayment) {
			return true
		}
		paid += gate.Amount
	}
	return n.leavesTooMuch(paid)
}

// StageSizesOutOfReach reports whether no choice of cuts keeps the three rules on size. It
// follows the sums that can have been paid after one stage, after two, and so on.
func (n *Network) StageSizesOutOfReach() bool {
	if n.Basis.Trigger != basis.AtCut || !n.HasRules {
		return false
	}
	var sums []float64
	for _, event := range n.Payable {
		sums = append(sums, n.ProgressRatio()*n.stages.value[n.stages.reach[event]])
	}
	slices.Sort(sums)
	sums = slices.Compact(sums)

	reached := []float64{0}
	for range n.Payments - 1 {
		var next []float64
		for _, sum := range sums {
			if n.oneStageLeadsTo(sum, reached) {
				next = append(next, sum)
			}
		}
		reached = next
	}
	return len(reached) == 0 || n.leavesTooMuch(slices.Max(reached))
}

// oneStageLeadsTo tries the largest stage that is not too large, from one of some rising sums.
// It may be empty, as if a cut could be used twice, which only rules out less.
func (n *Network) oneStageLeadsTo(sum float64, from []float64) bool {
	i := sort.Search(len(from), func(i int) bool { return !n.surelyAbove(sum-from[i], n.MaxPayment) })
	return i < len(from) && from[i] <= sum && !n.surelyAbove(n.MinPayment, sum-from[i])
}

// leavesTooMuch takes the least that the last payment can be, which is at the deadline.
func (n *Network) leavesTooMuch(paid float64) bool {
	return n.surelyAbove(n.LastAmount(paid, n.Deadline), n.MaxFinalPayment)
}

// surelyAbove allows a rule's own tolerance, and as much again for sums that round otherwise.
func (n *Network) surelyAbove(sum, limit float64) bool { return sum > limit+2*n.Tolerance }
