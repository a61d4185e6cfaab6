// Package lattice finds the best whole-number times under precedence alone, where
// each time has a worth of its own. The feasible times then form a lattice, and so
// do the best ones, and the problem is one of maximum closure: which sets of
// variables, with all that they push, gain by moving later? It knows nothing of
// contracts.
//
// [Ascent] is for worths that are a weight times a discount factor, and needs no
// index of times. [Stairs] adds a worth that falls in a few steps. [Cut] takes any
// worths, with a node for each variable and time (Möhring, Schulz, Stork and Uetz,
// "Solving project scheduling problems by minimum cut computations", 2003). All keep a
// forest of flows as in Hochbaum, "The pseudoflow algorithm", 2008.
package lattice

import "slices"

// Graph holds the constraints on the variables 0, 1, ….
type Graph struct {
	// Lo and Hi are the earliest and the latest feasible times.
	Lo, Hi []int32
	// Arcs lead from a lower variable to a higher one.
	Arcs []Arc
}

// Arc says t_Head ≥ t_Tail + Lag.
type Arc struct {
	Tail, Head, Lag int32
}

// successors lists each variable's arcs.
type successors struct {
	first []int32
	arcs  []Arc
}

func (s *successors) index(g *Graph) {
	s.first = sized(s.first, len(g.Lo)+2)
	clear(s.first)
	for _, a := range g.Arcs {
		s.first[a.Tail+2]++
	}
	for v := 2; v < len(s.first); v++ {
		s.first[v] += s.first[v-1]
	}
	s.arcs = sized(s.arcs, len(g.Arcs))
	for _, a := range g.Arcs {
		s.arcs[s.first[a.Tail+1]] = a
		s.first[a.Tail+1]++
	}
}

func (s *successors) of(v int32) []Arc { return s.arcs[s.first[v]:s.first[v+1]] }

// sized reuses a slice, whose content is then undefined.
func sized[T any](s []T, size int) []T { return slices.Grow(s[:0], size)[:size] }
