package lattice

import (
	"math"
	"slices"
)

// Discounted is the objective Σ Weights[v]·Discount[t_v] + AtEnd[t_End].
type Discounted struct {
	// Discount[t] must be exp(-rate·t), and be longer than any Hi.
	Discount []float64
	Weights  []float64
	// End is a variable without successors.
	End   int32
	AtEnd []float64
	// Tolerance is the difference within which values tie.
	Tolerance float64
}

// Ascent maximises a Discounted objective. It starts from the earliest times and
// moves the strong trees later until they meet something. That never overshoots:
// every part of a strong tree gains, so the same move would better any best times
// that lay behind it. It serves one goroutine, and keeps its memory for reuse.
type Ascent struct {
	// Stopped is polled, and ends a solve early.
	Stopped func() bool
	// Work counts the nodes and arcs visited.
	Work int64

	graph   *Graph
	goal    *Discounted
	out     successors
	trees   forest
	times   []int32
	ceiling []int32
	// lateness is the small cost that each variable is given, so that ties go to
	// later times.
	lateness float64
	// roots are those of the strong trees, and moving holds all their nodes, which
	// have movingAt set to step.
	roots, moving []int32
	movingAt      []int64
	step          int64
	obstacles     []obstacle
	// values holds the best value for each time of the end, less a constant.
	values []float64
}

// Solve offers the latest best times for each end time that ties for the best, in
// rising order, if wanted says so. It reports whether it got through them all.
// What it offers is feasible, and lasts only for the call.
func (a *Ascent) Solve(g *Graph, goal *Discounted, wanted func(end int32) bool, offer func(times []int32)) (complete bool) {
	a.graph, a.goal = g, goal
	a.out.index(g)
	a.setLateness()
	first := g.Lo[goal.End]
	if !a.climb(first) {
		return false
	}
	earliest := slices.Clone(a.times)
	if !a.sweepEnd() {
		offer(earliest)
		return false
	}
	level := slices.Max(a.values) - goal.Tolerance/2
	for i, value := range a.values {
		switch end := first + int32(i); {
		case value < level || !wanted(end):
		case i == 0:
			offer(earliest)
		case a.climb(end):
			offer(a.times)
		default:
			return false
		}
	}
	return true
}

// setLateness spends a quarter of the tolerance.
func (a *Ascent) setLateness() {
	reach, total := 0.0, 1.0
	for v, weight := range a.goal.Weights {
		reach += a.goal.Discount[a.graph.Lo[v]] - a.goal.Discount[a.graph.Hi[v]]
		total += math.Abs(weight)
	}
	a.lateness = min(a.goal.Tolerance/4/reach, 2*total)
}

// ground is a weak root that takes any gain, for the nodes that can move no later.
func (a *Ascent) ground() int32 { return int32(len(a.times)) }

// climb finds the best times with the end held at a time.
func (a *Ascent) climb(end int32) bool {
	g, count := a.graph, len(a.graph.Lo)
	a.times = append(a.times[:0], g.Lo...)
	a.ceiling = append(a.ceiling[:0], g.Hi...)
	a.times[a.goal.End], a.ceiling[a.goal.End] = end, end
	a.trees = sized(a.trees, count+1)
	a.movingAt = sized(a.movingAt, count)
	a.roots = a.roots[:0]
	a.trees[a.ground()] = loneNode(math.Inf(-1))
	a.trees[a.goal.End] = loneNode(0)
	a.Work += int64(2*count + len(g.Arcs))
	// A variable pushes only higher ones, so those are settled first.
	for v := int32(count) - 1; v >= 0; v-- {
		if v == a.goal.End {
			continue
		}
		gain := (a.lateness - a.goal.Weights[v]) * a.goal.Discount[a.times[v]]
		a.trees[v] = loneNode(gain)
		if gain > 0 {
			a.roots = append(a.roots, v)
		}
		for len(a.roots) > 0 {
			if !a.advance(a.findObstacles()) {
				return false
			}
		}
	}
	return true
}

