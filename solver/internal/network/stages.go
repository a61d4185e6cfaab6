package network

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/paysched/paysched/internal/basis"
)

// Gate is a fixed sum that falls due once all of its events have occurred: a given
// milestone, or a stage. A stage also waits for the stage before it.
type Gate struct {
	Events []int32
	Amount float64
	// Cut is the payment event that ends a stage.
	Cut int32
}

// stageOrder lays out the baseline so that any cut's stage is a prefix.
type stageOrder struct {
	// ends lists the activities' end events by their baseline times.
	ends []int32
	// reach[event] is how many of them a cut at the event takes in.
	reach []int32
	// value[k] is what the first k have earned.
	value []float64
}

func (n *Network) findBaseline() {
	n.Baseline = n.earliestTimes(make([]uint8, len(n.Activities)))
	if n.Basis.Trigger == basis.AtCut {
		n.orderStages()
	}
}

func (n *Network) orderStages() {
	s := &n.stages
	for _, i := range n.ByHead {
		s.ends = append(s.ends, n.Activities[i].Head)
	}
	s.ends = slices.Compact(s.ends)
	slices.SortStableFunc(s.ends, func(a, b int32) int { return cmp.Compare(n.Baseline[a], n.Baseline[b]) })
	s.value = make([]float64, len(s.ends)+1)
	for k, event := range s.ends {
		s.value[k+1] = s.value[k] + n.Value[event]
	}
	for _, t := range n.Baseline {
		s.reach = append(s.reach, int32(sort.Search(len(s.ends), func(k int) bool { return n.Baseline[s.ends[k]] > t })))
	}
}

// Gates returns the stages of a payment set in their order, in the given buffer, or
// else the milestones. The caller must not change their events.
func (n *Network) Gates(set Set, buffer []Gate) []Gate {
	if !n.Basis.Fixed() {
		return nil
	}
	gates := append(slices.Grow(buffer[:0], len(set)), n.Milestones...)
	if n.Basis.Trigger != basis.AtCut {
		return gates
	}
	for _, event := range set {
		gates = append(gates, Gate{Cut: event})
	}
	slices.SortStableFunc(gates, func(a, b Gate) int { return cmp.Compare(n.Baseline[a.Cut], n.Baseline[b.Cut]) })
	s, from := &n.stages, int32(0)
	for k := range gates {
		to := s.reach[gates[k].Cut]
		gates[k].Events = s.ends[from:to]
		gates[k].Amount = n.ProgressRatio() * (s.value[to] - s.value[from])
		from = to
	}
	return gates
}

// DueTimes returns when each gate falls due, in the given buffer.
func (n *Network) DueTimes(gates []Gate, times, buffer []int32) []int32 {
	due, t := buffer[:0], int32(0)
	for _, gate := range gates {
		if n.Basis.Trigger != basis.AtCut {
			t = 0
		}
		for _, event := range gate.Events {
			t = max(t, times[event])
		}
		due = append(due, t)
	}
	return due
}

// EvenStages returns the cuts that are nearest to even steps of the baseline's time,
// and that leave no stage empty where they can.
func (n *Network) EvenStages() (set Set) {
	value := func(event int32) float64 { return n.stages.value[n.stages.reach[event]] }
	used := map[float64]bool{0: true, value(n.End()): true}
	finish := float64(n.Baseline[n.End()])
	for k := 1; k < n.Payments; k++ {
		best, least := int32(NoEvent), math.Inf(1)
		for _, event := range n.Payable {
			off := math.Abs(float64(n.Baseline[event]) - finish*float64(k)/float64(n.Payments))
			if off >= least || set.Has(event) {
				continue
			}
			if used[value(event)] {
				off += finish + 1
			}
			if off < least {
				best, least = event, off
			}
		}
		set, used[value(best)] = set.With(best), true
	}
	return set
}

// StagesTooSmall reports whether a stage misses the least payment. No schedule changes
// that, and a further cut only splits a stage, so it holds for every superset too.
func (n *Network) StagesTooSmall(set Set) bool {
	return n.Basis.Trigger == basis.AtCut && n.MinPayment > 0 &&
		slices.ContainsFunc(n.Gates(set, nil), func(g Gate) bool { return n.AmountShortfall(g.Amount) > 0 })
}
