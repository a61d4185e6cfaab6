package game

import (
	"slices"

	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/solver/internal/lattice"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/timing"
	"github.com/paysched/paysched/solver/internal/tuning"
)

// Problem is never changed once built.
type Problem struct {
	Net    *network.Network
	Tuning *tuning.Parameters
	// Discount is the contractor's.
	Discount []float64
	// Costs is the model of the activities' present costs, negated. Its weights are
	// never positive, and both ends of its windows are feasible.
	Costs timing.Model
	// Size is that of Costs.
	Size int
	// An event's time is that of variable VarOf[event], less lead[event]. Only the
	// start of a rigid activity with one mode has a lead: it shares the variable
	// of its finish.
	VarOf []int32
	lead  []int32
	// Modes lists each activity's useful modes, the longest first.
	Modes [][]uint8
	// Values holds the earned value of each variable that has any, in the variables' order.
	Values []Earned
	// Order is worked out only where payments fall at events.
	Order timing.Order
	// RoughBound is a contractor NPV that no payment set allows it to exceed.
	RoughBound float64

	// base adds to Costs what the finish and any valuations are worth.
	base timing.Model
	// curves lists each variable's curves in base, and into and outOf its arcs.
	curves      [][]timing.Curve
	into, outOf [][]*timing.Arc
	// eventOf holds the event without a lead, for each variable.
	eventOf []int32
	oneMode bool
	chains  []chain
}

// Earned is the value that is earned at a variable's time.
type Earned struct {
	Variable int32
	Value    float64
}

// NewProblem prepares a network whose deadline and dates can be met.
func NewProblem(net *network.Network, parameters *tuning.Parameters) *Problem {
	p := &Problem{Net: net, Tuning: parameters, Discount: net.Contractor.Discount}
	for _, a := range net.Activities {
		p.Modes = append(p.Modes, usefulModes(net, a))
	}
	p.assignVariables()
	p.setWindows()
	p.addActivities()
	p.addLinks()
	feasible := timing.Propagate(p.Costs.Arcs, p.Costs.Lo, p.Costs.Hi)
	if !feasible {
		panic("contractor: the network has no schedule")
	}
	p.oneMode = !slices.ContainsFunc(p.Costs.Arcs, func(a timing.Arc) bool { return !a.Plain() })
	p.makeBase()
	for event, value := range net.Value {
		if value > 0 {
			p.Values = append(p.Values, Earned{p.VarOf[event], value})
		}
	}
	p.Size = p.Costs.Size()
	p.RoughBound = p.findRoughBound()
	if p.PaysAtEvents() {
		p.Order = timing.NewOrder(&p.Costs)
		p.findChains()
	}
	return p
}

// Variables is the number of times that the contractor chooses.
func (p *Problem) Variables() int { return len(p.Costs.Lo) }

// End is the variable of the end event.
func (p *Problem) End() int32 { return int32(len(p.Costs.Lo) - 1) }

// Window is the span of time in which an event can occur.
func (p *Problem) Window(event int32) (earliest, latest int32) {
	v := p.VarOf[event]
	return p.Costs.Lo[v] - p.lead[event], p.Costs.Hi[v] - p.lead[event]
}

// OneMode reports whether the contractor chooses only times, so that the arcs are bare precedences.
func (p *Problem) OneMode() bool { return p.oneMode }

// PaysAtEvents reports whether a payment falls at its own event, and covers what is earned by
// then. The contractor then sways both its time and its amount, which is the hard case.
func (p *Problem) PaysAtEvents() bool { return p.Net.Basis.Trigger == basis.AtEvent }

// Times writes the times of a schedule's variables over those in reuse.
func (p *Problem) Times(s network.Schedule, reuse []int32) []int32 {
	times := append(reuse[:0], p.Costs.Lo...)
	for event, v := range p.VarOf {
		times[v] = s.Times[event] + p.lead[event]
	}
	return times
}

// Schedule fills s with the cheapest modes that fit the variables' times, and
// reports whether the times are feasible.
func (p *Problem) Schedule(times []int32, s network.Schedule) (feasible bool) {
	net := p.Net
	for _, d := range net.Dates {
		if t := times[p.VarOf[d.Event]] - p.lead[d.Event]; t < d.Earliest || t > d.Latest {
			return false
		}
	}
	for event, v := range p.VarOf {
		s.Times[event] = times[v] - p.lead[event]
	}
	for _, l := range net.Links {
		if s.Times[l.Head]-s.Times[l.Tail] < l.Lag {
			return false
		}
	}
	for i := range net.Activities {
		a := &net.Activities[i]
		span := s.Times[a.Head] - s.Times[a.Tail]
		modes := p.Modes[i]
		for len(modes) > 0 && a.Modes[modes[0]].Duration > span {
			modes = modes[1:]
		}
		if len(modes) == 0 || (net.Rigid && a.Modes[modes[0]].Duration != span) {
			return false
		}
		s.Modes[i] = modes[0]
	}
	return true
}

// SetGraph copies a model whose arcs are bare precedences into a graph for package lattice.
func SetGraph(g *lattice.Graph, m *timing.Model) {
	g.Lo, g.Hi = m.Lo, m.Hi
	g.Arcs = g.Arcs[:0]
	for i := range m.Arcs {
		a := &m.Arcs[i]
		g.Arcs = append(g.Arcs, lattice.Arc{Tail: a.Tail, Head: a.Head, Lag: a.Choices[0].Lag})
	}
}
