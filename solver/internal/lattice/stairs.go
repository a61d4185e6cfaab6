package lattice

import (
	"math"
	"slices"
)

// Staircase is the objective Σ Weights[v]·Discount[t_v] + Values[v]·Discount[s], where
// s is the first of Steps that is not before t_v.
type Staircase struct {
	// Discount never rises, and no weight is positive.
	Discount        []float64
	Weights, Values []float64
	// Steps never fall, and the last is not before any time.
	Steps []int32
}

// Stairs maximises a Staircase. Between two steps a variable only gains by waiting,
// so it is at a step, at its latest time, or held by a successor. Only those times get
// a node, which makes this many times quicker than a Cut. It serves one goroutine, and
// keeps its memory for reuse.
type Stairs struct {
	// Stopped is polled, and ends a solve early.
	Stopped  func() bool
	MaxNodes int

	// assured is the worth of every variable's first option.
	assured float64
	out     successors
	closure closure
	// Variable v may be at options[span[v].first:span[v].end], in rising order.
	span    []struct{ first, end int32 }
	options []option
	// cursors holds, for each arc in hand, the first option of its head that fits.
	cursors []int32
}

// option is a time, with the node that says "this or later", or none if that holds anyway.
type option struct{ time, node int32 }

// Use sets the arcs of all later solves.
func (s *Stairs) Use(g *Graph) { s.out.index(g) }

// Work counts the nodes and arcs visited so far.
func (s *Stairs) Work() int64 { return s.closure.work }

// Solve writes the best times within windows whose ends are feasible. It reports false
// if none are worth as much as least, which it often sees early, and also if it is
// stopped or runs out of nodes.
func (s *Stairs) Solve(lo, hi []int32, goal *Staircase, least float64, times []int32) bool {
	s.closure.reset()
	s.assured = 0
	s.span = sized(s.span, len(lo))
	s.options = s.options[:0]
	for v := int32(len(lo)) - 1; v >= 0; v-- {
		s.addOptions(v, lo[v], hi[v], goal)
		if len(s.options) > s.MaxNodes {
			return false
		}
	}
	s.closure.work += int64(2*len(s.options) + 4*len(lo))
	if !s.closure.solve(least-s.assured, s.Stopped) {
		return false
	}
	for v, span := range s.span {
		for _, o := range s.options[span.first:span.end] {
			if o.node != none && s.closure.nodes[o.node].label != included {
				break
			}
			times[v] = o.time
		}
	}
	return true
}

// addOptions goes from lo to hi, each time as far as it can without passing a step or
// pushing a successor on.
func (s *Stairs) addOptions(v, lo, hi int32, goal *Staircase) {
	closure := &s.closure
	arcs := s.out.of(v)
	span := &s.span[v]
	span.first = int32(len(s.options))
	if lo == hi {
		arcs = nil
	}
	weight, value := goal.Weights[v], goal.Values[v]
	s.cursors = s.cursors[:0]
	closure.newLadder()
	for _, a := range arcs {
		s.cursors = append(s.cursors, s.span[a.Head].first)
	}
	step := 0
	if value > 0 {
		step, _ = slices.BinarySearch(goal.Steps, lo)
	}
	previous, before := int32(none), math.NaN()
	for from := lo; from <= hi; {
		t, first := hi, len(closure.needs)
		for i, a := range arcs {
			if at := s.cursors[i]; s.options[at].time < from+a.Lag {
				s.cursors[i]++
				closure.needs = append(closure.needs, s.options[at+1].node)
			}
			t = min(t, s.options[s.cursors[i]].time-a.Lag)
		}
		worth := 0.0
		if value > 0 {
			for goal.Steps[step] < from {
				step++
			}
			t = min(t, goal.Steps[step])
			worth = value * goal.Discount[goal.Steps[step]]
		}
		worth += weight * goal.Discount[t]
		switch gain := worth - before; {
		case from == lo:
			s.options = append(s.options, option{t, none})
			s.assured += worth
		case len(closure.needs) == first && gain >= 0:
			s.options[len(s.options)-1].time = t
			if previous != none {
				closure.trees[previous].flow += gain
			} else {
				s.assured += gain
			}
		case len(arcs) == 1 && weight == 0 && value == 0:
			previous = closure.needs[first]
			closure.needs = closure.needs[:first]
			s.options = append(s.options, option{t, previous})
		default:
			if previous != none {
				closure.needs = append(closure.needs, previous)
			}
			previous = closure.add(gain, first)
			s.options = append(s.options, option{t, previous})
		}
		before = worth
		from = t + 1
	}
	span.end = int32(len(s.options))
}
