package contractor

import (
	"github.com/paysched/paysched/solver/internal/contractor/game"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/timing"
	"github.com/paysched/paysched/solver/internal/tuning"
)

// Problem is the part of the contractor's problem that no payment set changes.
// It is never changed once built, so solvers share it.
type Problem struct{ *game.Problem }

// NewProblem prepares a network whose deadline and dates can be met.
func NewProblem(net *network.Network) *Problem { return NewTunedProblem(net, tuning.Default()) }

// NewTunedProblem is NewProblem with other parameters, which must be valid.
func NewTunedProblem(net *network.Network, parameters *tuning.Parameters) *Problem {
	return &Problem{game.NewProblem(net, parameters)}
}

// Polynomial reports whether every response is a maximum closure.
func (p *Problem) Polynomial() bool { return p.OneMode() && !p.PaysAtEvents() }

// Timetabled reports whether responses are sought by a search of timetables, so that a
// glance may be far from the best.
func (p *Problem) Timetabled() bool { return p.OneMode() && p.PaysAtEvents() }

// Audited reports whether the annealer checks a glance before it relies on it.
func (p *Problem) Audited() bool { return p.Timetabled() && !p.Tuning.Audits.Off }

// Provable reports whether responses can be proven at this size.
func (p *Problem) Provable() bool { return p.Polynomial() || p.branchable() }

// Small reports whether a response is likely to be proven within a moment.
func (p *Problem) Small() bool { return p.Size <= p.Tuning.Sizes.Direct }

// branchable leaves room in a model for what the payments add.
func (p *Problem) branchable() bool { return p.Size <= p.Tuning.Sizes.Exact/2 }

// Threads is how many of the given threads fit in a search's memory.
func (p *Problem) Threads(wanted int) int {
	sizes := &p.Tuning.Sizes
	numbers := 200 * (p.Variables() + len(p.Costs.Arcs))
	if !p.Polynomial() {
		numbers += min(timing.MaxHeld+sizes.Exact, p.Size*(12+3*p.Net.Payments))
	}
	return min(wanted, max(2, sizes.AllThreads/numbers))
}
