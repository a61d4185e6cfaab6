package store

import (
	"context"
	"database/sql"
	"embed"
	"fmt"
	"io/fs"
	"strings"

	"github.com/riverqueue/river/rivermigrate"
)

// A migration's version is its place in the order of the file names. A release adds
// one, even an empty one, if it has a new API revision, writes checkpoints that the
// last cannot read, or moves to a River with new migrations. Older binaries then
// refuse the database.
//
//go:embed migrations/*.sql
var migrations embed.FS

var migrationFiles, _ = fs.Glob(migrations, "migrations/*.sql") // the pattern is well formed

// SchemaVersion is the version that this binary reads and writes.
var SchemaVersion = len(migrationFiles)

const selectVersion = "SELECT coalesce(max(version), 0) FROM paysched_migration"

func scanVersion(row scanner) (version int, err error) {
	err = row.Scan(&version)
	if err == nil && version > SchemaVersion {
		err = fmt.Errorf("its schema version %d is newer than this binary's version %d: upgrade paysched", version, SchemaVersion)
	}
	return version, err
}

// requireCurrent fails once a newer binary has migrated the database. From then on a
// run may have terms that this one would ignore.
func requireCurrent(ctx context.Context, tx *sql.Tx) error {
	_, err := scanVersion(tx.QueryRowContext(ctx, selectVersion))
	return err
}

func (s *Store) version(ctx context.Context) (int, error) {
	if _, err := s.writer.ExecContext(ctx, "CREATE TABLE IF NOT EXISTS paysched_migration (version INTEGER PRIMARY KEY)"); err != nil {
		return 0, err
	}
	return scanVersion(s.writer.QueryRowContext(ctx, selectVersion))
}

func (s *Store) migrateUnlessServed(ctx context.Context) error {
	version, err := s.version(ctx)
	var older []string
	if err == nil && version > 0 && version < SchemaVersion {
		older, err = s.Leased(ctx)
	}
	switch {
	case err != nil:
		return err
	case len(older) > 0:
		return fmt.Errorf("servers of schema version %d are using it, and moving it to version %d would stop them: upgrade them first, or use their binary", version, SchemaVersion)
	}
	return s.migrate(ctx)
}

func (s *Store) migrate(ctx context.Context) error {
	version, err := s.version(ctx)
	if err != nil {
		return err
	}
	riverMigrator, err := rivermigrate.New(s.driver, &rivermigrate.Config{Logger: s.riverLog()})
	if err != nil {
		return err
	}
	if _, err := riverMigrator.Migrate(ctx, rivermigrate.DirectionUp, nil); err != nil {
		return fmt.Errorf("migrating the job tables: %w", err)
	}
	for ; version < SchemaVersion; version++ {
		if err := s.apply(ctx, migrationFiles[version], version+1); err != nil {
			return fmt.Errorf("migrating to schema version %d: %w", version+1, err)
		}
	}
	return nil
}

func (s *Store) apply(ctx context.Context, file string, version int) error {
	script, err := migrations.ReadFile(file)
	if err != nil {
		return err
	}
	tx, err := s.writer.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()
	if _, err := tx.ExecContext(ctx, "INSERT INTO paysched_migration (version) VALUES ($1)", version); err != nil {
		return err
	}
	if _, err := tx.ExecContext(ctx, strings.NewReplacer("{serial}", s.serial, "{bytes}", s.bytes).Replace(string(script))); err != nil {
		return err
	}
	return tx.Commit()
}
