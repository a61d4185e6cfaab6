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
	value float64
	// held is a variable that no move changes.
	held int32
	rigid []timing.Arc

	model   timing.Model
	choices []timing.Choice
	stride  int32
	// Variable v is at time origin[v] + k·stride when leader[v] is at step k.
	origin, leader []int32
	moved          []int32
}

func (n *nearby) build(mv move) {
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
	n.work += int64(len(centre)*(8+len(n.set)/2) + 8*len(full.Arcs))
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

// strides converts a least time from one variable to another, and reports
// whether that took no rounding.
func (n *nearby) strides(from, to, lag int32) (strides int32, whole bool) {
	lag -= n.origin[to] - n.origin[from]
	if strides = lag / n.stride; strides*n.stride < lag {
		strides++
	}
	return strides, strides*n.stride == lag
}

func (n *nearby) addArcs(full *timing.Model) {
	m := &n.model
	m.Arcs, n.choices = m.Arcs[:0], n.choices[:0]
	for _, intoEnd := range [...]bool{false, true} { // keeps the arcs sorted by head
		for i := range full.Arcs {
			if a := &full.Arcs[i]; (n.leader[a.Head] == n.end()) == intoEnd {
				n.addArc(a)
			}
		}
	}
}

func (n *nearby) addArc(a *timing.Arc) {
	m, first := &n.model, len(n.choices)
	tail, head := n.leader[a.Tail], n.leader[a.Head]
	for _, c := range a.Choices {
		lag, whole := n.strides(a.Tail, a.Head, c.Lag)
		if (a.Exact && !whole) || (len(n.choices) > first && n.choices[len(n.choices)-1].Lag == lag) {
			continue
		}
		c = timing.Choice{Lag: lag, TailWeight: c.TailWeight * n.scale(a.Tail), HeadWeight: c.HeadWeight * n.scale(a.Head)}
		if tail != head {
			n.choices = append(n.choices, c)
		} else if lag <= 0 {
			m.Weights[head] += c.TailWeight + c.HeadWeight
			return
		}
	}
	m.Arcs = append(m.Arcs, timing.Arc{Tail: tail, Head: head, Exact: a.Exact, Choices: n.choices[first:]})
}

// addCovers lets only one payment of the block serve each cover. That can only
// undervalue a schedule, and Offer values it in full.
func (n *nearby) addCovers(full *timing.Model) {
	m, end := &n.model, n.end()
	m.Covers, m.Payments = m.Covers[:0], m.Payments[:0]
	for _, c := range full.Covers {
		first, inBlock := int32(len(m.Payments)), timing.Payment{Var: end, Gap: timing.Always, Sure: true}
		inBlock.Weight = full.Payments[c.First].Weight * n.scale(end)
		for _, p := range full.Payments[c.First:c.End] {
			p.Gap, _ = n.strides(c.Var, p.Var, p.Gap)
			p.Weight *= n.scale(p.Var)
			switch {
			case n.leader[p.Var] != end && n.leader[c.Var] != end:
				m.Payments = append(m.Payments, p)
			case n.leader[p.Var] != end || p.Weight < inBlock.Weight:
			case n.leader[c.Var] == end && p.Gap <= 0:
				inBlock.Weight = p.Weight
			case n.leader[c.Var] != end && (p.Sure || n.origin[p.Var] >= n.hi[c.Var]):
				inBlock.Weight, inBlock.Gap = p.Weight, p.Gap
			}
		}
		if n.leader[c.Var] == end {
			m.Weights[end] += inBlock.Weight
			continue
		}
		m.Payments = append(m.Payments, inBlock)
		m.Covers = append(m.Covers, timing.Cover{Var: c.Var, First: first, End: int32(len(m.Payments))})
	}
}

func (n *nearby) Offer(steps []int32) {
	n.moved = n.moved[:0]
	for v, leader := range n.leader {
		n.moved = append(n.moved, n.origin[v]+steps[leader]*n.stride)
	}
	if timing.T.Settle > 2 { if _, _, ok := n.evaluate(n.moved); ok { n.settle(n.moved) } }
	n.consider(n.moved)
}

// consider moves to a schedule if it is feasible and better.
func (n *nearby) consider(times []int32) {
	n.work += int64(2 * len(times))
	if client, contractor, feasible := n.evaluate(times); feasible && contractor > n.value {
		n.centre, n.value = append(n.centre[:0], times...), contractor
		n.answers.keep(client, contractor)
	}
}

// Cutoff asks for a real gain: ties are for the proof to settle.
func (n *nearby) Cutoff() float64 { return n.value + 10*n.net.Tolerance }

func (n *nearby) Narrow(_, _ []int32) {}

func (n *nearby) Settled(float64, []int32, []int32) bool { return false }
