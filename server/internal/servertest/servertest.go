// Package servertest holds what the server's tests share: databases, certificates
// and requests.
package servertest

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/paysched/paysched/examples"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Patience is how long a test waits for something that should happen at once.
const Patience = 60 * time.Second

// SQLiteFile returns the path of a database that does not exist yet.
func SQLiteFile(t testing.TB) string { return filepath.Join(t.TempDir(), "runs.db") }

// Paper returns the paper's example without its floor, so that every search has a
// plan from its first iteration on.
func Paper(t testing.TB) *pb.Instance {
	content, err := examples.Files.ReadFile("paper.json")
	require.NoError(t, err)
	instance := &pb.Instance{}
	require.NoError(t, protojson.Unmarshal(content, instance))
	instance.Terms.ContractorFloor = nil
	return instance
}

// Endless is an iteration budget that no test spends.
const Endless = 1_000_000_000

// Tabu returns options under which the paper's example lasts for a given number of
// iterations, since the paper's tabu search proves nothing.
func Tabu(iterations int32) *pb.SolveOptions {
	return &pb.SolveOptions{Algorithm: pb.Algorithm_ALGORITHM_TABU, Seed: 1, Threads: 1, Budget: &pb.Budget{Iterations: &iterations}}
}

// Until waits for a condition, which runs on the test's own goroutine.
func Until(t testing.TB, what string, met func() bool) {
	t.Helper()
	for began := time.Now(); !met(); time.Sleep(20 * time.Millisecond) {
		require.Less(t, time.Since(began), Patience, "waited in vain until %s", what)
	}
}
