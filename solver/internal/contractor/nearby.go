package contractor

import (
	"math"

	"github.com/paysched/paysched/solver/internal/timing"
)

// nearby is the contractor's problem around the best schedule, where each
// variable moves by up to radius strides. Counted in strides, that is again a
// timing model, and its size does not grow with the horizon. A shared stride keeps
// tight chains tight, so they move as one.
type nearby struct {
	*Solver
	model   timing.Model
	choices []timing.Choice
	stride  int32
	// Step k of variable v is time origin[v] + k·stride.
	origin []int32
	scale  []float64
	moved  []int32
}

// build keeps the variables outside free at their times in centre.
func (n *nearby) build(centre []int32, stride, radius int32, free func(v int) bool) {
	reach := stride * radius
	n.stride = stride
	n.lo, n.hi = append(n.lo[:0], centre...), append(n.hi[:0], centre...)
	for v, t := range centre {
		if free(v) {
			n.lo[v], n.hi[v] = max(n.costs.Lo[v], t-reach), min(n.costs.Hi[v], t+reach)
		}
	}
	timing.Propagate(n.costs.Arcs, n.lo, n.hi)
	full, m := n.modelFor(n.set, n.lo, n.hi), &n.model

	m.Rate, m.Discount = full.Rate*float64(stride), m.Discount[:0]
	for k := range 2*radius + 1 {
		m.Discount = append(m.Discount, math.Exp(-m.Rate*float64(k)))
	}
	n.origin, n.scale, m.Weights, m.Lo, m.Hi = n.origin[:0], n.scale[:0], m.Weights[:0], m.Lo[:0], m.Hi[:0]
	for v, t := range centre {
		origin := t - (t-n.lo[v])/stride*stride
		n.origin, n.scale = append(n.origin, origin), append(n.scale, full.Discount[origin])
		m.Weights = append(m.Weights, full.Weights[v]*n.scale[v])
		m.Lo, m.Hi = append(m.Lo, 0), append(m.Hi, (n.hi[v]-origin)/stride)
	}
	m.Arcs, n.choices = m.Arcs[:0], n.choices[:0]
	for i := range full.Arcs {
		m.Arcs = append(m.Arcs, n.arc(&full.Arcs[i]))
	}
	m.Covers, m.Payments = append(m.Covers[:0], full.Covers...), append(m.Payments[:0], full.Payments...)
	for _, c := range m.Covers {
		for k := c.First; k < c.End; k++ {
			p := &m.Payments[k]
			p.Gap, _ = n.strides(c.Var, p.Var, p.Gap)
			p.Weight *= n.scale[p.Var]
		}
	}
	n.work += int64(len(centre)*(8+len(n.set)/2) + 8*len(m.Arcs))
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

func (n *nearby) arc(a *timing.Arc) timing.Arc {
	first := len(n.choices)
	for _, c := range a.Choices {
		lag, whole := n.strides(a.Tail, a.Head, c.Lag)
		if (a.Exact && !whole) || (len(n.choices) > first && n.choices[len(n.choices)-1].Lag == lag) {
			continue
		}
		n.choices = append(n.choices, timing.Choice{Lag: lag, TailWeight: c.TailWeight * n.scale[a.Tail], HeadWeight: c.HeadWeight * n.scale[a.Head]})
	}
	return timing.Arc{Tail: a.Tail, Head: a.Head, Exact: a.Exact, Choices: n.choices[first:]}
}

func (n *nearby) Offer(steps []int32) {
	n.moved = n.moved[:0]
	for v, k := range steps {
		n.moved = append(n.moved, n.origin[v]+k*n.stride)
	}
	n.answers.Offer(n.moved)
}

// Cutoff asks for a real gain: ties are for the proof to settle.
func (n *nearby) Cutoff() float64 { return n.answers.top + 10*n.net.Tolerance }

func (n *nearby) Narrow(_, _ []int32) {}

func (n *nearby) Settled(float64, []int32, []int32) bool { return false }
