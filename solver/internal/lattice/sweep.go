package lattice

import "slices"

// sweep builds a first forest as dynamic programming would: each variable covers its
// own losses from the gains above them, and hands what is left to a successor. Where no
// variable has two successors, that is already the whole solution.
//
// No proof rests on its choices. It only sends gains along needs, and the search for the
// best set may start from any such flow.
func (c *closure) sweep() {
	end := int32(len(c.trees))
	for _, first := range slices.Backward(c.ladders) {
		if first < end {
			rest := c.joinRuns(first, end)
			c.handOnGains(first, rest, end)
		}
		end = first
	}
}

// joinRuns climbs a ladder, and makes a tree of each run of nodes that gains as a whole, with
// its top as the root. It returns the first node of the rest, from which no run gains.
//
// With gains of −2, 3, −4 and 1, the first two form a tree that has 1 left, and the rest
// begins at the third.
func (c *closure) joinRuns(first, end int32) (rest int32) {
	trees := c.trees
	rest = first
	balance := 0.0
	for node := first; node < end; node++ {
		balance += trees[node].flow
		if balance <= 0 {
			continue
		}
		owed := 0.0
		for below := rest; below < node; below++ {
			owed -= trees[below].flow
			trees.attach(below, below+1)
			trees[below].flow = owed
			trees[below].upward = false
		}
		trees[node].flow = balance
		rest = node + 1
		balance = 0
	}
	return rest
}

// handOnGains goes down a ladder, and hangs each root that has a gain from a root that it needs.
func (c *closure) handOnGains(first, rest, end int32) {
	trees := c.trees
	for node := end - 1; node >= first; node-- {
		n := &trees[node]
		from, to := c.needsOf(node)
		if n.parent != none || n.flow <= 0 || from == to {
			continue
		}
		// What has come down to the first node of the rest is the sum of a run from there, and
		// so no gain, unless it rounds otherwise than on the way up. The tree below has no loss
		// to take such a trace, so the node keeps it.
		if node == rest && node > first {
			continue
		}
		target := c.needs[to-1] // in the rest, the losses lie further down the same ladder
		if node < rest {
			if node > first && to > from+1 { // the node below has no loss left
				to--
			}
			target = c.lowestFlow(c.needs[from:to])
		}
		if trees[target].parent == none {
			trees.attach(node, target)
			n.upward = true
			trees[target].flow += n.flow
		}
	}
}

func (c *closure) lowestFlow(nodes []int32) int32 {
	lowest := nodes[0]
	for _, node := range nodes[1:] {
		if c.trees[node].flow < c.trees[lowest].flow {
			lowest = node
		}
	}
	return lowest
}