// obstacle is an arc, or a ceiling, that a node of a strong tree meets.
type obstacle struct{ from, to int32 }

// findObstacles lists all that the strong trees meet first, and returns how far they move until then.
func (a *Ascent) findObstacles() (least int32) {
	a.step++
	a.moving = a.moving[:0]
	a.obstacles = a.obstacles[:0]
	least = math.MaxInt32
	for _, root := range a.roots {
		a.moving = a.trees.appendTree(a.moving, root)
	}
	for _, v := range a.moving {
		a.movingAt[v] = a.step
	}
	a.Work += int64(6 * len(a.moving))
	meet := func(from, to, slack int32) {
		if slack < least {
			least = slack
			a.obstacles = a.obstacles[:0]
		}
		a.obstacles = append(a.obstacles, obstacle{from, to})
	}
	for _, v := range a.moving {
		if slack := a.ceiling[v] - a.times[v]; slack <= least {
			meet(v, a.ground(), slack)
		}
		for _, arc := range a.out.of(v) {
			if slack := a.times[arc.Head] - a.times[v] - arc.Lag; slack <= least && a.movingAt[arc.Head] != a.step {
				meet(v, arc.Head, slack)
			}
		}
	}
	return least
}

// advance moves the strong trees up to their obstacles, and merges with each that still
// parts a strong tree from a weak one. Taking them all at once saves searches.
func (a *Ascent) advance(by int32) bool {
	if by > 0 {
		for _, v := range a.moving {
			a.times[v] += by
			a.trees[v].flow *= a.goal.Discount[by]
		}
	}
	for i, o := range a.obstacles {
		place := slices.Index(a.roots, a.trees.rootOf(o.from))
		if place >= 0 && (i == 0 || a.trees[a.trees.rootOf(o.to)].flow <= 0) {
			a.roots, _ = a.trees.merge(o.from, o.to, slices.Delete(a.roots, place, place+1))
			if len(a.roots) == 0 {
				break
			}
		}
	}
	return a.step%256 != 0 || !a.Stopped()
}

// sweepEnd lets the end go, and notes the best value for each of its times until no
// later one can tie. The strong trees' gain is the slope of that value, without the
// end's own worth, and never rises; so it bounds all later times.
func (a *Ascent) sweepEnd() bool {
	goal, end := a.goal, a.goal.End
	worth := func(t int32) float64 { return goal.AtEnd[t] + goal.Weights[end]*goal.Discount[t] }
	now, last := a.times[end], a.graph.Hi[end]
	a.ceiling[end] = last
	if a.trees[end].parent == a.ground() {
		a.trees.detach(end)
		if a.trees[end].flow > 0 {
			a.roots = append(a.roots, end)
		}
	}
	gained, best := 0.0, worth(now)
	a.values = append(a.values[:0], best)
	for steps := 0; now < last; steps++ {
		slope := 0.0
		for _, root := range a.roots {
			slope += a.trees[root].flow
		}
		valueAt := func(t int32) float64 { return gained + slope*(1-goal.Discount[t-now]) + worth(t) }
		if steps&(steps-1) == 0 { // seldom, as it takes a look at every time
			t := now + 1
			for t <= last && valueAt(t) < best-goal.Tolerance {
				t++
			}
			a.Work += int64(t - now)
			if t > last {
				return true
			}
		}
		by, to := int32(0), last
		if len(a.roots) > 0 {
			by = a.findObstacles()
			to = now
			if a.movingAt[end] == a.step {
				to += by
			}
		}
		for t := now + 1; t <= to; t++ {
			a.values = append(a.values, valueAt(t))
			best = max(best, valueAt(t))
		}
		gained += slope * (1 - goal.Discount[by])
		now = to
		if len(a.roots) > 0 && !a.advance(by) {
			return false
		}
	}
	return true
}
