package plantable

import (
	"cmp"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Node is a package or an activity in the work breakdown.
type Node struct {
	// Package is nil for an activity, and Work is unset for a package.
	Package *pb.Package
	Work    Work
	// Depth is 0 at the top.
	Depth int
	// Start, Finish and Cost are those of all the work under a package.
	Start, Finish int32
	Cost          float64
}

type branch struct {
	Node
	children []*branch
}

// Outline lists each package before what it holds, and leaves out empty ones. Beside
// each other, those come first whose first activity does in the given order. A nil
// order is the instance's.
func (p *Plan) Outline(order func(a, b Work) int) []Node {
	work := slices.Clone(p.Work)
	if order != nil {
		slices.SortStableFunc(work, order)
	}
	root := &branch{}
	branches := map[string]*branch{"": root}
	var branchOf func(id string) *branch
	branchOf = func(id string) *branch {
		if branches[id] == nil {
			branches[id] = &branch{Node: Node{Package: p.packages[id]}}
			parent := branchOf(p.packages[id].GetParent())
			parent.children = append(parent.children, branches[id])
		}
		return branches[id]
	}
	for _, w := range work {
		leaf := Node{Work: w, Start: w.Planned.GetStart(), Finish: w.Planned.GetFinish(), Cost: w.Mode.GetCost()}
		parent := branchOf(w.GetPackage())
		parent.children = append(parent.children, &branch{Node: leaf})
	}
	root.sumUp()
	return root.flatten(nil, 0)
}

func (b *branch) sumUp() {
	for i, child := range b.children {
		child.sumUp()
		if i == 0 {
			b.Start, b.Finish = child.Start, child.Finish
		}
		b.Start = min(b.Start, child.Start)
		b.Finish = max(b.Finish, child.Finish)
		b.Cost += child.Cost
	}
}

func (b *branch) flatten(nodes []Node, depth int) []Node {
	for _, child := range b.children {
		child.Depth = depth
		nodes = child.flatten(append(nodes, child.Node), depth+1)
	}
	return nodes
}

// ByStart is an order for Outline.
func ByStart(a, b Work) int { return cmp.Compare(a.Planned.GetStart(), b.Planned.GetStart()) }

// isUnder reports whether one of the packages holds an activity, at any depth.
func (p *Plan) isUnder(w Work, packages map[string]bool) bool {
	for id := w.GetPackage(); id != ""; id = p.packages[id].GetParent() {
		if packages[id] {
			return true
		}
	}
	return false
}
