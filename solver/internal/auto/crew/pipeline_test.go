package crew

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"
)

type step struct{ work, done func() }

func (s step) Run(*Worker) { s.work() }
func (s step) Merge()      { s.done() }

func workers(count int, abort func()) (all []*Worker) {
	for range count {
		all = append(all, &Worker{abort: abort})
	}
	return all
}

func TestTasksMergeInOrderAndSeeTheSameStateOnAnyNumberOfWorkers(t *testing.T) {
	const tasks, depth = 200, 5
	for _, count := range []int{1, 2, 7} {
		issued, merged := 0, 0
		runPipeline(workers(count, nil), depth, func() Task {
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
	runPipeline(workers(3, func() { close(aborted) }), 3, func() Task {
		issued++
		if issued == 3 {
			return step{work: func() { panic("out of cheese") }}
		}
		return step{work: func() { <-aborted }, done: func() {}}
	})
}
