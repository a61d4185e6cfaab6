package crew

import (
	"sync/atomic"

	"github.com/paysched/paysched/solver/internal/auto/pool"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/control"
)

// Crew holds the workers of one search.
type Crew struct {
	Control *control.Control
	// Seed is the search's own.
	Seed int64

	workers []*Worker
	aborted atomic.Bool
	// seeds counts those handed out.
	seeds *uint64
}

// Worker is one goroutine's tools.
type Worker struct {
	Solver *contractor.Solver
	Values pool.Values
	abort  func()
}

// Issue returns the next task, or nil if there is none for now. starved says that there would
// be one but for the iteration budget.
type Issue func() (next Task, starved bool)

// New returns a crew of up to so many threads, which counts in seeds those that it hands out.
func New(problem *contractor.Problem, control *control.Control, threads int, seed int64, seeds *uint64) *Crew {
	c := &Crew{Control: control, Seed: seed, seeds: seeds}
	abort := func() { c.aborted.Store(true) }
	for range problem.Threads(threads) {
		c.workers = append(c.workers, &Worker{Solver: problem.NewSolver(c.Stopped), abort: abort})
	}
	return c
}

// Stopped reports whether the search must end, and blocks while it is paused.
func (c *Crew) Stopped() bool { return c.Control.Stopped() || c.aborted.Load() }

// Size is the number of workers.
func (c *Crew) Size() int { return len(c.workers) }

// Solver may be used only while no task runs.
func (c *Crew) Solver() *contractor.Solver { return c.workers[0].Solver }

// NextSeed gives each task its own random choices.
func (c *Crew) NextSeed() uint64 {
	*c.seeds++
	return uint64(c.Seed)<<32 + *c.seeds
}

// Run keeps up to depth tasks in flight until there are no more. If the iteration budget ends
// them it stops the search, unless the budget has been raised in the meantime.
func (c *Crew) Run(depth int, issue Issue) {
	for !c.Stopped() {
		starved := c.RunUntilStarved(depth, issue)
		if !starved {
			return
		}
		c.Control.Exhausted()
	}
}

// RunUntilStarved is Run for a caller that has work to finish before it tells the control.
func (c *Crew) RunUntilStarved(depth int, issue Issue) (starved bool) {
	runPipeline(c.workers, depth, func() (next Task) {
		starved = false
		if !c.Stopped() {
			next, starved = issue()
		}
		return next
	})
	return starved
}
