package generate

import (
	"cmp"
	"slices"
)

// maxDegree is Table 1's limit on the activities that enter or leave an event.
const maxDegree = 4

type arrow struct{ tail, head int }

// drawArrows returns a network with one start and one end event, sorted by tail.
// Two to four activities leave the start, and two to four enter the end.
func drawArrows(d dice, events, activities int) []arrow {
	for {
		n := arrowNetwork{
			dice: d, end: events - 1, reach: max(4, events/4),
			leaving: make([]int, events), entering: make([]int, events),
		}
		if n.draw(activities) {
			slices.SortFunc(n.arrows, func(a, b arrow) int { return cmp.Or(a.tail-b.tail, a.head-b.head) })
			return n.arrows
		}
	}
}

type arrowNetwork struct {
	dice
	end int
	// reach is the most events that an arrow skips forward. It keeps the network
	// from collapsing into a few short paths.
	reach             int
	leaving, entering []int
	arrows            []arrow
}

// draw reports whether it ended with a connected network of the right size.
func (n *arrowNetwork) draw(activities int) bool {
	for range n.whole(2, maxDegree) {
		n.add(func() arrow { return n.from(0) })
	}
	for range n.whole(2, maxDegree) {
		n.add(func() arrow { return n.into(n.end) })
	}
	for event := 1; event < n.end; event++ {
		if n.entering[event] == 0 && !n.add(func() arrow { return n.into(event) }) {
			return false
		}
	}
	for event := n.end - 1; event > 0; event-- {
		if n.leaving[event] == 0 && !n.add(func() arrow { return n.from(event) }) {
			return false
		}
	}
	for len(n.arrows) < activities {
		if !n.add(func() arrow { return n.from(n.IntN(n.end)) }) {
			return false
		}
	}
	return len(n.arrows) == activities && n.leaving[0] >= 2 && n.entering[n.end] >= 2
}

func (n *arrowNetwork) from(tail int) arrow {
	return arrow{tail, n.whole(tail+1, min(n.end, tail+n.reach))}
}

// into has a shorter reach, since these arrows form the network's long chains.
func (n *arrowNetwork) into(head int) arrow {
	return arrow{n.whole(max(0, head-n.reach*2/3), head-1), head}
}

// add takes the first proposal that is new and within the degree limit.
func (n *arrowNetwork) add(propose func() arrow) bool {
	const tries = 50
	for range tries {
		a := propose()
		if n.leaving[a.tail] < maxDegree && n.entering[a.head] < maxDegree && !slices.Contains(n.arrows, a) {
			n.arrows = append(n.arrows, a)
			n.leaving[a.tail]++
			n.entering[a.head]++
			return true
		}
	}
	return false
}
