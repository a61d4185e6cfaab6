// Package parallel runs independent tasks on several threads.
package parallel

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Map returns the results of tasks 0 to count-1, in that order on any number of threads. A
// task's panic is raised again on the caller's goroutine.
func Map[Result any](threads, count int, task func(i int) Result) []Result {
	var (
		results = make([]Result, count)
		taken   atomic.Int64
		failure atomic.Pointer[string]
		workers sync.WaitGroup
	)
	work := func() {
		defer func() {
			if cause := recover(); cause != nil {
				failure.Store(new(fmt.Sprintf("%v\n%s", cause, debug.Stack())))
			}
		}()
		for failure.Load() == nil {
			i := int(taken.Add(1)) - 1
			if i >= count {
				return
			}
			results[i] = task(i)
		}
	}
	for range min(threads, count) - 1 {
		workers.Go(work)
	}
	work()
	workers.Wait()
	if cause := failure.Load(); cause != nil {
		panic(*cause)
	}
	return results
}
