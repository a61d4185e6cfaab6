package cores_test

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/paysched/paysched/internal/cores"
)

func TestSpareProcessorsGiveSearchesNoMoreThreads(t *testing.T) {
	count, processors := cores.Count(), runtime.GOMAXPROCS(0)
	cores.AddSpare(3)
	require.Equal(t, processors+3, runtime.GOMAXPROCS(0))
	require.Equal(t, count, cores.Count())
}
