package lattice

import "slices"

// sweep builds a first forest as dynamic programming would: each variable covers its
// own losses from the gains above them, and hands what is left to a successor. Where no
// variable has two successors, that is already the whole solution.
func (c *closure) sweep() {
	end := int32(len(c.trees))
	for _, first := range slices.Backward(c.ladders) {
		if first < end {
			c.sweepLadder(first, end)
		}
		end = first
	}
}

func (c *closure) sweepLadder(first, end int32) {
	trees := c.trees
	// Each run of nodes that gains as a whole hangs from its top.
	open, balance := first, 0.0
	for node := first; node < end; node++ {
		balance += trees[node].flow
		if balance <= 0 {
			continue
		}
		for below, owed := open, 0.0; below < node; below++ {
			owed -= trees[below].flow
			trees.attach(below, below+1)
			trees[below].flow, trees[below].upward = owed, false
		}
		trees[node].flow = balance
		open = node + 1
		balance = 0
	}
	for node := end - 1; node >= first; node-- {
		n := &trees[node]
		if n.parent != none || n.flow <= 0 {
			continue
		}
		from, to := c.needsOf(node)
		if from == to || (node == open && node > first) { // the second only by rounding
			continue
		}
		target := c.needs[to-1]
		if node < open {
			if node > first && to > from+1 {
				to--
			}
			target = c.needs[from]
			for _, need := range c.needs[from+1 : to] {
				if trees[need].flow < trees[target].flow {
					target = need
				}
			}
		}
		if trees[target].parent == none {
			trees.attach(node, target)
			n.upward = true
			trees[target].flow += n.flow
		}
	}
}
