package verify

import (
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/auto/crew"
	"github.com/paysched/paysched/solver/internal/network"
)

// Deepen gives the contractor more effort against the best plan while that is
// unproven, and against each plan that takes its place.
func (v *Verifier) Deepen(effort int64) {
	s := v.standings
	tried := make(map[string]bool)
	for s.BestIsDoubtful() && !v.crew.Stopped() && !v.Closing() {
		key := s.Best().Set.Key()
		if tried[key] {
			break
		}
		tried[key] = true
		v.deepenPlan(s.Best(), effort, true)
	}
	if s.BestIsDoubtful() && !v.crew.Stopped() {
		v.position.Hard = true
	}
}

// DoubtBest spends effort against the best plan without trying for a proof, and returns
// the work spent.
func (v *Verifier) DoubtBest(effort int64) float64 {
	v.deepenPlan(v.standings.Best(), effort, false)
	v.crew.Control.SetPhase(pb.Phase_PHASE_SEARCH)
	work := float64(effort) * float64(v.crew.Size())
	v.position.Work += work
	return work
}

// deepenPlan sets every worker on one plan, each with its own seed. One may try for a proof.
func (v *Verifier) deepenPlan(plan *network.Plan, effort int64, prove bool) {
	v.crew.Control.SetPhase(pb.Phase_PHASE_VERIFY)
	issued := 0
	v.crew.Run(v.crew.Size(), func() (crew.Task, bool) {
		if issued == v.crew.Size() {
			return nil, false
		}
		issued++
		return &deepening{by: v, plan: *plan, effort: effort, seed: v.crew.NextSeed(), proves: prove && issued == 1}, false
	})
}

// deepening is one worker's task against a plan that leads.
type deepening struct {
	by     *Verifier
	plan   network.Plan
	effort int64
	seed   uint64
	proves bool
}

func (d *deepening) Run(w *crew.Worker) {
	respond := w.Solver.Improve
	if d.proves {
		respond = w.Solver.Respond
	}
	d.plan = respond(d.plan.Set, d.plan.Schedule, d.effort, d.seed)
}

func (d *deepening) Merge() {
	d.by.standings.Record(&d.plan, false)
	d.by.standings.LearnSchedule(d.plan.Schedule)
	d.by.Corrected(&d.plan)
}
