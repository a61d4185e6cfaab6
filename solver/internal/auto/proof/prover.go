package proof

import (
	"math"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/auto/crew"
	"github.com/paysched/paysched/solver/internal/auto/pool"
	"github.com/paysched/paysched/solver/internal/auto/standings"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/contractor/welfare"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/tuning"
)

// Prover shows that no payment set beats the proven leaders, by any of four arguments.
type Prover struct {
	// Welfare is nil until a first plan has been looked for.
	Welfare *welfare.Bound

	net       *network.Network
	tuning    *tuning.Proof
	problem   *contractor.Problem
	crew      *crew.Crew
	standings *standings.Standings
	position  *standings.Position
	closing   func() bool
}

// New returns a prover that carries on from the standings' position. It gives way whenever
// closing says that the time left is the verifier's.
func New(problem *contractor.Problem, crew *crew.Crew, standings *standings.Standings, closing func() bool) *Prover {
	return &Prover{
		net:       problem.Net,
		tuning:    &problem.Tuning.Proof,
		problem:   problem,
		crew:      crew,
		standings: standings,
		position:  standings.Position,
		closing:   closing,
	}
}

// Prove carries the proof on for a round, and reports whether it is done.
func (p *Prover) Prove(efforts tuning.Efforts) bool {
	p.BoundClient(efforts)
	nothingAcceptable := p.showNothingAcceptable(int64(efforts.Phase * p.tuning.TrialShare))
	if nothingAcceptable {
		return true
	}
	if !p.OneSet() && !p.worthTrying() {
		return false
	}
	p.crew.Control.SetPhase(pb.Phase_PHASE_PROOF)
	if p.OneSet() {
		return p.answerOnlySet(int64(efforts.Phase))
	}
	if p.floorLeavesNoMore() {
		return true
	}
	return p.enumerate(efforts.Phase)
}

// worthTrying is false where the last two arguments would need proofs of responses
// that are out of reach.
func (p *Prover) worthTrying() bool {
	if !p.problem.Provable() {
		return false
	}
	if p.Quick() {
		return true
	}
	if best := p.standings.Best(); best != nil {
		return best.Proven
	}
	return p.problem.Small() || !p.problem.Timetabled()
}

// Quick reports whether the proof is likely to end soon, so that nothing should
// keep it waiting.
func (p *Prover) Quick() bool {
	if p.position.Hard {
		return false
	}
	most := p.tuning.FewSets
	if p.net.HasRules && p.problem.Polynomial() { // most sets then need a response, which takes a step for each variable
		most = min(most, 10*most/float64(p.problem.Variables()))
	}
	return p.indifferent() || SetCount(p.net) <= most
}

// showNothingAcceptable is the first argument: the rules contradict the project, or the
// contractor misses its floor even with a payment at every payable event.
func (p *Prover) showNothingAcceptable(effort int64) bool {
	if p.standings.Best() != nil {
		return false
	}
	if p.RulesOutOfReach() {
		return true
	}
	return p.crew.Solver().FloorOutOfReach(effort)
}

// RulesOutOfReach reports whether arithmetic alone shows that no set passes the rules.
func (p *Prover) RulesOutOfReach() bool {
	earliestFinish, _ := p.problem.Window(p.net.End())
	return p.net.RulesOutOfReach(earliestFinish) || p.net.StageSizesOutOfReach()
}

// indifferent reports whether all payment sets are worth the same, and are judged alike: when
// a payment falls makes no difference if nothing is paid or discounted, unless a rule asks.
func (p *Prover) indifferent() bool {
	return !p.net.HasRules && (p.net.Progress == 0 || p.net.Client.Rate+p.net.Contractor.Rate == 0)
}

// OneSet reports whether one payment set stands for all.
func (p *Prover) OneSet() bool {
	return p.net.Payments == 1 || p.net.Payments > len(p.net.Payable) || p.indifferent()
}

// answerOnlySet is the second argument: where one set stands for all, its proven
// response is the whole proof.
func (p *Prover) answerOnlySet(effort int64) bool {
	s := p.standings
	set := network.Set(p.net.Payable[:p.net.Payments-1])
	earlier, seen := s.Responses[set.Key()]
	closest := s.Closest()
	provenToMiss := earlier.Proven && closest != nil && closest.Proven
	if s.Proven.Best() != nil || provenToMiss {
		return true
	}
	if !seen {
		allowed := p.crew.Control.Next()
		if !allowed {
			return false
		}
	}
	var values pool.Values
	values.Reset(s.Pool, set)
	start, _ := values.Best()
	plan := p.crew.Solver().Respond(set, start.Schedule, effort, p.crew.NextSeed())
	s.Record(&plan, !p.crew.Stopped())
	s.LearnSchedule(plan.Schedule)
	return plan.Proven
}

// floorLeavesNoMore is the third argument: the floor alone gives the contractor so much that
// no acceptable plan can beat the best.
func (p *Prover) floorLeavesNoMore() bool {
	proven := p.standings.Proven
	return proven.Best() != nil && p.net.Floor >= p.tooGenerous(proven)
}

// enumerate is the fourth argument. It first gets a trial share of its quota, and the rest
// only if that has brought its end within sight.
func (p *Prover) enumerate(quota float64) (done bool) {
	e := &enumeration{Prover: p, walk: newSetWalk(p.net, p.position.Next), effort: int64(quota)}
	if p.Quick() {
		return e.advance(math.Inf(1))
	}
	trial := p.tuning.TrialShare
	if p.position.Hard {
		e.effort = int64(quota * trial)
	}
	if p.problem.Polynomial() && SetCount(p.net) > p.tuning.ManySets {
		quota *= trial // pruning seldom ends such a walk, and if it does then at once
	}
	before := shareBefore(p.net, p.position.Next)
	done = e.advance(quota * trial)
	if done {
		return true
	}
	now := shareBefore(p.net, p.position.Next)
	withinReach := (now - before) * p.tuning.Hopeless / trial
	if e.stuck.Load() || withinReach < 1-now {
		return false
	}
	return e.advance(quota * float64(p.crew.Size()))
}
