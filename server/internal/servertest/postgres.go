//go:build unix

package servertest

import (
	"errors"
	"os"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/paysched/paysched/internal/testpostgres"
)

var (
	shared      *testpostgres.Cluster
	startShared = sync.OnceValue(func() (err error) {
		shared, err = testpostgres.New()
		return err
	})
)

// PostgresURL returns an empty database in a cluster that the package's tests share.
// TestMain must call StopPostgres.
func PostgresURL(t testing.TB) string {
	SkipIfShort(t)
	requireStarted(t, startShared())
	return newDatabase(t, shared)
}

// StopPostgres removes the shared cluster, if there is one.
func StopPostgres() {
	if shared != nil {
		shared.Remove()
	}
}

// NewPostgres starts a cluster that one test may stop and start, with an empty database.
func NewPostgres(t testing.TB) (cluster *testpostgres.Cluster, url string) {
	SkipIfShort(t)
	cluster, err := testpostgres.New()
	requireStarted(t, err)
	t.Cleanup(cluster.Remove)
	return cluster, newDatabase(t, cluster)
}

func requireStarted(t testing.TB, err error) {
	if errors.Is(err, testpostgres.ErrNotInstalled) && os.Getenv("CI") != "true" {
		t.Skip(err)
	}
	require.NoError(t, err)
}

func newDatabase(t testing.TB, cluster *testpostgres.Cluster) string {
	url, err := cluster.NewDatabase()
	require.NoError(t, err)
	return url
}

// OnBothDatabases runs a test in parallel on an empty SQLite and PostgreSQL database.
func OnBothDatabases(t *testing.T, test func(t *testing.T, database string)) {
	t.Parallel()
	t.Run("SQLite", func(t *testing.T) {
		t.Parallel()
		test(t, SQLiteFile(t))
	})
	t.Run("PostgreSQL", func(t *testing.T) {
		t.Parallel()
		test(t, PostgresURL(t))
	})
}
