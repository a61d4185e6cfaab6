package auto

import (
	"fmt"
	"runtime/debug"
	"sync"
)

// task is work for one worker.
type task interface {
	// run may use only the task's own data and the worker's.
	run(*worker)
	// merge brings the outcome into the search.
	merge()
}

// pipeline runs tasks in parallel without letting timing change the outcome: it
// merges them in the order they were issued, and issues one only right after a
// merge, so each task sees the same state on every run.
type pipeline struct {
	// issue returns nil when it has nothing to do for now. It and merge never
	// run at the same time.
	issue func() task
	depth int

	mu      sync.Mutex
	changed *sync.Cond
	flight  []*flying // issued and not yet merged, oldest first
	started int       // how many of those a worker has taken
	merging bool
	failure string
}

type flying struct {
	task
	done bool
}

// runPipeline keeps up to depth tasks in flight, until none is left.
func runPipeline(workers []*worker, depth int, issue func() task) {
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

func (p *pipeline) work(w *worker, first bool) {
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
		p.unlocked(w, func() { next.run(w) })
		if next.done = true; !p.merging {
			p.advance(w)
		}
	}
}

// advance merges the finished tasks at the front, refilling after each.
func (p *pipeline) advance(w *worker) {
	if p.merging {
		p.refill(w)
	}
	p.merging = true
	for p.failure == "" && len(p.flight) > 0 && p.flight[0].done {
		oldest := p.flight[0]
		p.flight, p.started = p.flight[1:], p.started-1
		p.unlocked(w, oldest.merge)
		p.refill(w)
	}
	p.merging = false
	if len(p.flight) == 0 {
		p.changed.Broadcast()
	}
}

func (p *pipeline) refill(w *worker) {
	for p.failure == "" && len(p.flight) < p.depth {
		var next task
		if p.unlocked(w, func() { next = p.issue() }); next == nil {
			return
		}
		p.flight = append(p.flight, &flying{task: next})
		p.changed.Signal()
	}
}

// unlocked runs f without the lock. A panic in it ends every worker, and is
// raised again on the caller's goroutine.
func (p *pipeline) unlocked(w *worker, f func()) {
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
