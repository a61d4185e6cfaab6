package server_test

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/paysched/paysched/internal/clitest"
	"github.com/paysched/paysched/server"
	"github.com/paysched/paysched/server/internal/servertest"
)

// TestMain fails the package if any test has left a goroutine behind.
func TestMain(m *testing.M) {
	code := clitest.Main(m)
	servertest.StopPostgres()
	leaked := goleak.Find()
	for began := time.Now(); leaked != nil && time.Since(began) < 10*time.Second; {
		leaked = goleak.Find()
	}
	if leaked != nil {
		fmt.Fprintln(os.Stderr, leaked)
		code = 1
	}
	os.Exit(code)
}

var emptyDatabase struct {
	sync.Once
	content []byte
}

// migrated puts an empty SQLite database at a path. It is a copy of the first one
// made, because migrating takes most of a second under the race detector.
func migrated(t *testing.T, path string) string {
	emptyDatabase.Do(func() {
		require.NoError(t, errorOf(server.ListKeys(t.Context(), path)))
		emptyDatabase.content, _ = os.ReadFile(path)
	})
	require.NoError(t, os.WriteFile(path, emptyDatabase.content, 0o600))
	return path
}

type running struct {
	*server.Server
	stop func()
}

// start runs a server in this process, on a real socket.
func start(t *testing.T, config server.Config) running {
	t.Helper()
	if config.Listen == "" {
		config.Listen = "127.0.0.1:0"
	}
	if _, err := os.Stat(config.Database); config.Database == "" || filepath.IsAbs(config.Database) && err != nil {
		config.Database = migrated(t, cmp.Or(config.Database, servertest.SQLiteFile(t)))
	}
	s, err := server.New(t.Context(), config)
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(context.Background())
	served := make(chan error, 1)
	go func() { served <- s.Serve(ctx) }()
	stop := sync.OnceFunc(func() {
		cancel()
		// A busy machine can miss the shutdown's deadline, which loses nothing.
		if err := <-served; err != nil {
			t.Log(err)
		}
	})
	t.Cleanup(stop)
	return running{s, stop}
}

func serve(t *testing.T, config server.Config) *servertest.Caller {
	t.Helper()
	return servertest.Dial(t, start(t, config).Addr())
}

func assertCode(t *testing.T, want codes.Code, err error) {
	t.Helper()
	assert.Equal(t, want.String(), status.Code(err).String(), "%v", err)
}

func detail[T any](t *testing.T, err error) T {
	t.Helper()
	for _, detail := range status.Convert(err).Details() {
		if wanted, ok := detail.(T); ok {
			return wanted
		}
	}
	var missing T
	require.Failf(t, "missing detail", "%v has no %T", err, missing)
	return missing
}

func faultyFields(t *testing.T, err error) (fields []string) {
	t.Helper()
	assertCode(t, codes.InvalidArgument, err)
	for _, violation := range detail[*errdetails.BadRequest](t, err).GetFieldViolations() {
		fields = append(fields, violation.GetField())
	}
	return fields
}

func assertExhausted(t *testing.T, err error) {
	t.Helper()
	assertCode(t, codes.ResourceExhausted, err)
	assert.Positive(t, detail[*errdetails.RetryInfo](t, err).GetRetryDelay().AsDuration())
}

func errorOf[T any](_ T, err error) error { return err }

// firstError returns the error of a stream's first message.
func firstError[M any, S interface{ Recv() (M, error) }](stream S, err error) error {
	if err != nil {
		return err
	}
	return errorOf(stream.Recv())
}
