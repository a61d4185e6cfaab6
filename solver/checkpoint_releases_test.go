package solver_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
	"github.com/paysched/paysched/solver/internal/reference"
)

// Each file was written by a build of the release in its name. Never rewrite them.
func TestTheCheckpointsThatBothReleasesWroteCarryOn(t *testing.T) {
	for _, recorded := range []struct {
		name      string
		algorithm pb.Algorithm
		spent     int32
		client    float64
		status    pb.Status
	}{
		{"project.440c708-auto", pb.Algorithm_ALGORITHM_AUTO, 7, 287268.953076, pb.Status_STATUS_OPTIMAL},
		{"project.03ef383-auto", pb.Algorithm_ALGORITHM_AUTO, 7, 287268.953076, pb.Status_STATUS_OPTIMAL},
		{"project.440c708-tabu", pb.Algorithm_ALGORITHM_TABU, 5, 285872.346878, pb.Status_STATUS_FEASIBLE},
		{"project.03ef383-tabu", pb.Algorithm_ALGORITHM_TABU, 5, 285872.346878, pb.Status_STATUS_FEASIBLE},
		{"stages.03ef383-auto", pb.Algorithm_ALGORITHM_AUTO, 300, 1083162.587148, pb.Status_STATUS_FEASIBLE},
	} {
		t.Run(recorded.name, func(t *testing.T) {
			project, _, _ := strings.Cut(recorded.name, ".")
			instance := readInstance(t, filepath.Join("testdata", "checkpoints", project+".instance.json"))
			checkpoint, err := os.ReadFile(filepath.Join("testdata", "checkpoints", recorded.name+".json"))
			require.NoError(t, err)
			options := &pb.SolveOptions{Algorithm: recorded.algorithm, Threads: 1, Budget: iterations(2 * recorded.spent)}
			search, err := solver.RestoreSearch(instance, options, checkpoint)
			require.NoError(t, err)
			require.Equal(t, recorded.spent, search.Progress().Iteration)
			require.InDelta(t, recorded.client, search.Progress().GetClientNpv(), 1e-5)

			result, err := search.Run(t.Context(), nil)
			require.NoError(t, err)
			require.Equal(t, recorded.status, result.Status)
			require.Greater(t, result.Iterations, recorded.spent)
			require.GreaterOrEqual(t, result.Plan.ClientNpv, recorded.client-1e-5)
			require.NoError(t, reference.Check(instance, result.Plan))
		})
	}
}
