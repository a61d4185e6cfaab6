package timing

import (
	"math"
	"math/rand/v2"
)

// Goal tells a search what it is after.
type Goal interface {
	// Offer shows times that the goal must check and may copy.
	Offer(times []int32)
	// Cutoff is the least objective value that still matters. It never falls.
	Cutoff() float64
	// Narrow may shrink windows to the times that still matter.
	Narrow(lo, hi []int32)
	// Settle passes over these windows if nothing in them matters, given that none
	// of it is worth more than bound. It reports whether it has.
	Settle(bound float64, lo, hi []int32) bool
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

const (
	// MaxHeld is how many numbers the nodes on a search's path may hold together.
	MaxHeld = 16 << 20
	// maxKept is how many of them stay allocated for the next search.
	maxKept = 2 << 20
)

// Solver holds the memory of a search, for reuse. It serves one goroutine.
type Solver struct {
	stopped func() bool

	model     *Model
	discount  []float64
	goal      Goal
	forbidden float64 // stands for -Inf, which would turn messages into NaN
	dive      *Dive   // nil in a full search
	work      int64
	workLimit int64
	sincePoll int
	halted    bool

	levels []*level
	spare  *node

	saved                     node
	times                     []int32
	scratch, maxima, previous []float64
	perStep, perChoice        []float64
	// slopes holds how much each variable's curves change in a step, on average.
	slopes []float64
}

// level is one step on the search's path: a node, and its windows as they have
// shrunk since it was derived.
type level struct {
	node   *node
	lo, hi []int32
	held   int // numbers in the nodes above
}

// NewSolver returns a solver whose searches end early once stopped returns true.
func NewSolver(stopped func() bool) *Solver {
	return &Solver{stopped: stopped, spare: &node{}}
}

// Solve searches a model until it is complete, stopped or past the work limit.
func (s *Solver) Solve(model *Model, goal Goal, workLimit int64) Outcome {
	s.dive = nil
	return s.search(model, goal, workLimit)
}

// Dive describes a search that never turns back.
type Dive struct {
	// Rounds is how often the messages go there and back at each node.
	Rounds int
	// Random varies the splits.
	Random *rand.Rand
}

// Dive follows the relaxation down to one solution, and never turns back.
func (s *Solver) Dive(model *Model, goal Goal, dive Dive, workLimit int64) Outcome {
	s.dive = &dive
	return s.search(model, goal, workLimit)
}

func (s *Solver) search(model *Model, goal Goal, workLimit int64) Outcome {
	s.model = model
	s.discount = model.Discount
	s.goal = goal
	s.forbidden = -4 * model.scale()
	s.work = 0
	s.workLimit = workLimit
	s.halted = false
	if len(s.scratch) < len(model.Discount) {
		s.scratch = make([]float64, len(model.Discount))
		s.maxima = make([]float64, len(model.Discount))
	}
	s.level(0, model.Lo, model.Hi)
	open := s.explore(0, nil, math.Inf(1))
	s.release()
	return Outcome{Complete: open == minusInf, Bound: open, Work: s.work}
}

func (s *Solver) level(depth int, lo, hi []int32) *level {
	if depth == len(s.levels) {
		s.levels = append(s.levels, &level{node: &node{}})
	}
	l := s.levels[depth]
	l.lo = append(l.lo[:0], lo...)
	l.hi = append(l.hi[:0], hi...)
	return l
}

func (s *Solver) release() {
	kept := 0
	for depth, l := range s.levels {
		kept += cap(l.node.data)
		if kept > maxKept {
			clear(s.levels[depth:])
			s.levels = s.levels[:depth]
			return
		}
	}
}

func (s *Solver) mustHalt() bool {
	s.halted = s.halted || s.work > s.workLimit || s.stopped()
	return s.halted
}

// explore searches the windows of a level, and returns a bound on what it has
// had to leave unexplored: -Inf if nothing.
func (s *Solver) explore(depth int, parent *node, bound float64) float64 {
	if s.halted {
		return bound
	}
	l, factors := s.levels[depth], &s.model.Factors
	if parent != nil {
		factors = &parent.Factors
	}
	if !s.narrow(l, factors, bound) {
		return minusInf
	}
	if s.mustHalt() || l.held > MaxHeld {
		return bound
	}
	s.derive(l.node, parent, l.lo, l.hi)
	bound = s.tighten(l, bound)
	if bound == minusInf || s.halted {
		return bound
	}

	split := s.chooseSplit(l.node, bound-s.goal.Cutoff())
	open := minusInf
	for _, late := range [...]bool{split.lateFirst, !split.lateFirst} {
		child := s.level(depth+1, l.lo, l.hi)
		child.held = l.held + len(l.node.data) + 3*len(l.lo)
		if late {
			child.lo[split.id] = max(child.lo[split.id], split.time+1)
		} else {
			child.hi[split.id] = min(child.hi[split.id], split.time)
		}
		open = max(open, s.explore(depth+1, l.node, bound))
		if s.dive != nil {
			return bound
		}
	}
	return open
}

// narrow shrinks a level's windows, and reports whether they still matter.
func (s *Solver) narrow(l *level, factors *Factors, bound float64) bool {
	if bound < s.goal.Cutoff() {
		return false
	}
	s.goal.Narrow(l.lo, l.hi)
	for again := true; again; again = syncRanks(s.model.Ranks, &s.model.Order, l.lo, l.hi) {
		s.work += int64(2 * len(factors.Arcs))
		if !Propagate(factors.Arcs, l.lo, l.hi) {
			return false
		}
	}
	return !s.goal.Settle(bound, l.lo, l.hi)
}
