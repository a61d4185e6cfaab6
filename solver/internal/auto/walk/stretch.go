package walk

import (
	"slices"

	"github.com/paysched/paysched/solver/internal/auto/crew"
	"github.com/paysched/paysched/solver/internal/auto/standings"
	"github.com/paysched/paysched/solver/internal/network"
)

// stretch is the task of moving one chain on for a while.
type stretch struct {
	by    *Annealer
	chain *chain
	// allowed is how many sets it may take up, and effort the most for one.
	allowed, effort int64
	// bar holds the plans to beat.
	bar standings.Leaders

	taken int
	work  float64
	// plans beat the bar, and closest is the nearest to acceptable while there is none.
	plans   []*network.Plan
	closest *network.Plan
}

func (t *stretch) Run(w *crew.Worker) {
	c := t.chain
	before := c.spent
	for int64(t.taken) < t.allowed && t.work < t.by.tuning.TaskWork && !c.cooled() && !c.stopped() {
		plan, taken := c.step(w.Solver, t.bar, t.effort)
		t.work = c.spent - before
		if taken {
			t.taken++
		}
		if plan != nil {
			t.note(plan)
		}
	}
	// A beaten plan is of use only if a verification may yet bring down those that beat it.
	t.plans = slices.DeleteFunc(t.plans, func(plan *network.Plan) bool { return plan.Proven && !slices.Contains(t.bar.Plans, plan) })
}

func (t *stretch) note(plan *network.Plan) {
	net := t.by.net
	switch {
	case t.bar.Wants(plan.Worth()):
		t.plans = append(t.plans, plan)
		t.bar = t.bar.With(plan)
	case t.bar.Best() == nil && (t.closest == nil || net.Distance(plan) < net.Distance(t.closest)):
		t.closest = plan
	}
}

func (t *stretch) Merge() {
	a := t.by
	a.taken += int64(a.crew.Control.Claim(t.taken))
	a.promised -= t.allowed
	a.idle = append(a.idle, t.chain)
	a.walked += t.work
	a.position.Work += t.work
	if t.closest != nil {
		a.standings.Record(a.net.Booked(t.closest), false)
	}
	for _, plan := range t.plans {
		a.verifier.Enter(a.net.Booked(plan))
	}
	if len(t.plans) > 0 {
		a.standings.LearnSchedule(t.plans[len(t.plans)-1].Schedule)
	}
	a.standings.Save()
}
