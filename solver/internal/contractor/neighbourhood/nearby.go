package neighbourhood

import (
	"math"

	"github.com/paysched/paysched/solver/internal/contractor/game"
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
	// Of the variables that could move, only one in thinning does, if that is above 1.
	thinning int
}

// nearby is the contractor's problem within a move. Counted in strides it is again
// a timing model, whose size does not grow with the horizon; and as all share one
// stride, tight chains can stay tight.
type nearby struct {
	*game.Game
	// centre is the schedule that moves start from, and value its contractor NPV.
	centre []int32
	value  float64

	model   timing.Model
	choices []timing.Choice
	stride  int32
	// Variable v is at time origin[v] + k·stride when leader[v] is at step k.
	origin, leader       []int32
	moved, lo, hi, gated []int32
}

// build returns the model of a move, thinned until it is small enough, or nil if the
// search has been stopped.
func (n *nearby) build(mv move) *timing.Model {
	for mv.thinning = 1; !n.Stopped(); mv.thinning *= 4 {
		n.setWindows(mv)
		full := n.Modeller.Within(n.lo, n.hi)
		if full != nil {
			m := n.inStrides(full, mv)
			if m.Size() <= n.Tuning.Sizes.Exact {
				return m
			}
		}
		if mv.thinning > len(n.centre) {
			break
		}
	}
	return nil
}

// inStrides restates a model with each time counted in strides from its origin.
func (n *nearby) inStrides(full *timing.Model, mv move) *timing.Model {
	n.gated = n.WithGates(append(n.gated[:0], n.centre...))
	centre, m := n.gated, &n.model
	n.stride = mv.stride
	m.Rate = full.Rate * float64(mv.stride)
	m.Discount = m.Discount[:0]
	for k := range 2*mv.radius + 1 {
		m.Discount = append(m.Discount, math.Exp(-m.Rate*float64(k)))
	}
	m.Weights = zeroed(m.Weights, len(centre))
	m.Lo = zeroed(m.Lo, len(centre))
	m.Hi = zeroed(m.Hi, len(centre))
	n.origin = zeroed(n.origin, len(centre))
	for v, t := range centre {
		roundUp := int32(0)
		if v > int(n.End()) { // a gate must have room for its latest event
			n.leader = append(n.leader, int32(v))
			roundUp = mv.stride - 1
		}
		leader := n.leader[v]
		n.origin[v] = t - (centre[leader]-full.Lo[leader])/mv.stride*mv.stride
		m.Weights[leader] += full.Weights[v] * n.scale(int32(v))
		if leader == int32(v) {
			m.Hi[v] = (full.Hi[v] - n.origin[v] + roundUp) / mv.stride
		}
	}
	m.Curves = m.Curves[:0]
	for _, c := range full.Curves {
		m.Curves = append(m.Curves, timing.Curve{Var: n.leader[c.Var], Worth: n.inSteps(c.Var, c.Worth)})
	}
	n.addArcs(full)
	n.addCovers(full)
	n.Work += int64(24*len(centre) + 12*len(full.Arcs) + 4*len(full.Payments))
	return m
}

// inSteps turns a function of a variable's time into one of its leader's step.
func (n *nearby) inSteps(v int32, worth func(int32) float64) func(int32) float64 {
	if worth == nil {
		return nil
	}
	origin, stride := n.origin[v], n.stride
	return func(step int32) float64 { return worth(origin + step*stride) }
}

func zeroed[T any](s []T, size int) []T { return append(s[:0], make([]T, size)...) }

// scale is the discount factor of a variable at its step 0.
func (n *nearby) scale(v int32) float64 { return n.Discount[n.origin[v]] }

// setLeaders makes the end the leader of the block that shifts with it. Every other variable leads itself.
func (n *nearby) setLeaders(mv move) {
	end := n.End()
	n.leader = n.leader[:0]
	for v, t := range n.centre {
		leader := int32(v)
		if mv.shift && t > mv.last && v > 0 {
			leader = end
		}
		n.leader = append(n.leader, leader)
	}
	for i := range n.Costs.Arcs { // so that no arc leads out of the block
		if a := &n.Costs.Arcs[i]; n.leader[a.Tail] == end {
			n.leader[a.Head] = end
		}
	}
}

func (n *nearby) setWindows(mv move) {
	n.setLeaders(mv)
	n.lo = append(n.lo[:0], n.centre...)
	n.hi = append(n.hi[:0], n.centre...)
	reach, end := mv.stride*mv.radius, n.End()
	inBlock := func(v int) bool { return mv.shift && n.leader[v] == end }
	early, late := reach, reach // how far the block may move
	for v, t := range n.centre {
		switch {
		case inBlock(v):
			early = min(early, t-n.Costs.Lo[v])
			late = min(late, n.Costs.Hi[v]-t)
		case t >= mv.first && t <= mv.last && (v+int(mv.first+mv.stride))%mv.thinning == 0:
			n.lo[v] = max(n.Costs.Lo[v], t-reach)
			n.hi[v] = min(n.Costs.Hi[v], t+reach)
		}
	}
	for _, v := range mv.pinned {
		n.lo[v], n.hi[v] = n.centre[v], n.centre[v]
		if n.leader[v] == end {
			early, late = 0, 0
		}
	}
	for v, t := range n.centre {
		if inBlock(v) {
			n.lo[v] = t - early
			n.hi[v] = t + late
		}
	}
	timing.Propagate(n.Costs.Arcs, n.lo, n.hi)
}

// Offer takes the steps of a model in strides.
func (n *nearby) Offer(steps []int32) {
	n.moved = n.moved[:0]
	for v, leader := range n.leader[:len(n.centre)] {
		n.moved = append(n.moved, n.origin[v]+steps[leader]*n.stride)
	}
	n.consider(n.moved)
}

// consider moves to a schedule, once polished, if it is feasible and better.
func (n *nearby) consider(times []int32) {
	feasible := n.Schedule(times, n.Trial)
	if !feasible {
		return
	}
	times = n.Answers.Polish(times)
	client, contractor, feasible := n.Evaluate(times)
	if feasible && contractor > n.value {
		n.centre = append(n.centre[:0], times...)
		n.value = contractor
		n.Answers.Keep(client, contractor)
	}
}

// Cutoff asks for a real gain: ties are for the proof to break.
func (n *nearby) Cutoff() float64 { return n.value + 10*n.Net.Tolerance }

func (n *nearby) Narrow(_, _ []int32) {}

func (n *nearby) Settle(float64, []int32, []int32) bool { return false }
