package proof

import (
	"slices"

	"github.com/paysched/paysched/solver/internal/auto/crew"
	"github.com/paysched/paysched/solver/internal/auto/pool"
	"github.com/paysched/paysched/solver/internal/auto/standings"
	"github.com/paysched/paysched/solver/internal/network"
)

// batch is the task of deciding the sets that differ only in their last event.
type batch struct {
	of      *enumeration
	prefix  network.Set
	endings []int32
	pool    pool.Pool
	// leaders have proven responses. An unproven plan may yet fall, so it rules nothing out.
	leaders standings.Leaders
	// after is the set that follows these, or nil at the end of the walk.
	after network.Set

	// undecided is the first set that it could not decide, if any.
	undecided network.Set
	plans     []*network.Plan
	learnt    []*pool.Entry
	work      int64
}

// skipAnswered drops the sets whose proven response is cached and of no use.
func (b *batch) skipAnswered() {
	set := append(slices.Clone(b.prefix), 0)
	var open []int32
	for _, event := range b.endings {
		set[len(b.prefix)] = event
		known := b.of.standings.Responses[set.Key()]
		if !known.Proven || b.leaders.Wants(known.Worth) {
			open = append(open, event)
		}
	}
	b.endings = open
}

func (b *batch) Run(w *crew.Worker) {
	if b.of.stuck.Load() {
		return // its outcome would be dropped
	}
	before := w.Solver.Work()
	w.Values.Reset(b.pool, b.prefix)
	for _, event := range b.endings {
		tooMuch := b.of.tooGenerous(b.leaders)
		best, sureOf := w.Values.With(event, tooMuch)
		if sureOf >= tooMuch {
			continue
		}
		set := b.prefix.With(event)
		if b.of.net.StagesTooSmall(set) || b.of.net.StagesTooLarge(set) {
			continue
		}
		decided := b.decide(w, set, best, sureOf)
		if !decided {
			b.undecided = set
			break
		}
	}
	b.work = w.Solver.Work() - before + poolWork(b.pool, b.prefix, b.endings)
}

// decide shows that a set is of no use, or finds its proven response.
func (b *batch) decide(w *crew.Worker, set network.Set, best *pool.Entry, sureOf float64) bool {
	e := b.of
	if e.problem.Polynomial() { // the whole response costs no more than a challenge
		return b.answer(w, set, best.Schedule, sureOf)
	}
	for _, test := range e.tests(b.leaders, sureOf) {
		found, complete := w.Solver.Challenge(set, test, e.effort)
		if found != nil {
			sureOf = b.learn(w, found, sureOf)
		}
		if !complete {
			return false
		}
		// What a challenge finds is the response only if the response passes the test, so a full
		// search must confirm it. Its misses of the rules are left out here, because a schedule
		// that ties with it for both parties may have none.
		if found != nil && b.leaders.Wants(network.Worth{Client: found.Client, Contractor: found.Contractor}) {
			return b.answer(w, set, found.Schedule, sureOf)
		}
	}
	return true
}

// answer searches for the response in full. Without a leader it keeps even a plan that is not
// acceptable, which may be the closest.
func (b *batch) answer(w *crew.Worker, set network.Set, start network.Schedule, sureOf float64) (proven bool) {
	plan := w.Solver.Respond(set, start, b.of.effort, 0)
	b.learn(w, &plan, sureOf)
	if plan.Proven && (b.leaders.Wants(plan.Worth()) || b.leaders.Best() == nil) {
		b.plans = append(b.plans, &plan)
		b.leaders = b.leaders.With(&plan)
	}
	return plan.Proven
}

// learn pools a schedule that gives the contractor more than it was sure of, and
// returns what it is sure of now.
func (b *batch) learn(w *crew.Worker, plan *network.Plan, sureOf float64) float64 {
	if plan.Contractor <= sureOf+b.of.net.Tolerance {
		return sureOf
	}
	entry := pool.NewEntry(b.of.net, plan.Schedule)
	b.learnt = append(b.learnt, entry)
	w.Values.Add(entry, b.prefix)
	return plan.Contractor
}

// Merge moves the position past the sets that are decided. Batches merge in order, and none
// counts after one is stuck, so the position never passes an undecided set.
func (b *batch) Merge() {
	e := b.of
	if e.stuck.Load() {
		return
	}
	e.work += float64(b.work)
	for _, plan := range b.plans {
		e.standings.Record(plan, true)
	}
	for _, entry := range b.learnt {
		e.standings.Learn(entry)
	}
	next := b.after
	if b.undecided != nil {
		next = b.undecided
		e.stuck.Store(true)
		if !e.crew.Stopped() {
			e.position.Hard = true
		}
	}
	if next == nil {
		return
	}
	newBranch := e.position.Next == nil || e.position.Next[0] != next[0]
	e.position.Next = next
	e.standings.Save()
	if newBranch {
		e.reportBound()
	}
}
