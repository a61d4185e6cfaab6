package store

import (
	"context"
	"time"
)

// Renew extends a replica's lease, which covers every run that it holds and every
// call that it serves.
func (s *Store) Renew(ctx context.Context, replica string, workers int, lease time.Duration) error {
	_, err := s.transact(ctx, func(t *Tx) error {
		t.exec("INSERT INTO paysched_replica (id, workers, lease_until) VALUES ($1, $2, "+s.now+` + $3)
			ON CONFLICT (id) DO UPDATE SET lease_until = excluded.lease_until`, &arguments{replica, workers, lease.Milliseconds()})
		return nil
	})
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

// HolderLost returns the runs whose holder's lease has run out, oldest first.
func (s *Store) HolderLost(ctx context.Context, asking string) ([]*Run, error) {
	return queryAll(ctx, s, scanRun, selectRun+" WHERE ended_at = 0 AND "+s.namesLostReplica("holder")+" ORDER BY ordinal", asking)
}

// CallerLost returns the runs tied to a replica whose lease has run out.
func (s *Store) CallerLost(ctx context.Context, asking string) ([]*Run, error) {
	return queryAll(ctx, s, scanRun, selectRun+" WHERE "+s.namesLostReplica("tied_to"), asking)
}

// Held returns the runs that a replica holds.
func (s *Store) Held(ctx context.Context, replica string) ([]*Run, error) {
	return queryAll(ctx, s, scanRun, selectRun+" WHERE ended_at = 0 AND holder = $1", replica)
}

// Leased returns the replicas whose leases hold.
func (s *Store) Leased(ctx context.Context) ([]string, error) {
	return queryAll(ctx, s, scanValue[string], "SELECT id FROM paysched_replica WHERE lease_until >= "+s.now)
}

// SpareWorkers returns how many of the other replicas' workers would be idle if they
// took every queued run. It is negative if they cannot.
func (s *Store) SpareWorkers(ctx context.Context, asking string) (int, error) {
	return queryOne(ctx, s, scanValue[int], `SELECT CAST(coalesce(sum(idle), 0) AS BIGINT) - (SELECT count(*) FROM paysched_run WHERE ended_at = 0 AND holder = '')
		FROM (SELECT workers - (SELECT count(*) FROM paysched_run r WHERE ended_at = 0 AND r.holder = p.id) AS idle
			FROM paysched_replica p WHERE id <> $1 AND lease_until >= `+s.now+") AS others WHERE idle > 0", asking)
}
