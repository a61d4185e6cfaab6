package lattice

const none = -1

// forest carries gains along arcs to the nodes whose losses outweigh them. Only
// its own edges have flow, and only roots have a balance. A tree is strong if its
// root has a gain left: no part of it then does better by staying behind.
type forest []treeNode

type treeNode struct {
	// flow is that of the edge to the parent or, for a root, its balance.
	flow                      float64
	parent, child, next, prev int32
	// upward says that the edge's arc leads to the parent, so that it takes any flow
	// that way. Otherwise only its present flow can be sent back.
	upward bool
}

func loneNode(balance float64) treeNode {
	return treeNode{flow: balance, parent: none, child: none}
}

func (f forest) attach(node, parent int32) {
	n, p := &f[node], &f[parent]
	n.parent = parent
	n.prev = none
	n.next = p.child
	if p.child != none {
		f[p.child].prev = node
	}
	p.child = node
}

func (f forest) detach(node int32) {
	n := &f[node]
	if n.prev == none {
		f[n.parent].child = n.next
	} else {
		f[n.prev].next = n.next
	}
	if n.next != none {
		f[n.next].prev = n.prev
	}
	n.parent = none
}

// merge hangs a strong tree from a node of a weak one, by an arc between them, and
// sends the strong root's gain to the weak root. Where an edge cannot take it all,
// the tree splits. It appends the roots that are strong afterwards, and returns how
// much gain a loss has taken up.
func (f forest) merge(strong, weak int32, roots []int32) (_ []int32, absorbed float64) {
	node := strong
	parent := weak
	gain := 0.0
	upward := true
	for { // turns the path to the old root around, and ends with that root's gain
		n := &f[node]
		above := n.parent
		if above != none {
			f.detach(node)
		}
		f.attach(node, parent)
		n.flow, gain, n.upward, upward = gain, n.flow, upward, !n.upward
		if above == none {
			break
		}
		node, parent = above, node
	}
	for f[node].parent != none {
		n := &f[node]
		above := n.parent
		switch {
		case n.upward:
			n.flow += gain
		case n.flow >= gain:
			n.flow -= gain
		default:
			f.detach(node)
			n.flow, gain = gain-n.flow, n.flow
			roots = append(roots, node)
		}
		node = above
		if gain == 0 {
			return roots, 0
		}
	}
	root := &f[node]
	wasWeak := root.flow <= 0
	absorbed = min(gain, max(0, -root.flow))
	root.flow += gain
	if wasWeak && root.flow > 0 {
		roots = append(roots, node)
	}
	return roots, absorbed
}

// appendTree appends a root and all below it.
func (f forest) appendTree(nodes []int32, root int32) []int32 {
	next := len(nodes)
	nodes = append(nodes, root)
	for ; next < len(nodes); next++ {
		for child := f[nodes[next]].child; child != none; child = f[child].next {
			nodes = append(nodes, child)
		}
	}
	return nodes
}

func (f forest) rootOf(node int32) int32 {
	for f[node].parent != none {
		node = f[node].parent
	}
	return node
}
