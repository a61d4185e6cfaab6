package solver_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/encoding/protojson"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
	"github.com/paysched/paysched/solver/internal/reference"
)

// The files in testdata/released were written by the release that each is named after. Never
// rewrite them.

func forReleased(t *testing.T, kind string, check func(t *testing.T, instance *pb.Instance, stored []byte)) {
	paths, err := filepath.Glob("testdata/released/*." + kind + ".json")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			stored, err := os.ReadFile(path)
			require.NoError(t, err)
			check(t, readInstance(t, strings.Replace(path, "."+kind+".", ".instance.", 1)), stored)
		})
	}
}

func TestReleasedResultsKeepTheirProofs(t *testing.T) {
	forReleased(t, "result", func(t *testing.T, instance *pb.Instance, stored []byte) {
		result := &pb.Result{}
		require.NoError(t, protojson.Unmarshal(stored, result))
		vouched, err := solver.Vouch(instance, result)
		require.NoError(t, err)
		require.Equal(t, pb.Status_STATUS_OPTIMAL, vouched.Status)
		require.True(t, vouched.Plan.ResponseProven)
		require.Equal(t, result.Plan.ClientNpv, vouched.Plan.ClientNpv)
		if result.InstanceFingerprint != "" { // the first release wrote none
			require.Equal(t, pb.Tone_TONE_GOOD, vouched.Verdict.Tone)
		}

		instance.Terms.ClientReturn++
		vouched, err = solver.Vouch(instance, result)
		require.NoError(t, err)
		require.Equal(t, pb.Status_STATUS_FEASIBLE, vouched.Status)
	})
}

func TestReleasedCheckpointsWithRealTermsCarryOn(t *testing.T) {
	forReleased(t, "checkpoint", func(t *testing.T, instance *pb.Instance, stored []byte) {
		search, err := solver.RestoreSearch(instance, nil, stored)
		require.NoError(t, err)
		require.NotNil(t, search.Progress().ClientNpv)
		result, err := search.Run(t.Context(), nil)
		require.NoError(t, err)
		requireSolves(t, instance, reference.Play(instance), result)
	})
}
