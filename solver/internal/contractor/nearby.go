package contractor

import (
	"math"

	"github.com/paysched/paysched/solver/internal/timing"
)

// move describes a neighbourhood of the best schedule. Variables before first
// stay, and those from first to last move by up to radius strides. The later ones
// stay too or, if shift is set, move as one with the end event.
type move struct {
	first, last    int32
	stride, radius int32
	shift          bool
	// pinned variables stay, wherever they are.
	pinned []int32
}

// nearby is the contractor's problem within a move. Counted in strides it is again
// a timing model, whose size does not grow with the horizon; and as all share one
// stride, tight chains can stay tight.
type nearby struct {
	*Solver
	// centre is the schedule that moves start from, and value its contractor NPV.
	centre []int32
	value  float64

	model   timing.Model
	choices []timing.Choice
	stride  int32
	// Variable v is at time origin[v] + k·stride when leader[v] is at step k.
	origin, leader []int32
	moved          []int32
}

func (n *nearby) build(mv move) *timing.Model {
	centre := n.centre
	n.stride = mv.stride
	n.setWindows(centre, mv)
	full, m := n.modelFor(n.set, n.lo, n.hi), &n.model
	m.Rate, m.Discount = full.Rate*float64(mv.stride), m.Discount[:0]
	for k := range 2*mv.radius + 1 {
		m.Discount = append(m.Discount, math.Exp(-m.Rate*float64(k)))
	}
	m.Weights, m.Lo, m.Hi = zeroed(m.Weights, len(centre)), zeroed(m.Lo, len(centre)), zeroed(m.Hi, len(centre))
	n.origin = zeroed(n.origin, len(centre))
	for v, t := range centre {
		leader := n.leader[v]
		n.origin[v] = t - (centre[leader]-n.lo[leader])/mv.stride*mv.stride
		m.Weights[leader] += full.Weights[v] * n.scale(int32(v))
		if leader == int32(v) {
			m.Hi[v] = (n.hi[v] - n.origin[v]) / mv.stride
		}
	}
	n.addArcs(full)
	n.addCovers(full)
	n.work += int64(24*len(centre) + 12*len(full.Arcs) + 4*len(full.Payments))
	return m
}

func zeroed[T any](s []T, size int) []T { return append(s[:0], make([]T, size)...) }

// scale is the discount factor of a variable at its step 0.
func (n *nearby) scale(v int32) float64 { return n.net.Discount[n.origin[v]] }

func (n *nearby) setWindows(centre []int32, mv move) {
	reach, end := mv.stride*mv.radius, n.end()
	n.lo, n.hi, n.leader = append(n.lo[:0], centre...), append(n.hi[:0], centre...), n.leader[:0]
	for v, t := range centre {
		if n.leader = append(n.leader, int32(v)); mv.shift && t > mv.last && v > 0 {
			n.leader[v] = end
		}
	}
	for i := range n.costs.Arcs { // so that no arc leads out of the block
		if a := &n.costs.Arcs[i]; n.leader[a.Tail] == end {
			n.leader[a.Head] = end
		}
	}
	early, late := reach, reach // how far the block may move
	for v, t := range centre {
		if n.leader[v] == end && mv.shift {
			early, late = min(early, t-n.costs.Lo[v]), min(late, n.costs.Hi[v]-t)
		} else if t >= mv.first && t <= mv.last {
			n.lo[v], n.hi[v] = max(n.costs.Lo[v], t-reach), min(n.costs.Hi[v], t+reach)
		}
	}
	for _, v := range mv.pinned {
		if n.lo[v], n.hi[v] = centre[v], centre[v]; n.leader[v] == end {
			early, late = 0, 0
		}
	}
	for v, t := range centre {
		if n.leader[v] == end && mv.shift {
			n.lo[v], n.hi[v] = t-early, t+late
		}
	}
	timing.Propagate(n.costs.Arcs, n.lo, n.hi)
}

func (n *nearby) Offer(steps []int32) {
	n.moved = n.moved[:0]
	for v, leader := range n.leader {
		n.moved = append(n.moved, n.origin[v]+steps[leader]*n.stride)
	}
	n.consider(n.moved)
}

// consider moves to a schedule, once settled, if it is feasible and better.
func (n *nearby) consider(times []int32) {
	if !n.schedule(times, n.trial) {
		return
	}
	times = n.settle(times)
	if client, contractor, feasible := n.evaluate(times); feasible && contractor > n.value {
		n.centre, n.value = append(n.centre[:0], times...), contractor
		n.answers.keep(client, contractor)
	}
}

// Cutoff asks for a real gain: ties are for the proof to settle.
func (n *nearby) Cutoff() float64 { return n.value + 10*n.net.Tolerance }

func (n *nearby) Narrow(_, _ []int32) {}

func (n *nearby) Settled(float64, []int32, []int32) bool { return false }
