package solver_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/paysched/paysched/solver"
)

type listedCase struct {
	Instance, Terms          json.RawMessage
	File, Status             string
	Pay                      []string
	ClientNpv, ContractorNpv float64
}

func forListedCases(t *testing.T, path string, check func(*testing.T, listedCase)) {
	t.Parallel()
	file, err := os.Open(path)
	require.NoError(t, err)
	defer file.Close()
	lines, count := bufio.NewScanner(file), 0
	for lines.Buffer(nil, 1<<20); lines.Scan(); {
		var c listedCase
		require.NoError(t, json.Unmarshal(lines.Bytes(), &c))
		count++
		t.Run(fmt.Sprint(count, c.File), func(t *testing.T) { check(t, c) })
	}
	require.NoError(t, lines.Err())
	require.Positive(t, count)
}

func TestListedContractGamesAreProven(t *testing.T) {
	for _, name := range []string{"terms", "bases", "named"} {
		t.Run(name, func(t *testing.T) {
			forListedCases(t, filepath.Join("testdata", "contracts", name+".jsonl"), func(t *testing.T, want listedCase) {
				result, err := solver.Solve(t.Context(), parseInstance(t, string(want.Instance)), nil)
				require.NoError(t, err)
				require.Equal(t, want.Status, result.Status.String())
				require.InDelta(t, want.ClientNpv, result.GetPlan().GetClientNpv(), 1e-6)
			})
		})
	}
}
