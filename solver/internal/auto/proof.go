package auto

import (
	"math"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/timing"
)

// proof is one stretch of the walk over all payment sets.
type proof struct {
	*search
	walk        *setWalk
	values      partial
	work, quota float64
	// effort is the most that one response may take.
	effort int64
	// stuck says that a set could not be settled; the walk must come back to it.
	stuck bool
}

const (
	// batchSize is the most sets in one task.
	batchSize = 16
	// proofDepth is the least number of tasks in flight. It is the same for few
	// threads and one, so that they do the same work.
	proofDepth = 16
	// hopeless is how many quotas the proof must seem to need for it to get only
	// a trickle of one.
	hopeless, trickle = 200, 1.0 / 8
)

// prove carries the proof on for a quota of work, and reports whether it is done.
func (s *search) prove(quota float64) bool {
	s.boundClient()
	p := &proof{search: s, quota: quota, effort: int64(quota)}
	if s.leaders.best() == nil && s.workers[0].solver.FloorOutOfReach(int64(quota*trickle)) {
		return true
	}
	if !s.problem.Provable() && s.proven.best() == nil {
		return false
	}
	s.Control.SetPhase(pb.Phase_PHASE_PROOF)
	if s.Net.Payments == 1 || s.indifferent() {
		return p.settleAnySet()
	}
	if s.proven.best() != nil && s.Net.Floor >= s.proven.enough(s.welfare) {
		return true
	}

	p.walk = newSetWalk(s.Net, s.position.Unsettled)
	if setCount(len(s.Net.Payable), s.Net.Payments-1) <= fewSets {
		p.quota = math.Inf(1)
		return p.advance()
	}
	before := shareBefore(s.Net, s.position.Unsettled)
	p.quota, p.effort = quota*trickle, int64(quota*trickle)
	if p.advance() {
		return true
	}
	if now := shareBefore(s.Net, s.position.Unsettled); p.stuck || (now-before)*hopeless/trickle < 1-now {
		return false
	}
	p.quota = quota * float64(len(s.workers))
	return p.advance()
}

// indifferent reports whether all payment sets are worth the same.
func (s *search) indifferent() bool { return s.Net.Rate == 0 || s.Net.Ratio == 0 }

// settleAnySet is the whole proof when one set stands for all.
func (p *proof) settleAnySet() bool {
	if p.proven.best() != nil {
		return true
	}
	set := network.Set(p.Net.Payable[:p.Net.Payments-1])
	if p.responses[set.Key()].proven && !p.Net.MeetsFloor(p.responses[set.Key()].contractor) {
		p.Control.MissedFloor(p.responses[set.Key()].contractor)
		return true
	}
	if _, seen := p.responses[set.Key()]; !seen && !p.Control.Next() {
		return false
	}
	p.values.reset(p.pool, set)
	start, _ := p.values.best()
	plan := p.workers[0].solver.Respond(set, start.schedule, p.effort)
	p.record(&plan, !p.stopped())
	p.learn(newKnown(p.Net, plan.Schedule))
	return plan.Proven
}

func (p *proof) advance() bool {
	p.pipe(max(proofDepth, 4*len(p.workers)), p.issue)
	return !p.stuck && p.walk.done()
}

func (p *proof) issue() (next task, starved bool) {
	for !p.stuck && !p.walk.done() && p.work < p.quota && !p.stopped() {
		if !p.walk.ready() {
			p.walk.deepen(p.keep)
			continue
		}
		endings := p.walk.endings()
		count := p.Control.Claim(min(batchSize, len(endings)))
		if count == 0 {
			return nil, true
		}
		b := &batch{proof: p, prefix: slices.Clone(p.walk.prefix), endings: endings[:count], pool: p.pool, leaders: p.proven}
		b.skipKnown()
		if p.walk.take(count); !p.walk.done() {
			b.after = p.walk.next()
		}
		return b, false
	}
	return nil, false
}

// keep drops the events that would give the contractor too much, with a prefix
// and so with all that extends it. Whole sets are left to the workers.
func (p *proof) keep(prefix network.Set, events []int32) []int32 {
	enough := p.proven.enough(p.welfare)
	if math.IsInf(enough, 1) || len(prefix) == p.walk.size-1 {
		return events
	}
	p.values.reset(p.pool, prefix)
	p.work += float64(len(p.pool) * (8*len(prefix) + len(events)))
	var kept []int32
	for _, event := range events {
		if _, assured := p.values.with(event, enough); assured < enough {
			kept = append(kept, event)
		}
	}
	return kept
}

// reportBound bounds the client's NPV under the sets that are not settled yet.
// Each has a number of payable events, none before the walk's first, and gives
// the contractor at least what its most generous event would alone.
func (s *search) reportBound() {
	var values partial
	values.reset(s.pool, nil)
	_, assured := values.best()
	if size := s.Net.Payments - 1; size > 0 {
		var alone []float64
		for _, event := range s.Net.Payable {
			if s.position.Unsettled == nil || event >= s.position.Unsettled[0] {
				_, contractor := values.with(event, math.Inf(1))
				alone = append(alone, contractor)
			}
		}
		slices.Sort(alone)
		assured = alone[size-1]
	}
	bound := s.welfare.Most() - max(assured, s.Net.Floor) + s.Net.Tolerance
	if best := s.proven.best(); best != nil {
		bound = max(bound, best.Client+s.proven.margin())
	}
	s.Control.TightenBound(bound)
}

var _ = timing.T
