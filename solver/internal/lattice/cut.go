package lattice

import (
	"math"
	"slices"
)

// Worths writes a variable's worth at each time from first on.
type Worths func(v, first int32, out []float64)

// Cut maximises a sum of any worths, one for each variable. It serves one
// goroutine, and keeps its memory for reuse.
//
// A node stands for "variable v is at time t or later". Where there would be too
// many, it looks only near the best times so far. All that lies beyond a window then
// counts as its edge, at the best worth out there. That is a relaxation, so times
// that need no such credit are the best of all; otherwise the windows grow.
type Cut struct {
	// Stopped is polled, and ends a solve early.
	Stopped func() bool
	// MaxCells is how many pairs of variable and time one closure may have.
	MaxCells int

	graph   *Graph
	out     successors
	closure closure
	// lo and hi are the windows in hand, and reach how far each may extend from times.
	lo, hi, reach, times []int32
	// nodeAt[offset[v]+t-lo[v]] is the node of v and t, or none if that holds anyway.
	offset, nodeAt []int32
	// flattered says which edges of a variable's window have a worth from beyond.
	flattered []struct{ lo, hi bool }
	worths    []float64
}

// Work counts the nodes and arcs visited so far.
func (c *Cut) Work() int64 { return c.closure.work }

// Solve offers feasible times, which last only for the call, and reports whether the
// last are the best. start must be feasible. It gives up once it has spent the
// given work, but only between closures.
func (c *Cut) Solve(g *Graph, worths Worths, start []int32, effort int64, offer func(times []int32)) (complete bool) {
	c.graph = g
	c.times = append(c.times[:0], start...)
	c.out.index(g)
	limit := c.Work() + effort
	narrow := int32(max(1, c.MaxCells/8/len(start)))
	c.setReach(math.MaxInt32 / 2)
	for {
		if c.setWindows() > c.MaxCells {
			c.setReach(narrow)
			c.setWindows()
		}
		if !c.build(worths) || !c.closure.solve(math.Inf(-1), c.Stopped) {
			return false
		}
		complete = c.readTimes()
		offer(c.times)
		if complete || c.Work() >= limit {
			return complete
		}
	}
}

func (c *Cut) setReach(reach int32) {
	c.reach = sized(c.reach, len(c.times))
	for v := range c.reach {
		c.reach[v] = reach
	}
}

// setWindows makes both ends of the windows feasible, and counts their cells.
func (c *Cut) setWindows() (cells int) {
	g, count := c.graph, int32(len(c.times))
	c.lo = sized(c.lo, int(count))
	c.hi = sized(c.hi, int(count))
	c.offset = sized(c.offset, int(count))
	for v, t := range c.times {
		c.lo[v] = max(g.Lo[v], t-c.reach[v])
		c.hi[v] = min(g.Hi[v], t+c.reach[v])
	}
	for v := range count {
		for _, a := range c.out.of(v) {
			c.hi[a.Head] = max(c.hi[a.Head], c.hi[v]+a.Lag)
		}
	}
	for v := count - 1; v >= 0; v-- {
		for _, a := range c.out.of(v) {
			c.lo[v] = min(c.lo[v], c.lo[a.Head]-a.Lag)
		}
		c.offset[v] = int32(cells)
		cells += int(c.hi[v] - c.lo[v] + 1)
	}
	c.nodeAt = c.nodeAt[:0]
	return cells
}

func (c *Cut) build(worths Worths) bool {
	c.closure.reset()
	c.flattered = sized(c.flattered, len(c.times))
	for v := int32(len(c.times)) - 1; v >= 0; v-- {
		if v%64 == 0 && c.Stopped() {
			return false
		}
		c.addNodes(v, c.relaxedWorths(v, worths))
	}
	return true
}

func (c *Cut) relaxedWorths(v int32, worths Worths) []float64 {
	first := c.graph.Lo[v]
	c.worths = sized(c.worths, int(c.graph.Hi[v]-first+1))
	all := c.worths
	lo := c.lo[v] - first
	hi := c.hi[v] - first
	worths(v, first, all)
	c.closure.work += int64(len(all) + int(hi-lo)*len(c.out.of(v)))
	before, beyond := slices.Max(all[:lo+1]), slices.Max(all[hi:])
	c.flattered[v].lo = before > all[lo]
	c.flattered[v].hi = beyond > all[hi]
	all[lo] = before
	all[hi] = max(all[hi], beyond)
	return all[lo : hi+1]
}

// addNodes leaves out the nodes that need no choice: a step that gains and pushes
// nothing new is taken with the one before, and a step of a variable that is worth
// the same throughout and has one successor is that successor's.
func (c *Cut) addNodes(v int32, worths []float64) {
	closure, arcs := &c.closure, c.out.of(v)
	passive := len(arcs) == 1 && slices.Min(worths) == slices.Max(worths)
	previous := int32(none)
	closure.newLadder()
	c.nodeAt = append(c.nodeAt, none)
	for i := 1; i < len(worths); i++ {
		t, first := c.lo[v]+int32(i), len(closure.needs)
		for _, a := range arcs {
			if step := t + a.Lag - c.lo[a.Head]; step > 0 {
				if at := c.offset[a.Head] + step; c.nodeAt[at] != c.nodeAt[at-1] {
					closure.needs = append(closure.needs, c.nodeAt[at])
				}
			}
		}
		switch gain := worths[i] - worths[i-1]; {
		case len(closure.needs) == first && gain >= 0:
			if previous != none && gain > 0 {
				closure.trees[previous].flow += gain
			}
		case passive:
			previous = closure.needs[first]
			closure.needs = closure.needs[:first]
		default:
			if previous != none {
				closure.needs = append(closure.needs, previous)
			}
			previous = closure.add(gain, first)
		}
		c.nodeAt = append(c.nodeAt, previous)
	}
}

// readTimes reports whether the closure's times have their worths without credit,
// and widens the windows of those that do not.
func (c *Cut) readTimes() (earned bool) {
	earned = true
	for v := range c.times {
		t := c.lo[v]
		for _, node := range c.nodeAt[c.offset[v]+1:][:c.hi[v]-t] {
			if node != none && c.closure.nodes[node].label != included {
				break
			}
			t++
		}
		c.times[v] = t
		if (t == c.lo[v] && c.flattered[v].lo) || (t == c.hi[v] && c.flattered[v].hi) {
			earned = false
			c.reach[v] = min(4*c.reach[v], math.MaxInt32/8)
		}
	}
	return earned
}
