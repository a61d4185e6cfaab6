package game

import (
	"cmp"
	"math"
	"slices"

	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/solver/internal/lattice"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/timing"
)

// usefulModes drops the modes that exceed the deadline or that another one beats. A longer
// mode must be cheaper to be of use, unless activities are rigid: there its length itself
// moves the start or the finish.
func usefulModes(net *network.Network, a network.Activity) []uint8 {
	var modes []uint8
	for q, mode := range a.Modes {
		if mode.Duration <= net.Deadline {
			modes = append(modes, uint8(q))
		}
	}
	slices.SortStableFunc(modes, func(x, y uint8) int {
		return cmp.Or(cmp.Compare(a.Modes[x].Duration, a.Modes[y].Duration), cmp.Compare(a.Modes[x].Cost, a.Modes[y].Cost))
	})
	useful := modes[:1]
	for _, q := range modes[1:] {
		shorter := a.Modes[useful[len(useful)-1]]
		if a.Modes[q].Duration > shorter.Duration && (net.Rigid || a.Modes[q].Cost < shorter.Cost) {
			useful = append(useful, q)
		}
	}
	slices.Reverse(useful)
	return useful
}

// assignVariables lets a start share the variable of its finish, which is the next event,
// unless a payment may fall at the start.
func (p *Problem) assignVariables() {
	net := p.Net
	p.VarOf = make([]int32, len(net.Events))
	p.lead = make([]int32, len(net.Events))
	shared := make([]bool, len(net.Events))
	for i, a := range net.Activities {
		if !net.Rigid || len(p.Modes[i]) > 1 || (p.PaysAtEvents() && net.IsPayable(a.Tail)) {
			continue
		}
		shared[a.Tail] = true
		p.lead[a.Tail] = a.Modes[p.Modes[i][0]].Duration
	}
	for event := range net.Events {
		p.VarOf[event] = int32(len(p.eventOf))
		if !shared[event] {
			p.eventOf = append(p.eventOf, int32(event))
		}
	}
}

// setWindows begins Costs, with the deadline and the dates.
func (p *Problem) setWindows() {
	net, count := p.Net, len(p.eventOf)
	p.Costs = timing.Model{
		Discount: p.Discount,
		Rate:     net.Contractor.Rate,
		Weights:  make([]float64, count),
		Lo:       make([]int32, count),
		Hi:       slices.Repeat([]int32{net.Deadline}, count),
	}
	lo, hi := p.Costs.Lo, p.Costs.Hi
	hi[network.Start] = 0
	for event, v := range p.VarOf {
		lo[v] = max(lo[v], p.lead[event])
	}
	for _, d := range net.Dates {
		v, lead := p.VarOf[d.Event], p.lead[d.Event]
		lo[v] = max(lo[v], d.Earliest+lead)
		hi[v] = min(hi[v], min(d.Latest, net.Deadline)+lead)
	}
}

// addActivities puts the cost of each activity's cheapest mode on its events, and
// what the other modes add on an arc.
func (p *Problem) addActivities() {
	net, m := p.Net, &p.Costs
	for i, a := range net.Activities {
		atStart, atEnd := math.Inf(1), math.Inf(1)
		for _, q := range p.Modes[i] {
			atStart = min(atStart, a.Modes[q].AtStart)
			atEnd = min(atEnd, a.Modes[q].AtEnd)
		}
		tail, head := p.VarOf[a.Tail], p.VarOf[a.Head]
		m.Weights[tail] -= atStart / p.Discount[p.lead[a.Tail]]
		m.Weights[head] -= atEnd
		if tail == head {
			continue
		}
		arc := timing.Arc{Tail: tail, Head: head, Exact: net.Rigid}
		for _, q := range p.Modes[i] {
			mode := a.Modes[q]
			arc.Choices = append(arc.Choices, timing.Choice{Lag: mode.Duration, TailWeight: atStart - mode.AtStart, HeadWeight: atEnd - mode.AtEnd})
		}
		m.Arcs = append(m.Arcs, arc)
	}
}

