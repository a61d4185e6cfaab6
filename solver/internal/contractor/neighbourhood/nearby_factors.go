package neighbourhood

import "github.com/paysched/paysched/solver/internal/timing"

// strides converts a least time from one variable to another, and reports
// whether that took no rounding.
func (n *nearby) strides(from, to, lag int32) (strides int32, whole bool) {
	lag -= n.origin[to] - n.origin[from]
	strides = lag / n.stride
	if strides*n.stride < lag {
		strides++
	}
	return strides, strides*n.stride == lag
}

func (n *nearby) addArcs(full *timing.Model) {
	m := &n.model
	m.Arcs = m.Arcs[:0]
	n.choices = n.choices[:0]
	for _, fromEndOn := range [...]bool{false, true} { // keeps the arcs sorted by head
		for i := range full.Arcs {
			if a := &full.Arcs[i]; (n.leader[a.Head] >= n.End()) == fromEndOn {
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
		beaten := len(n.choices) > first && n.choices[len(n.choices)-1].Lag == lag // by a cheaper mode that rounds alike
		if beaten || (a.Exact && !whole) {
			continue
		}
		c = timing.Choice{
			Lag:        lag,
			TailWeight: c.TailWeight * n.scale(a.Tail),
			HeadWeight: c.HeadWeight * n.scale(a.Head),
			Extra:      n.inSteps(a.Head, c.Extra),
		}
		if tail != head {
			n.choices = append(n.choices, c)
		} else if lag <= 0 { // both ends are in the block, so the first choice that fits always does
			m.Weights[head] += c.TailWeight + c.HeadWeight
			if c.Extra != nil {
				m.Curves = append(m.Curves, timing.Curve{Var: head, Worth: c.Extra})
			}
			return
		}
	}
	m.Arcs = append(m.Arcs, timing.Arc{Tail: tail, Head: head, Exact: a.Exact, Choices: n.choices[first:]})
}

// addCovers lets only one payment of the block serve each cover. That can only
// undervalue a schedule, and Offer values it in full.
func (n *nearby) addCovers(full *timing.Model) {
	m, end := &n.model, n.End()
	m.Covers = m.Covers[:0]
	m.Payments = m.Payments[:0]
	for _, c := range full.Covers {
		first := int32(len(m.Payments))
		inBlock := timing.Payment{Var: end, Gap: timing.Always, Sure: true}
		inBlock.Weight = full.Payments[c.First].Weight * n.scale(end)
		coveredInBlock := n.leader[c.Var] == end
		for _, p := range full.Payments[c.First:c.End] {
			p.Gap, _ = n.strides(c.Var, p.Var, p.Gap)
			p.Weight *= n.scale(p.Var)
			paymentInBlock := n.leader[p.Var] == end
			switch {
			case !paymentInBlock && !coveredInBlock:
				m.Payments = append(m.Payments, p)
			case !paymentInBlock || p.Weight < inBlock.Weight:
			case coveredInBlock && p.Gap <= 0:
				inBlock.Weight = p.Weight
			case !coveredInBlock && (p.Sure || n.origin[p.Var] >= n.hi[c.Var]):
				inBlock.Weight, inBlock.Gap = p.Weight, p.Gap
			}
		}
		if coveredInBlock {
			m.Weights[end] += inBlock.Weight
			continue
		}
		m.Payments = append(m.Payments, inBlock)
		m.Covers = append(m.Covers, timing.Cover{Var: c.Var, First: first, End: int32(len(m.Payments))})
	}
}
