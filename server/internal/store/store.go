// Package store keeps runs, their history, API keys and River's jobs in SQLite or
// PostgreSQL, with the same SQL for both. It knows how things are kept; package
// runs knows what may happen to them.
package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log/slog"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver"
)

// Memory is the location of a database that leaves no file.
const Memory = ":memory:"

const operationTimeout = 10 * time.Second

// Such a location would otherwise become a file, with a password in its name.
var mistypedPostgres = regexp.MustCompile(`^postgres(ql)?:|(^|\s)(host|dbname|password)=`)

// ErrNotFound means that there is no such run, event or key.
var ErrNotFound = errors.New("not found")

// UnavailableError is a failure of the database itself, which may pass.
type UnavailableError struct{ Cause error }

func (e *UnavailableError) Error() string { return "database: " + e.Cause.Error() }
func (e *UnavailableError) Unwrap() error { return e.Cause }

// IsUnavailable reports whether trying again later may help.
func IsUnavailable(err error) bool {
	_, unavailable := errors.AsType[*UnavailableError](err)
	return unavailable
}

func classify(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, sql.ErrNoRows):
		return ErrNotFound
	}
	return &UnavailableError{Cause: err}
}

// dialect is the SQL that differs between the databases.
type dialect struct {
	serial, bytes string
	// now is the database's clock in Unix milliseconds. Leases use it, so that
	// the replicas' own clocks need not agree.
	now string
	// jobNow is the same clock in the form of River's tables.
	jobNow string
	// SQLite needs no locks, because it runs one writing transaction at a time.
	forUpdate, skipLocked, lockAdmission string
}

// Store is safe for concurrent use.
type Store struct {
	dialect
	// name is the location without any password.
	name           string
	writer, reader *sql.DB
	driver         riverdriver.Driver[*sql.Tx]
	// doorbell is nil on PostgreSQL, which has LISTEN.
	doorbell doorbell
	// jobs only inserts and cancels; see Work.
	jobs *river.Client[*sql.Tx]
	log  *slog.Logger
	// exclusively keeps replicas that start together from migrating together.
	exclusively func(ctx context.Context, migrate func() error) error
	release     func()
}

// Open opens a postgres:// URL, a SQLite file or Memory, and brings its schema up
// to date. That stops any older replica which uses it.
func Open(ctx context.Context, location string, log *slog.Logger) (*Store, error) {
	return openAnd(ctx, location, log, (*Store).migrate)
}

// OpenBeside is Open for a program that serves nothing in an older replica's place,
// and so refuses to stop one.
func OpenBeside(ctx context.Context, location string, log *slog.Logger) (*Store, error) {
	return openAnd(ctx, location, log, (*Store).migrateUnlessServed)
}

func openAnd(ctx context.Context, location string, log *slog.Logger, migrate func(*Store, context.Context) error) (*Store, error) {
	open := openSQLite
	if scheme, _, isURL := strings.Cut(location, "://"); isURL {
		if scheme != "postgres" && scheme != "postgresql" {
			return nil, fmt.Errorf("the database must be a file or a postgres:// URL, not a %s:// URL", scheme)
		}
		open = openPostgres
	} else if mistypedPostgres.MatchString(location) {
		return nil, errors.New("a PostgreSQL database must be given as a URL: postgres://user@host/name")
	}
	s, err := open(location)
	if err != nil {
		return nil, err
	}
	s.log = log
	err = s.exclusively(ctx, func() error { return migrate(s, ctx) })
	if err == nil {
		s.jobs, err = river.NewClient(s.driver, &river.Config{Logger: s.riverLog(), FetchCooldown: fetchCooldown})
	}
	if err != nil {
		s.Close()
		return nil, fmt.Errorf("database %s: %w", s.name, err)
	}
	return s, nil
}

// Name says which database this is, without any password.
func (s *Store) Name() string { return s.name }

// Close releases the connections.
func (s *Store) Close() {
	_ = s.reader.Close()
	_ = s.writer.Close()
	s.release()
}

// bounded lets an operation outlive a caller that hangs up, so that its outcome
// is known, but not a database that hangs.
func (s *Store) bounded(ctx context.Context) (context.Context, context.CancelFunc) {
	if s.name == Memory {
		// It cannot hang, and a suspended process must not take it for an outage.
		return context.WithCancel(context.WithoutCancel(ctx))
	}
	return context.WithTimeout(context.WithoutCancel(ctx), operationTimeout)
}

func (s *Store) exec(ctx context.Context, query string, args ...any) (changed int64, err error) {
	ctx, cancel := s.bounded(ctx)
	defer cancel()
	result, err := s.writer.ExecContext(ctx, query, args...)
	if err == nil {
		changed, err = result.RowsAffected()
	}
	return changed, classify(err)
}

type scanner interface{ Scan(into ...any) error }

func queryAll[T any](ctx context.Context, s *Store, scan func(scanner) (T, error), query string, args ...any) ([]T, error) {
	ctx, cancel := s.bounded(ctx)
	defer cancel()
	rows, err := s.reader.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, classify(err)
	}
	defer rows.Close()
	var all []T
	for rows.Next() {
		one, err := scan(rows)
		if err != nil {
			return nil, err
		}
		all = append(all, one)
	}
	return all, classify(rows.Err())
}

func queryOne[T any](ctx context.Context, s *Store, scan func(scanner) (T, error), query string, args ...any) (T, error) {
	ctx, cancel := s.bounded(ctx)
	defer cancel()
	return scan(s.reader.QueryRowContext(ctx, query, args...))
}

func scanValue[T any](row scanner) (value T, err error) {
	err = classify(row.Scan(&value))
	return value, err
}

// arguments collects the values of a query that is built piece by piece.
type arguments []any

// add returns the placeholders of the values, separated by commas.
func (a *arguments) add(values ...any) string {
	places := make([]string, len(values))
	for i, value := range values {
		*a = append(*a, value)
		places[i] = "$" + strconv.Itoa(len(*a))
	}
	return strings.Join(places, ", ")
}

func listOf[T any](values []T) []any {
	list := make([]any, len(values))
	for i, value := range values {
		list[i] = value
	}
	return list
}
