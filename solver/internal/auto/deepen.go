package auto

import (
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/network"
)

// An unproven plan is only as true as the effort spent against it. So when a time
// limit draws near, the search stops looking for other sets and spends the rest on
// the contractor's behalf; in the very last part, on the best plan alone.
const (
	closingShare = 0.3
	lastShare    = 0.15
)

// closing reports whether the search should now only deepen the best plan.
func (s *search) closing() bool {
	best := s.leaders.best()
	return best != nil && !best.Proven && !s.Frontier && s.Control.TimeLeft() < closingShare
}

// close deepens the best plan until it is proven, or time runs out or is extended.
func (s *search) close() {
	for effort := s.efforts.verify; s.closing() && !s.stopped(); {
		if s.Control.TimeLeft() < lastShare {
			s.doubtful = []*network.Plan{s.leaders.best()}
		}
		before := s.leaders.best()
		s.deepenPlan(before, effort)
		if after := s.leaders.best(); after != nil && after.Client == before.Client {
			effort *= 2 // nothing moves, so a proof may be within reach
		}
	}
}

// deepen gives the contractor more effort against the best plan while that is
// unproven, and against each plan that takes its place.
func (s *search) deepen(effort int64) {
	tried := make(map[string]bool)
	for best := s.leaders.best(); best != nil && !best.Proven && !tried[best.Set.Key()] && !s.stopped() && !s.closing(); best = s.leaders.best() {
		tried[best.Set.Key()] = true
		s.deepenPlan(best, effort)
	}
}

// deepenPlan sets every worker on one plan, each with its own seed.
func (s *search) deepenPlan(plan *network.Plan, effort int64) {
	s.Control.SetPhase(pb.Phase_PHASE_VERIFY)
	issued := 0
	s.pipe(len(s.workers), func() (task, bool) {
		if issued++; issued > len(s.workers) {
			return nil, false
		}
		return &deepening{search: s, plan: *plan, effort: effort, seed: s.nextSeed()}, false
	})
}

type deepening struct {
	search *search
	plan   network.Plan
	effort int64
	seed   uint64
}

func (d *deepening) run(w *worker) {
	d.plan = w.solver.Respond(d.plan.Set, d.plan.Schedule, d.effort, d.seed)
}

func (d *deepening) merge() {
	d.search.record(&d.plan, false)
	d.search.learn(newKnown(d.search.Net, d.plan.Schedule))
}
