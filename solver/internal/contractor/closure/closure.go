// Package closure finds the response where every activity has one mode, and payments have
// fixed amounts or fixed times. The contractor's NPV is then a sum of one function for each
// variable, under precedence alone. That is a maximum closure, which package lattice solves
// exactly: by an ascent for fixed amounts, and by a minimum cut for valuations.
//
// For a given finish, the client gains from every later time, so among the best schedules it
// takes the latest. Both methods get there by a nudge that is worth a quarter of the tolerance
// in all. So they break every exact tie, but may pass over a schedule that costs the contractor
// a little and is still within the tolerance.
package closure

import (
	"slices"

	"github.com/paysched/paysched/solver/internal/contractor/game"
	"github.com/paysched/paysched/solver/internal/lattice"
)

// Solver keeps its memory for reuse.
type Solver struct {
	game   *game.Game
	graph  lattice.Graph
	ascent lattice.Ascent
	cut    lattice.Cut
}

// New returns a solver for a game's sets.
func New(g *game.Game) *Solver {
	return &Solver{
		game:   g,
		ascent: lattice.Ascent{Stopped: g.Stopped},
		cut:    lattice.Cut{Stopped: g.Stopped, MaxCells: g.Tuning.Sizes.CutCells},
	}
}

// Solve reports whether the game's answers now hold the response. start must be feasible.
func (s *Solver) Solve(start []int32, effort int64) (proven bool) {
	g := s.game
	model := g.Modeller.Within(g.Costs.Lo, g.Costs.Hi)
	game.SetGraph(&s.graph, model)
	before := s.work()
	if g.Net.Basis.Valued() {
		proven = s.cut.Solve(&s.graph, s.valuations(), start, effort, s.offer)
	} else {
		proven = s.ascend(model.Weights)
	}
	g.Work += s.work() - before
	return proven
}

func (s *Solver) work() int64 { return s.ascent.Work + s.cut.Work() }

func (s *Solver) offer(times []int32) { s.game.Answers.Take(times) }

func (s *Solver) ascend(weights []float64) (proven bool) {
	g, net := s.game, s.game.Net
	s.foldGatesIntoEnd(weights)
	goal := lattice.Discounted{Discount: g.Discount, Weights: weights, End: g.End(), AtEnd: net.Contractor.AtFinish, Tolerance: net.Tolerance}
	// Of the finishes that tie, a later one is wanted only if the client could gain by it, which
	// is at most by paying everything at the end.
	wanted := func(finish int32) bool { return !g.Answers.Any() || g.Answers.WorthATie(net.ClientUnpaid(finish)) }
	return s.ascent.Solve(&s.graph, &goal, wanted, s.offer)
}

// foldGatesIntoEnd moves the weight of each gate that waits for the end event onto the
// end, which the ascent needs to be without successors.
func (s *Solver) foldGatesIntoEnd(weights []float64) {
	g, end := s.game, s.game.End()
	// atEnd[v-end] says that variable v is the end, or a gate that falls due with it.
	atEnd := make([]bool, len(weights)-int(end))
	atEnd[0] = true
	for k := range g.Valuer.Gates {
		gate := end + int32(k) + 1
		g.EachGateArc(k, func(tail, _ int32) {
			if tail >= end && atEnd[tail-end] {
				atEnd[gate-end] = true
			}
		})
		if atEnd[gate-end] {
			weights[end] += weights[gate]
			weights[gate] = 0
		}
	}
	if slices.Contains(atEnd[1:], true) {
		s.graph.Arcs = slices.DeleteFunc(s.graph.Arcs, func(a lattice.Arc) bool { return a.Head > end && atEnd[a.Head-end] })
	}
}

// valuations gives each variable its worth to the contractor, and a nudge of its worth to the
// client. The nudge is scaled by the widest that the client's NPV can range.
func (s *Solver) valuations() lattice.Worths {
	g, net, end := s.game, s.game.Net, s.game.End()
	atFinish := net.Client.AtFinish[g.Costs.Lo[end] : g.Costs.Hi[end]+1]
	clientRange := slices.Max(atFinish) - slices.Min(atFinish) + net.Progress + net.Tolerance
	nudge := net.Tolerance / 4 / clientRange
	earners := make([][]int32, g.Variables())
	for i, a := range net.Activities {
		if a.Value > 0 {
			v := g.VarOf[a.Head]
			earners[v] = append(earners[v], int32(i))
		}
	}
	return func(v, first int32, out []float64) {
		for i := range out {
			out[i] = g.Costs.Weights[v] * g.Discount[int(first)+i]
		}
		for _, activity := range earners[v] {
			a := &net.Activities[activity]
			periods := net.Accrual(a.Modes[g.Modes[activity][0]])
			for i := range out {
				t := first + int32(i)
				out[i] += a.Value * (net.Contractor.Valuation(t, periods) - nudge*net.Client.Valuation(t, periods))
			}
		}
		if v == end {
			for i := range out {
				out[i] += net.Contractor.AtFinish[int(first)+i] + nudge*atFinish[i]
			}
		}
	}
}
