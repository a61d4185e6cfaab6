package auto

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"
)

type step struct{ work, done func() }

func (s step) run(*worker) { s.work() }
func (s step) merge()      { s.done() }

func workers(count int, abort func()) (all []*worker) {
	for range count {
		all = append(all, &worker{abort: abort})
	}
	return all
}

func TestTasksMergeInOrderAndSeeTheSameStateOnAnyNumberOfWorkers(t *testing.T) {
	const tasks, depth = 200, 5
	for _, count := range []int{1, 2, 7} {
		issued, merged := 0, 0
		runPipeline(workers(count, nil), depth, func() task {
			if issued == tasks {
				return nil
			}
			number := issued
			issued++
			require.Equal(t, max(0, number-depth+1), merged)
			return step{
				work: func() {
					for range number * 7 % 13 {
						runtime.Gosched()
					}
				},
				done: func() { require.Equal(t, number, merged); merged++ },
			}
		})
		require.Equal(t, tasks, merged)
	}
}

func TestAPanicOnAnyWorkerReachesTheCaller(t *testing.T) {
	aborted := make(chan struct{})
	issued := 0
	defer func() { require.Contains(t, recover(), "out of cheese") }()
	runPipeline(workers(3, func() { close(aborted) }), 3, func() task {
		if issued++; issued == 3 {
			return step{work: func() { panic("out of cheese") }}
		}
		return step{work: func() { <-aborted }, done: func() {}}
	})
}
