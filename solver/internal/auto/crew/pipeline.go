package crew

import (
	"fmt"
	"runtime/debug"
	"sync"
)

// Task is work for one worker.
type Task interface {
	// Run may use only the task's own data and the worker's.
	Run(*Worker)
	// Merge brings the outcome into the search.
	Merge()
}

// pipeline is the queue of tasks in flight. A worker holds its lock except while it runs,
// issues or merges a task.
type pipeline struct {
	// issue returns nil when it has nothing to do for now. It and Merge never
	// run at the same time.
	issue func() Task
	depth int

	mu      sync.Mutex
	changed *sync.Cond
	flight  []*flying // issued and not yet merged, oldest first
	started int       // how many of those a worker has taken
	merging bool      // a worker is merging or issuing, or has yet to issue the first tasks
	failure string
}

type flying struct {
	Task
	done bool
}

// runPipeline keeps up to depth tasks in flight, until none is left.
func runPipeline(workers []*Worker, depth int, issue func() Task) {
	p := &pipeline{issue: issue, depth: depth, merging: true}
	p.changed = sync.NewCond(&p.mu)
	var group sync.WaitGroup
	for _, w := range workers[1:] {
		group.Go(func() { p.work(w, false) })
	}
	p.work(workers[0], true)
	group.Wait()
	if p.failure != "" {
		panic(p.failure)
	}
}

func (p *pipeline) work(w *Worker, first bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if first {
		p.advance(w)
	}
	for p.failure == "" && (p.merging || len(p.flight) > 0) {
		if p.started == len(p.flight) {
			p.changed.Wait()
			continue
		}
		next := p.flight[p.started]
		p.started++
		p.unlocked(w, func() { next.Run(w) })
		next.done = true
		if !p.merging {
			p.advance(w)
		}
	}
}

// advance merges the finished tasks at the front, refilling after each.
func (p *pipeline) advance(w *Worker) {
	if p.merging {
		p.refill(w)
	}
	p.merging = true
	for p.failure == "" && len(p.flight) > 0 && p.flight[0].done {
		oldest := p.flight[0]
		p.flight = p.flight[1:]
		p.started--
		p.unlocked(w, oldest.Merge)
		p.refill(w)
	}
	p.merging = false
	if len(p.flight) == 0 {
		p.changed.Broadcast()
	}
}

func (p *pipeline) refill(w *Worker) {
	for p.failure == "" && len(p.flight) < p.depth {
		var next Task
		p.unlocked(w, func() { next = p.issue() })
		if next == nil {
			return
		}
		p.flight = append(p.flight, &flying{Task: next})
		p.changed.Signal()
	}
}

// unlocked runs f without the lock. A panic in it ends every worker, and is
// raised again on the caller's goroutine.
func (p *pipeline) unlocked(w *Worker, f func()) {
	p.mu.Unlock()
	defer func() {
		cause := recover()
		p.mu.Lock()
		if cause != nil && p.failure == "" {
			p.failure = fmt.Sprintf("%v\n%s", cause, debug.Stack())
			w.abort()
			p.changed.Broadcast()
		}
	}()
	f()
}
