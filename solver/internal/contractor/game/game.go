package game

import (
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/solver/internal/network"
)

// Game is a problem under the payment set in hand. It serves one goroutine.
type Game struct {
	*Problem
	Stopped func() bool
	// Work counts effort as package timing does.
	Work int64

	Valuer   *network.Valuer
	Answers  *Answers
	Modeller *Modeller
	// Payers holds, ascending, the variables of the payment events. It is empty unless
	// payments fall at events.
	Payers  []int32
	isPayer []bool
	// Trial is the schedule that was last evaluated.
	Trial network.Schedule
}

// New returns a game that has no set yet.
func New(p *Problem, stopped func() bool) *Game {
	g := &Game{
		Problem: p,
		Stopped: stopped,
		Valuer:  p.Net.NewValuer(),
		isPayer: make([]bool, p.Variables()),
		Trial:   network.Schedule{Times: make([]int32, len(p.Net.Events)), Modes: make([]uint8, len(p.Net.Activities))},
	}
	g.Answers = &Answers{game: g, polisher: polisher{Game: g}}
	g.Modeller = &Modeller{game: g}
	return g
}

// Use begins the search for the response to a set. Only schedules that give the contractor
// at least the given NPV will matter.
func (g *Game) Use(set network.Set, least float64) {
	g.Valuer.Use(set)
	g.Answers.reset(least)
	if !g.PaysAtEvents() {
		return
	}
	for _, v := range g.Payers {
		g.isPayer[v] = false
	}
	g.Payers = g.Payers[:0]
	for _, event := range set {
		v := g.VarOf[event]
		g.Payers = append(g.Payers, v)
		g.isPayer[v] = true
	}
}

// Evaluate values the variables' times, and leaves their schedule in Trial.
func (g *Game) Evaluate(times []int32) (client, contractor float64, feasible bool) {
	g.Work += int64(4*len(g.Trial.Times) + len(g.Net.Links))
	feasible = g.Schedule(times, g.Trial)
	if !feasible {
		return 0, 0, false
	}
	client, contractor = g.Valuer.NPVs(g.Trial)
	return client, contractor, true
}

// EachGateArc lists what gate k follows. A gate is a fixed sum that waits for events. The
// gates' own variables come after the end's.
func (g *Game) EachGateArc(k int, follow func(tail, lag int32)) {
	for _, event := range g.Valuer.Gates[k].Events {
		follow(g.VarOf[event], -g.lead[event])
	}
	if k > 0 && g.Net.Basis.Trigger == basis.AtCut { // a cut lists only the work since the cut before
		follow(g.End()+int32(k), 0)
	}
}

// WithGates appends to the variables' times those at which the gates fall due.
func (g *Game) WithGates(times []int32) []int32 {
	for k := range g.Valuer.Gates {
		due := int32(0)
		g.EachGateArc(k, func(tail, lag int32) { due = max(due, times[tail]+lag) })
		times = append(times, due)
	}
	return times
}
