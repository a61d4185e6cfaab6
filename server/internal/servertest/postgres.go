//go:build unix

package servertest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"
)

// Postgres is a cluster of the tests' own, in a temporary folder and on loopback.
type Postgres struct {
	binaries, folder string
	port             int
	// account is nil unless the tests run as root, which PostgreSQL refuses.
	account   *syscall.Credential
	server    *exec.Cmd
	lifeline  io.Closer
	databases atomic.Int32
}

var (
	errNotInstalled = errors.New("PostgreSQL's initdb is neither on PATH nor under /usr/lib/postgresql")
	shared          *Postgres
	startShared     = sync.OnceValue(func() (err error) {
		shared, err = newPostgres()
		return err
	})
)

// PostgresURL returns an empty database in a cluster that the package's tests share.
// TestMain must call StopPostgres.
func PostgresURL(t testing.TB) string {
	requireStarted(t, startShared())
	return shared.NewDatabase(t)
}

// StopPostgres removes the shared cluster, if there is one.
func StopPostgres() {
	if shared != nil {
		shared.remove()
	}
}

// NewPostgres starts a cluster that one test may stop and start.
func NewPostgres(t testing.TB) *Postgres {
	p, err := newPostgres()
	requireStarted(t, err)
	t.Cleanup(p.remove)
	return p
}

func requireStarted(t testing.TB, err error) {
	if errors.Is(err, errNotInstalled) && os.Getenv("CI") != "true" {
		t.Skip(err)
	}
	require.NoError(t, err)
}

func newPostgres() (*Postgres, error) {
	initdb, err := exec.LookPath("initdb")
	if err != nil {
		found, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb")
		if len(found) == 0 {
			return nil, errNotInstalled
		}
		initdb = found[len(found)-1]
	}
	p := &Postgres{binaries: filepath.Dir(initdb)}
	if p.folder, err = os.MkdirTemp("", "paysched-postgres-"); err != nil {
		return nil, err
	}
	if err := p.initialise(initdb); err != nil {
		p.remove()
		return nil, err
	}
	return p, nil
}

func (p *Postgres) initialise(initdb string) error {
	if os.Geteuid() == 0 {
		nobody, err := user.Lookup("nobody")
		if err != nil {
			return err
		}
		uid, _ := strconv.Atoi(nobody.Uid)
		gid, _ := strconv.Atoi(nobody.Gid)
		p.account = &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
		if err := os.Chown(p.folder, uid, gid); err != nil {
			return err
		}
	}
	if output, err := p.command(initdb, "-D", "data", "-U", "test", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync").CombinedOutput(); err != nil {
		return fmt.Errorf("initdb: %w\n%s", err, output)
	}
	free, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	p.port = free.Addr().(*net.TCPAddr).Port
	return errors.Join(free.Close(), p.Start())
}

func (p *Postgres) command(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Dir, cmd.SysProcAttr = p.folder, &syscall.SysProcAttr{Credential: p.account}
	return cmd
}

// Start starts the cluster on its port and waits until it answers.
func (p *Postgres) Start() (err error) {
	// The shell ends the server when its input closes, even if the tests crash.
	const script = `"$0" -D data -h 127.0.0.1 -p "$1" -k "" -F -N 300 >log 2>&1 & read _; kill -QUIT $!; wait`
	p.server = p.command("sh", "-c", script, filepath.Join(p.binaries, "postgres"), strconv.Itoa(p.port))
	if p.lifeline, err = p.server.StdinPipe(); err != nil {
		return err
	}
	if err := p.server.Start(); err != nil {
		return err
	}
	for began := time.Now(); time.Since(began) < Patience; time.Sleep(50 * time.Millisecond) {
		if err = p.exec("SELECT 1"); err == nil {
			return nil
		}
	}
	log, _ := os.ReadFile(filepath.Join(p.folder, "log"))
	return fmt.Errorf("PostgreSQL did not start: %w\n%s", err, log)
}

// Crash stops the cluster without a checkpoint or a goodbye.
func (p *Postgres) Crash() {
	if p.server != nil {
		_ = p.lifeline.Close()
		_ = p.server.Wait()
		p.server = nil
	}
}

func (p *Postgres) remove() {
	p.Crash()
	_ = os.RemoveAll(p.folder)
}

// NewDatabase returns the URL of an empty database.
func (p *Postgres) NewDatabase(t testing.TB) string {
	name := fmt.Sprintf("test%d", p.databases.Add(1))
	require.NoError(t, p.exec("CREATE DATABASE "+name))
	return p.url(name)
}

func (p *Postgres) url(database string) string {
	return fmt.Sprintf("postgres://test@127.0.0.1:%d/%s?sslmode=disable", p.port, database)
}

func (p *Postgres) exec(statement string) error {
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, p.url("postgres"))
	if err != nil {
		return err
	}
	_, err = conn.Exec(ctx, statement)
	return errors.Join(err, conn.Close(ctx))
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
