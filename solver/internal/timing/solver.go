package timing

import "math"

// Goal tells a search what it is after.
type Goal interface {
	// Offer shows times that the goal must check and may copy.
	Offer(times []int32)
	// Cutoff is the least objective value that still matters. It never falls.
	Cutoff() float64
	// Narrow may shrink windows to the times that still matter.
	Narrow(lo, hi []int32)
	// Settled reports whether nothing in these windows matters, given that none
	// of it is worth more than bound.
	Settled(bound float64, lo, hi []int32) bool
}

// Outcome is what a search has shown.
type Outcome struct {
	// Complete says that everything that matters has been offered.
	Complete bool
	// Bound is a value that nothing left unexplored exceeds; it may be infinite.
	Bound float64
	// Work is the effort spent, in table entries visited. It is the same on every
	// run, so it can stand in for a clock.
	Work int64
}

// maxHeld is how many numbers the nodes on a search's path may hold together.
const maxHeld = 16 << 20

// Solver holds the memory of a search, for reuse. It serves one goroutine.
type Solver struct {
	stopped func() bool

	model         *Model
	discount      []float64
	goal          Goal
	forbidden     float64 // stands for -Inf, which would turn messages into NaN
	work          int64
	workLimit     int64
	sincePoll     int
	halted        bool
	Nodes, Passes int

	levels []*level
	spare  *node

	nowhere              []int32
	times                []int32
	scratch              []float64
	previous             []float64
	savedData            []float64
	savedSteps []step
	savedPayments        []Payment
	perStep, perChoice []float64
	records []record
}

// level is one step on the search's path: a node, and its windows as they have
// shrunk since it was derived.
type level struct {
	node   *node
	lo, hi []int32
	ahead  side // the direction of the next pass
	// bound is the one that held when the level was split or done with.
	bound float64
	held   int  // numbers in the nodes above
}

// NewSolver returns a solver whose searches end early once stopped returns true.
func NewSolver(stopped func() bool) *Solver {
	return &Solver{stopped: stopped, spare: &node{}}
}

// Solve searches a model until it is complete, stopped or past the work limit.
func (s *Solver) Solve(model *Model, goal Goal, workLimit int64) Outcome {
	s.model, s.discount, s.goal = model, model.Discount, goal
	s.forbidden = -4 * model.scale()
	s.work, s.workLimit, s.halted = 0, workLimit, false
	if len(s.scratch) < len(model.Discount) {
		s.scratch = make([]float64, len(model.Discount))
	}
	for len(s.nowhere) < len(model.Lo) {
		s.nowhere = append(s.nowhere, -1)
	}
	s.nowhere = s.nowhere[:len(model.Lo)]

	s.records = append(s.records[:0], make([]record, len(model.Lo))...)

	root := s.level(0, model.Lo, model.Hi)
	root.ahead = after
	open := s.explore(0, nil, math.Inf(1))
	return Outcome{Complete: open == minusInf, Bound: open, Work: s.work}
}

func (s *Solver) level(depth int, lo, hi []int32) *level {
	if depth == len(s.levels) {
		s.levels = append(s.levels, &level{node: &node{}})
	}
	l := s.levels[depth]
	l.lo, l.hi = append(l.lo[:0], lo...), append(l.hi[:0], hi...)
	return l
}

func (s *Solver) mustHalt() bool {
	s.halted = s.halted || s.work > s.workLimit || s.stopped()
	return s.halted
}

// explore searches the windows of a level, and returns a bound on what it has
// had to leave unexplored: -Inf if nothing.
func (s *Solver) explore(depth int, parent *node, bound float64) float64 {
	l := s.levels[depth]
	l.bound = minusInf
	factors := &s.model.Factors
	if parent != nil {
		factors = &parent.Factors
	}
	if !s.narrow(l, factors, bound) {
		return minusInf
	}
	if s.mustHalt() || l.held > maxHeld {
		return bound
	}
	s.Nodes++
	s.derive(l.node, parent, l.lo, l.hi)
	if bound = s.tighten(l, bound); bound == minusInf || s.halted {
		return bound
	}

	l.bound = bound
	var closed [2]float64
	gap := bound - s.goal.Cutoff()
	split := s.chooseSplit(l.node, gap)
	open := minusInf
	for i, late := range [...]bool{split.lateFirst, !split.lateFirst} {
		child := s.level(depth+1, l.lo, l.hi)
		child.ahead, child.held = l.ahead, l.held+len(l.node.data)+3*len(l.lo)
		if late {
			child.lo[split.id] = max(child.lo[split.id], split.time+1)
		} else {
			child.hi[split.id] = min(child.hi[split.id], split.time)
		}
		gap := bound - s.goal.Cutoff()
		open = max(open, s.explore(depth+1, l.node, bound))
		if s.model.Dive { return bound }
		if closed[i] = 1; bound-child.bound < gap {
			closed[i] = (bound - child.bound) / gap
		}
	}
	s.learn(split.id, closed)
	return open
}

// narrow shrinks a level's windows, and reports whether they still matter.
func (s *Solver) narrow(l *level, factors *Factors, bound float64) bool {
	if bound < s.goal.Cutoff() {
		return false
	}
	s.goal.Narrow(l.lo, l.hi)
	for again := true; again; again = syncRanks(s.model.Ranks, &s.model.Order, l.lo, l.hi) {
		if !Propagate(factors.Arcs, l.lo, l.hi) {
			return false
		}
	}
	return !s.goal.Settled(bound, l.lo, l.hi)
}
