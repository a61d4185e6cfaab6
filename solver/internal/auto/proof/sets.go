package proof

import (
	"math"
	"slices"

	"github.com/paysched/paysched/solver/internal/network"
)

// setWalk visits payment sets in lexicographic order, holding only its path. It
// hands out a prefix of all events but one, with the events that may end it.
type setWalk struct {
	size int
	// skipTo, if not nil, is the first set to visit.
	skipTo network.Set
	prefix network.Set
	// open[d] holds the events still to try at depth d of the path. The deepest always
	// holds enough to complete a set.
	open [][]int32
}

func newSetWalk(net *network.Network, from network.Set) *setWalk {
	w := &setWalk{size: net.Payments - 1, skipTo: from}
	w.push(net.Payable)
	return w
}

func (w *setWalk) push(events []int32) {
	depth := len(w.prefix)
	if w.skipTo != nil && slices.Equal(w.prefix, w.skipTo[:depth]) {
		first, _ := slices.BinarySearch(events, w.skipTo[depth])
		events = events[first:]
	}
	w.open = append(w.open, events)
	w.backtrack()
}

// backtrack leaves the depths that have too few events left to complete a set.
func (w *setWalk) backtrack() {
	for !w.done() && len(w.endings()) < w.size-len(w.prefix) {
		w.open = w.open[:len(w.open)-1]
		w.prefix = w.prefix[:max(0, len(w.prefix)-1)]
	}
}

// done reports whether every set has been handed out or ruled out.
func (w *setWalk) done() bool { return len(w.open) == 0 }

// ready reports whether the prefix lacks just one event. The walk must not be done.
func (w *setWalk) ready() bool { return len(w.prefix) == w.size-1 }

// deepen adds the next event to the prefix. keep says which later events may
// still join it; it gets the new prefix, and must not change either slice.
func (w *setWalk) deepen(keep func(prefix network.Set, events []int32) []int32) {
	events := w.endings()
	later := events[1:]
	w.open[len(w.open)-1] = later
	w.prefix = append(w.prefix, events[0])
	w.push(keep(w.prefix, later))
}

// endings returns the events that may come next after the prefix.
func (w *setWalk) endings() []int32 { return w.open[len(w.open)-1] }

// take removes the first endings from the walk.
func (w *setWalk) take(count int) {
	w.open[len(w.open)-1] = w.endings()[count:]
	w.backtrack()
}

// next returns the first set not yet handed out. The walk must not be done.
func (w *setWalk) next() network.Set {
	next := append(slices.Clone(w.prefix), w.endings()[:w.size-len(w.prefix)]...)
	if slices.Compare(next, w.skipTo) < 0 {
		return w.skipTo
	}
	return next
}

// SetCount is the number of payment sets, which may be +Inf.
func SetCount(net *network.Network) float64 {
	return math.Exp(logSetCount(len(net.Payable), net.Payments-1))
}

// logSetCount is the logarithm of the number of ways to choose k of n.
func logSetCount(n, k int) float64 {
	if k > n {
		return math.Inf(-1)
	}
	all, _ := math.Lgamma(float64(n + 1))
	chosen, _ := math.Lgamma(float64(k + 1))
	rest, _ := math.Lgamma(float64(n - k + 1))
	return all - chosen - rest
}

// shareBefore is the share of all payment sets that come before one.
func shareBefore(net *network.Network, set network.Set) float64 {
	count := len(net.Payable)
	total := logSetCount(count, len(set))
	// shareFrom is that of the sets with a given prefix whose other events are from a place on.
	shareFrom := func(place, depth int) float64 { return math.Exp(logSetCount(count-place, len(set)-depth) - total) }
	share, from := 0.0, 0
	for depth, event := range set {
		place, _ := slices.BinarySearch(net.Payable, event)
		share += shareFrom(from, depth) - shareFrom(place, depth)
		from = place + 1
	}
	return share
}
