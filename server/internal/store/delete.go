package store

import (
	"context"
	"time"
)

// A large history is deleted in pieces, each well within operationTimeout. Its run is
// hidden first, so that nobody sees a part of it, and Purge ends what a crash leaves.
const (
	hide     = "UPDATE paysched_run SET ended_at = -1, idempotency_key = NULL, holder = '', tied_to = ''"
	isHidden = "ended_at = -1"
	isShown  = "ended_at >= 0"

	pieceBytes  = 16 << 20
	pieceEvents = 1000
	runsABatch  = 200
)

// Delete removes a run with all that belongs to it. A missing run is no error.
func (s *Store) Delete(ctx context.Context, id string) error {
	for {
		if gone, err := s.deletePiece(ctx, id); gone || err != nil {
			return err
		}
	}
}

func (s *Store) deletePiece(ctx context.Context, id string) (gone bool, err error) {
	type event struct{ sequence, bytes int64 }
	events, err := queryAll(ctx, s, func(row scanner) (e event, err error) {
		err = classify(row.Scan(&e.sequence, &e.bytes))
		return e, err
	}, "SELECT sequence, length(content) FROM paysched_event WHERE run_id = $1 ORDER BY sequence LIMIT $2", id, pieceEvents)
	if err != nil {
		return false, err
	}
	var bytes int64
	for i, e := range events {
		bytes += e.bytes
		if bytes > pieceBytes || i == pieceEvents-1 {
			_, err = s.exec(ctx, hide+" WHERE id = $1 AND "+isShown, id)
			if err == nil {
				_, err = s.exec(ctx, "DELETE FROM paysched_event WHERE run_id = $1 AND sequence <= $2", id, e.sequence)
			}
			return false, err
		}
	}
	_, err = s.exec(ctx, "DELETE FROM paysched_run WHERE id = $1", id)
	return err == nil, err
}

// Expire hides a batch of the runs that ended before a time, for Purge.
func (s *Store) Expire(ctx context.Context, before time.Time) error {
	_, err := s.exec(ctx, hide+" WHERE id IN (SELECT id FROM paysched_run WHERE ended_at > 0 AND ended_at < $1 AND kind = $2 LIMIT $3"+s.skipLocked+")",
		before.UnixMilli(), string(KindRun), runsABatch)
	return err
}

// Purge deletes a batch of hidden runs, or as much of it as it can before ctx ends.
func (s *Store) Purge(ctx context.Context) error {
	ids, err := queryAll(ctx, s, scanValue[string], "SELECT id FROM paysched_run WHERE "+isHidden+" LIMIT $1", runsABatch)
	for len(ids) > 0 && err == nil && ctx.Err() == nil {
		var gone bool
		gone, err = s.deletePiece(ctx, ids[0])
		if gone {
			ids = ids[1:]
		}
	}
	return err
}
