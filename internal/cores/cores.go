// Package cores says how many threads are worth keeping busy.
package cores

import (
	"runtime"
	"sync/atomic"
)

var spare atomic.Int64

// Count is the number of cores that searches and simulations may use.
func Count() int { return max(1, runtime.GOMAXPROCS(0)-int(spare.Load())) }

// AddSpare lets Go run more goroutines at once than Count. While busy ones fill all of its
// processors, Go keeps any other waiting for some 10 ms at each step. With a processor to
// spare, the system's scheduler decides, and that prefers a thread that has just woken.
func AddSpare(processors int) {
	spare.Add(int64(processors))
	runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + processors)
}
