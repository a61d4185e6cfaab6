package lattice

import "math"

// closure finds the set of nodes with the highest total gain that holds all that
// its nodes require. A node requires only nodes added before it.
//
// It is Hochbaum's pseudoflow algorithm. A node with a gain may send it along its needs, to
// make up for losses there. Nodes that share flow form a tree, whose root holds what is left:
// the tree is strong if that is a gain, and weak otherwise. Once no strong tree needs a weak
// one, the strong ones form a closed set that keeps all the gain left, and no set can keep more.
type closure struct {
	trees forest
	nodes []closureNode
	// Node i requires needs[nodes[i].first:nodes[i+1].first].
	needs []int32
	// ladders holds the first node of each variable.
	ladders []int32
	// waiting holds the strong roots by label, and count all nodes by label.
	waiting [][]int32
	count   []int32
	buffer  []int32
	work    int64
	// gain is what all roots have left, which no closed set exceeds.
	gain float64
}

type closureNode struct {
	// label is at most the number of arcs from here to a loss.
	label int32
	// The needs before next have no lower label.
	first, next int32
}

// included is the label of a node from which no loss can be reached.
const included = math.MaxInt32 - 1

func (c *closure) reset() {
	c.trees = c.trees[:0]
	c.nodes = c.nodes[:0]
	c.needs = c.needs[:0]
	c.ladders = c.ladders[:0]
}

// newLadder says that each node from the next on, but that one, has the node before
// it as its last need.
func (c *closure) newLadder() { c.ladders = append(c.ladders, int32(len(c.trees))) }

// add makes a node that requires what has been appended to needs from first on.
func (c *closure) add(gain float64, first int) int32 {
	c.trees = append(c.trees, loneNode(gain))
	c.nodes = append(c.nodes, closureNode{first: int32(first), next: int32(first)})
	return int32(len(c.nodes) - 1)
}

func (c *closure) needsOf(node int32) (first, end int32) {
	return c.nodes[node].first, c.nodes[node+1].first
}

// solve labels the best set included, unless it is stopped first, or finds that no set
// gains as much as least. Roots nearest to a loss go first, so that it finds out early.
func (c *closure) solve(least float64, stopped func() bool) bool {
	c.start()
	lowest := int32(0)
	for turn := 1; ; turn++ {
		if c.gain < least || (turn%4096 == 0 && stopped()) {
			return false
		}
		for int(lowest) < len(c.waiting) && len(c.waiting[lowest]) == 0 {
			lowest++
		}
		if int(lowest) == len(c.waiting) {
			c.includeNeeds()
			return true
		}
		queue := c.waiting[lowest]
		root := queue[len(queue)-1]
		c.waiting[lowest] = queue[:len(queue)-1]
		if lowest > 0 && c.count[lowest-1] == 0 { // labels fall by one at most, so no path is left
			c.include(root)
			continue
		}
		for _, strong := range c.process(root) {
			label := c.nodes[strong].label
			c.waiting[label] = append(c.waiting[label], strong)
			lowest = min(lowest, label)
		}
	}
}

// start labels the strong trees that the sweep leaves 1, and the weak ones 0.
func (c *closure) start() {
	c.nodes = append(c.nodes, closureNode{first: int32(len(c.needs))})
	c.sweep()
	c.count = c.count[:0]
	c.gain = 0
	for i := range c.waiting {
		c.waiting[i] = c.waiting[i][:0]
	}
	c.reach(1)
	c.count[0] = int32(len(c.trees))
	for node := range int32(len(c.trees)) {
		if root := &c.trees[node]; root.parent == none && root.flow > 0 {
			c.gain += root.flow
			c.waiting[1] = append(c.waiting[1], node)
			c.buffer = c.trees.appendTree(c.buffer[:0], node)
			for _, member := range c.buffer {
				c.nodes[member].label = 1
			}
			c.count[0] -= int32(len(c.buffer))
			c.count[1] += int32(len(c.buffer))
		}
	}
	c.work += int64(2*len(c.nodes) + len(c.needs))
}

// reach makes room for a label.
func (c *closure) reach(label int32) {
	for len(c.count) <= int(label) {
		c.count = append(c.count, 0)
	}
	for len(c.waiting) <= int(label) {
		c.waiting = append(c.waiting, nil)
	}
}

// process looks for a need with a lower label among the nodes that share a strong
// root's label, and raises those that have none, children first. It returns the
// roots that are strong afterwards.
func (c *closure) process(root int32) []int32 {
	trees, nodes, label := c.trees, c.nodes, c.nodes[root].label
	c.reach(label + 1)
	for node := root; ; {
		n := &nodes[node]
		for end := nodes[node+1].first; n.next < end; n.next++ {
			if need := c.needs[n.next]; nodes[need].label < label {
				roots, absorbed := trees.merge(node, need, c.buffer[:0])
				c.buffer = roots
				c.gain -= absorbed
				c.work += 8
				return roots
			}
		}
		for candidate := trees[node].child; ; {
			for candidate != none && nodes[candidate].label != label {
				candidate = trees[candidate].next
			}
			if candidate != none {
				node = candidate
				break
			}
			nodes[node].label = label + 1
			nodes[node].next = nodes[node].first
			c.count[label]--
			c.count[label+1]++
			c.work += 4
			if node == root {
				c.buffer = append(c.buffer[:0], root)
				return c.buffer
			}
			node, candidate = trees[node].parent, trees[node].next
		}
	}
}

func (c *closure) include(root int32) {
	c.buffer = c.trees.appendTree(c.buffer[:0], root)
	for _, node := range c.buffer {
		c.count[c.nodes[node].label]--
		c.nodes[node].label = included
	}
}

// includeNeeds takes in what included nodes require, with all that shares flow with
// it. None of that has a gain or a loss left.
func (c *closure) includeNeeds() {
	open := c.buffer[:0]
	take := func(node int32) {
		if c.nodes[node].label != included {
			c.nodes[node].label = included
			open = append(open, node)
		}
	}
	for node := range int32(len(c.trees)) {
		if c.nodes[node].label == included {
			open = append(open, node)
		}
	}
	for len(open) > 0 {
		node := open[len(open)-1]
		open = open[:len(open)-1]
		first, end := c.needsOf(node)
		for _, need := range c.needs[first:end] {
			take(need)
		}
		if n := &c.trees[node]; n.parent != none && n.flow > 0 {
			take(n.parent)
		}
		for child := c.trees[node].child; child != none; child = c.trees[child].next {
			if c.trees[child].flow > 0 {
				take(child)
			}
		}
	}
	c.buffer = open
}
