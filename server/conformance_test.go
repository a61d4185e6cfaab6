package server_test

import (
	"testing"

	"github.com/paysched/paysched/server"
	"github.com/paysched/paysched/server/internal/servertest"
)

// The conformance suite is every test that uses conform or OnBothDatabases: each
// runs unchanged on SQLite and on PostgreSQL.

func conform(t *testing.T, config server.Config, test func(*testing.T, *servertest.Caller)) {
	servertest.OnBothDatabases(t, func(t *testing.T, database string) {
		config := config
		config.Database = database
		test(t, serve(t, config))
	})
}

var oneWorker = server.Config{Workers: 1}
