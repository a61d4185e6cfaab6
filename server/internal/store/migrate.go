package store

import (
	"context"
	"embed"
	"fmt"
	"io/fs"
	"strings"

	"github.com/riverqueue/river/rivermigrate"
)

// A migration's version is its place in the order of the file names. A release
// that moves to a River with new migrations adds one here too, even an empty one,
// so that older binaries refuse the database.
//
//go:embed migrations/*.sql
var migrations embed.FS

func (s *Store) migrate(ctx context.Context) error {
	files, err := fs.Glob(migrations, "migrations/*.sql")
	if err != nil {
		return err
	}
	if _, err := s.writer.ExecContext(ctx, "CREATE TABLE IF NOT EXISTS paysched_migration (version INTEGER PRIMARY KEY)"); err != nil {
		return err
	}
	var version int
	if err := s.writer.QueryRowContext(ctx, "SELECT coalesce(max(version), 0) FROM paysched_migration").Scan(&version); err != nil {
		return err
	}
	if version > len(files) {
		return fmt.Errorf("its schema version %d is newer than this binary's version %d: upgrade paysched", version, len(files))
	}
	riverMigrator, err := rivermigrate.New(s.driver, &rivermigrate.Config{Logger: s.riverLog()})
	if err != nil {
		return err
	}
	if _, err := riverMigrator.Migrate(ctx, rivermigrate.DirectionUp, nil); err != nil {
		return fmt.Errorf("migrating the job tables: %w", err)
	}
	for ; version < len(files); version++ {
		if err := s.apply(ctx, files[version], version+1); err != nil {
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