// addLinks merges the links into the activities' arcs, in the order of their heads. An
// activity's own arc follows the links into its finish.
func (p *Problem) addLinks() {
	m, links := &p.Costs, p.strictestLinks()
	own := m.Arcs
	slices.SortStableFunc(own, func(a, b timing.Arc) int { return int(cmp.Or(a.Head-b.Head, a.Tail-b.Tail)) })
	choices := make([]timing.Choice, len(links))
	m.Arcs = make([]timing.Arc, 0, len(links)+len(own))
	for i, l := range links {
		for len(own) > 0 && own[0].Head < l.Head {
			m.Arcs = append(m.Arcs, own[0])
			own = own[1:]
		}
		choices[i].Lag = l.Lag
		m.Arcs = append(m.Arcs, timing.Arc{Tail: l.Tail, Head: l.Head, Choices: choices[i : i+1]})
	}
	m.Arcs = append(m.Arcs, own...)
}

// strictestLinks returns, by head, the link with the longest lag for each pair of variables.
func (p *Problem) strictestLinks() []lattice.Arc {
	links := make([]lattice.Arc, len(p.Net.Links))
	for i, l := range p.Net.Links {
		lag := l.Lag + p.lead[l.Head] - p.lead[l.Tail]
		links[i] = lattice.Arc{Tail: p.VarOf[l.Tail], Head: p.VarOf[l.Head], Lag: max(lag, -p.Net.Deadline)}
	}
	slices.SortFunc(links, func(a, b lattice.Arc) int { return int(cmp.Or(a.Head-b.Head, a.Tail-b.Tail, b.Lag-a.Lag)) })
	return slices.CompactFunc(links, func(a, b lattice.Arc) bool { return a.Head == b.Head && a.Tail == b.Tail })
}

func (p *Problem) makeBase() {
	m, count := &p.base, p.Variables()
	*m = p.Costs
	m.Arcs = slices.Clone(m.Arcs)
	p.into = make([][]*timing.Arc, count)
	p.outOf = make([][]*timing.Arc, count)
	for i := range m.Arcs {
		a := &m.Arcs[i]
		p.into[a.Head] = append(p.into[a.Head], a)
		p.outOf[a.Tail] = append(p.outOf[a.Tail], a)
	}

	atFinish := p.Net.Contractor.AtFinish
	m.Curves = []timing.Curve{{Var: p.End(), Worth: func(t int32) float64 { return atFinish[t] }}}
	if p.Net.Basis.Valued() {
		for i := range p.Net.Activities {
			p.addValuation(i)
		}
	}
	p.curves = make([][]timing.Curve, count)
	for _, c := range m.Curves {
		p.curves[c.Var] = append(p.curves[c.Var], c)
	}
}

// addValuation adds what valuations pay for an activity, as a function of its finish. Where
// work under way counts, that also depends on the mode, and so goes on the activity's arc.
func (p *Problem) addValuation(activity int) {
	net := p.Net
	a, modes := &net.Activities[activity], p.Modes[activity]
	if a.Value == 0 {
		return
	}
	valuation := func(q uint8) func(int32) float64 {
		periods := net.Accrual(a.Modes[q])
		return func(t int32) float64 { return a.Value * net.Contractor.Valuation(t, periods) }
	}
	head := p.VarOf[a.Head]
	if net.Basis.Amount != basis.ByMeasuredWork || len(modes) == 1 {
		p.base.Curves = append(p.base.Curves, timing.Curve{Var: head, Worth: valuation(modes[0])})
		return
	}
	own := p.exactInto(head)
	own.Choices = slices.Clone(own.Choices)
	for k, q := range modes {
		own.Choices[k].Extra = valuation(q)
	}
}

// exactInto returns the arc of the rigid activity that a variable finishes, if any.
func (p *Problem) exactInto(v int32) *timing.Arc {
	if in := p.into[v]; len(in) > 0 && in[len(in)-1].Exact {
		return in[len(in)-1]
	}
	return nil
}
