// Package servertest holds what the server's tests share: databases, certificates
// and requests.
package servertest

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/generate"
)

// Patience is how long a test waits for something that should happen at once.
const Patience = 60 * time.Second

// SQLiteFile returns the path of a database that does not exist yet.
func SQLiteFile(t testing.TB) string { return filepath.Join(t.TempDir(), "runs.db") }

// Instance returns a project that is cheap to search even under the race detector.
// It has no floor, so every search has a plan from its first iteration on.
func Instance(t testing.TB) *pb.Instance {
	instance, err := generate.Project{Activities: 6, Payments: 4, Periods: 20, Seed: 3}.Instance()
	require.NoError(t, err)
	instance.Terms.PayableEvents = nil
	return instance
}

// Payments returns payment events for Respond.
func Payments(instance *pb.Instance) (events []string) {
	activities, count := instance.GetActivities(), int(instance.GetTerms().GetPayments())
	for i := 1; i < count; i++ {
		events = append(events, activities[i*len(activities)/count].GetId()+".finish")
	}
	return events
}

// Endless is an iteration budget that no test spends.
const Endless = 1_000_000_000

// Tabu returns options under which a search lasts for a given number of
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

// SkipIfShort leaves a test that takes seconds out of the quick loop.
func SkipIfShort(t testing.TB) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
}
