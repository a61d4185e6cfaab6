package contractor

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"github.com/paysched/paysched/solver/internal/network"
)

const (
	// glanceEffort settles small problems before any other thread is started.
	glanceEffort = 5e6
	// stretchEffort is how long a thread works before it looks at what the others
	// have found: a second or two.
	stretchEffort = 3e8
	// proofEffort is for the first long attempt at a proof.
	proofEffort = 4e9
)

// Respond searches until it has proven the response to a set, or is stopped.
//
// One thread makes ever longer attempts at a proof. The others look for better
// schedules, for the case that it finds none in time.
func (p *Problem) Respond(set network.Set, start network.Schedule, threads int, stopped func() bool) network.Plan {
	team := &team{}
	stop := func() bool { return team.over.Load() || stopped() }
	prover := p.NewSolver(stop)
	team.best = prover.Respond(set, start, glanceEffort, 0)
	if team.best.Proven {
		return team.best
	}

	var helpers sync.WaitGroup
	if p.Polynomial() {
		threads = 1 // its one method needs no help
	}
	for helper := range uint64(p.Threads(threads) - 1) {
		helpers.Go(func() {
			defer team.recover()
			solver := p.NewSolver(stop)
			for seed := helper << 32; !stop(); seed++ {
				team.share(solver.Improve(set, team.schedule(), stretchEffort, seed+1))
			}
		})
	}
	func() {
		defer team.recover()
		for effort := int64(proofEffort); !stop(); effort = min(4*effort, 1<<60) {
			team.share(prover.Respond(set, team.schedule(), effort, uint64(effort)))
		}
	}()
	helpers.Wait()
	if team.failure != "" {
		panic(team.failure)
	}
	return team.best
}

// team holds the best that any thread has found.
type team struct {
	over    atomic.Bool
	mu      sync.Mutex
	best    network.Plan
	failure string
}

func (t *team) schedule() network.Schedule {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.best.Schedule
}

func (t *team) share(plan network.Plan) {
	t.mu.Lock()
	defer t.mu.Unlock()
	switch {
	case t.best.Proven:
	case plan.Proven:
		t.best = plan
		t.over.Store(true)
	default:
		bound := min(plan.Bound, t.best.Bound)
		if plan.Contractor > t.best.Contractor {
			t.best = plan
		}
		t.best.Bound = bound
	}
}

// recover keeps a thread's panic for the caller's goroutine, and ends the others.
func (t *team) recover() {
	if cause := recover(); cause != nil {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.failure = fmt.Sprintf("%v\n%s", cause, debug.Stack())
		t.over.Store(true)
	}
}
