package auto

import "github.com/paysched/paysched/solver/internal/network"

// look is the task of finding the response to one set, with little effort.
type look struct {
	tabu   *tabu
	set    network.Set
	pool   pool
	effort int64
	seed   uint64

	plan  network.Plan
	known *known
	work  int64
}

func (l *look) run(w *worker) {
	before := w.solver.Work()
	w.values.reset(l.pool, l.set)
	start, _ := w.values.best()
	l.plan = w.solver.Respond(l.set, start.schedule, l.effort, l.seed)
	l.known, l.work = newKnown(l.tabu.Net, l.plan.Schedule), w.solver.Work()-before
}

func (l *look) merge() {
	t := l.tabu
	delete(t.pending, l.set.Key())
	t.position.Work += float64(l.work)
	t.position.Idle++
	// An unproven plan is better than none.
	t.enter(&l.plan, t.leaders.best() == nil)
	t.learn(l.known)
	t.step(&l.plan)
	t.savePosition()
}
