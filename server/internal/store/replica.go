package store

import (
	"context"
	"time"
)

// Renew extends a replica's lease, which covers every run that it holds and every
// call that it serves.
func (s *Store) Renew(ctx context.Context, replica string, lease time.Duration) error {
	_, err := s.exec(ctx, "INSERT INTO paysched_replica (id, lease_until) VALUES ($1, "+s.now+` + $2)
		ON CONFLICT (id) DO UPDATE SET lease_until = excluded.lease_until`, replica, lease.Milliseconds())
	return err
}

// Retire ends a replica's lease, and forgets the leases that have run out.
func (s *Store) Retire(ctx context.Context, replica string) error {
	_, err := s.exec(ctx, "DELETE FROM paysched_replica WHERE id = $1 OR lease_until < "+s.now, replica)
	return err
}

// namesLostReplica spares the replica in $1, which is asking: its own lease runs out
// whenever its machine sleeps.
func (s *Store) namesLostReplica(column string) string {
	return column + " <> '' AND " + column + " <> $1 AND " + column + " NOT IN (SELECT id FROM paysched_replica WHERE lease_until >= " + s.now + ")"
}

// HolderLost returns the runs whose holder's lease has run out.
func (s *Store) HolderLost(ctx context.Context, asking string) ([]*Run, error) {
	return queryAll(ctx, s, scanRun, selectRun+" WHERE ended_at = 0 AND "+s.namesLostReplica("holder"), asking)
}

// CallerLost returns the runs tied to a replica whose lease has run out.
func (s *Store) CallerLost(ctx context.Context, asking string) ([]*Run, error) {
	return queryAll(ctx, s, scanRun, selectRun+" WHERE "+s.namesLostReplica("tied_to"), asking)
}

// Unqueued returns the live runs that have no job waiting and no holder other than
// the replica. That is normal for the runs it is searching, and for a moment after
// any worker fetches a job.
func (s *Store) Unqueued(ctx context.Context, replica string) ([]Mark, error) {
	return queryAll(ctx, s, scanMark, selectMark+` LEFT JOIN river_job j ON j.id = r.job_id WHERE r.ended_at = 0 AND
		(r.holder = $1 OR (r.holder = '' AND (j.id IS NULL OR j.state <> 'available')))`, replica)
}
