package verify

import (
	"github.com/paysched/paysched/solver/internal/auto/crew"
	"github.com/paysched/paysched/solver/internal/auto/pool"
	"github.com/paysched/paysched/solver/internal/auto/standings"
	"github.com/paysched/paysched/solver/internal/network"
)

// Race tries the contenders, the best first, with efforts that rise from first to last. Before
// each it asks over, with the number that it has started. It returns the work spent.
func (v *Verifier) Race(first, last int64, over func(started int) bool) float64 {
	s := v.standings
	before := v.position.Work
	if s.Leaders.Frontier() { // it has too many plans for more
		last = min(last, first)
	}
	started := 0
	v.crew.Run(v.crew.Size(), func() (crew.Task, bool) {
		v.callReserves()
		if len(v.contenders) == 0 || over(started) {
			return nil, false
		}
		plan := v.contenders[0]
		v.contenders = v.contenders[1:]
		started++
		return &verification{by: v, plan: *plan, pool: s.Pool, leaders: s.Leaders, first: first, last: last, seed: v.crew.NextSeed()}, false
	})
	return v.position.Work - before
}

// verification is the task of trying one contender.
type verification struct {
	by          *Verifier
	plan        network.Plan
	pool        pool.Pool
	leaders     standings.Leaders
	first, last int64
	seed        uint64

	withstood bool
	work      int64
}

// Run raises the effort for as long as the plan would lead and is unproven.
func (v *verification) Run(w *crew.Worker) {
	before := w.Solver.Work()
	w.Values.Reset(v.pool, v.plan.Set)
	if start, contractor := w.Values.Best(); contractor > v.plan.Contractor {
		v.plan.Schedule = start.Schedule
	}
	effort := min(v.first, v.last)
	for !v.withstood {
		v.plan = w.Solver.Respond(v.plan.Set, v.plan.Schedule, effort, v.seed+uint64(effort))
		if v.plan.Proven || !v.leaders.Wants(v.plan.Worth()) || v.by.crew.Stopped() {
			break
		}
		v.withstood = effort == v.last
		effort = min(v.by.tuning.Escalation*effort, v.last)
	}
	v.work = w.Solver.Work() - before
}

func (v *verification) Merge() {
	by := v.by
	by.position.Work += float64(v.work)
	if v.withstood && v.last >= by.tuning.HardEffort {
		by.position.Hard = true
	}
	if !by.crew.Stopped() || v.plan.Proven {
		by.enter(&v.plan, v.withstood)
	}
	by.standings.LearnSchedule(v.plan.Schedule)
	by.Corrected(&v.plan)
}
