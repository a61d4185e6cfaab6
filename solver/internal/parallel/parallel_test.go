package parallel

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestResultsKeepTheOrderOfTheirTasks(t *testing.T) {
	for _, threads := range []int{1, 3, 20} {
		assert.Equal(t, []int{0, 1, 4, 9, 16}, Map(threads, 5, func(i int) int { return i * i }))
	}
	assert.Empty(t, Map(2, 0, func(i int) int { return i }))
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() { assert.Contains(t, recover(), "task 3 failed") }()
	Map(4, 8, func(i int) int {
		if i == 3 {
			panic("task 3 failed")
		}
		return i
	})
}
