package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river/riverdriver/riversqlite"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

const sqliteSettings = "_pragma=busy_timeout(5000)&_pragma=foreign_keys(1)"

func openSQLite(path string) (*Store, error) {
	s := &Store{
		dialect:     dialect{serial: "INTEGER PRIMARY KEY AUTOINCREMENT", bytes: "BLOB", now: "CAST(unixepoch('subsec') * 1000 AS INTEGER)", jobNow: "datetime('now', 'subsec')"},
		name:        path,
		exclusively: retryClashes,
		release:     func() {},
	}
	open := s.openFile
	if path == Memory {
		open = s.openMemory
	}
	if err := open(); err != nil {
		return nil, fmt.Errorf("database %s: %w", path, err)
	}
	s.writer.SetMaxOpenConns(1)
	s.doorbell = make(doorbell, 1)
	s.driver = driverWithDoorbell{riversqlite.New(s.writer), s.doorbell}
	return s, nil
}

func (s *Store) openFile() error {
	path, err := filepath.Abs(s.name)
	if err != nil {
		return err
	}
	if err := createPrivately(path); err != nil {
		return err
	}
	file := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: sqliteSettings}
	const writing = "&_txlock=immediate&_pragma=journal_mode(WAL)&_pragma=synchronous(FULL)&_pragma=journal_size_limit(16777216)"
	if s.writer, err = sql.Open("sqlite", file.String()+writing); err != nil {
		return err
	}
	// Readers have their own connections, so that they never wait for a commit.
	if s.reader, err = sql.Open("sqlite", file.String()+"&_pragma=query_only(1)"); err != nil {
		return errors.Join(err, s.writer.Close())
	}
	s.reader.SetMaxOpenConns(4)
	s.reader.SetMaxIdleConns(4)
	return nil
}

// createPrivately makes a missing file, which SQLite would make readable by all.
// It never opens one that exists: closing it would drop this process's locks.
func createPrivately(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return errors.New("it is a folder, not a file")
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if errors.Is(err, os.ErrExist) {
		return nil
	} else if err != nil {
		return err
	}
	return file.Close()
}

func (s *Store) openMemory() error {
	source := "file:/" + uuid.NewString() + "?vfs=memdb&_txlock=immediate&_pragma=temp_store(MEMORY)&" + sqliteSettings
	// The database lasts as long as one connection does, and a pool may replace
	// the one it works with.
	keeper, err := sql.Open("sqlite", source)
	if err != nil {
		return err
	}
	err = keeper.Ping()
	if err == nil {
		s.writer, err = sql.Open("sqlite", source)
	}
	if err != nil {
		return errors.Join(err, keeper.Close())
	}
	s.reader, s.release = s.writer, func() { _ = keeper.Close() }
	return nil
}

// retryClashes stands in for a lock. Each migration commits with its version, so
// the loser of a race fails, rolls back, and finds the work done when it retries.
func retryClashes(ctx context.Context, migrate func() error) error {
	for attempt := 1; ; attempt++ {
		err := migrate()
		failure, fromSQLite := errors.AsType[*sqlite.Error](err)
		if !fromSQLite || failure.Code() == sqlite3.SQLITE_NOTADB || attempt == 12 || ctx.Err() != nil {
			return err
		}
		time.Sleep(time.Duration(attempt) * 10 * time.Millisecond)
	}
}
