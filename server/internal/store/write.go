package store

import (
	"context"
	"database/sql"
	"errors"
)

// ErrFull means that the limit on live runs is reached.
var ErrFull = errors.New("the queue is full")

// Part names one of a run's large values.
type Part string

// The parts of a run.
const (
	// PartInput is a run's instance, or a call's request.
	PartInput      Part = "input"
	PartCheckpoint Part = "checkpoint"
	// PartOutcome is a run's result or proposal, or a call's google.rpc.Status.
	PartOutcome Part = "outcome"
)

// Tx changes one run, whose row is locked and is written back at the end. After
// a step fails the later ones do nothing, and the transaction fails.
type Tx struct {
	*Run
	ctx      context.Context
	store    *Store
	tx       *sql.Tx
	err      error
	enqueued bool
}

func (s *Store) transact(ctx context.Context, steps func(*Tx) error) (*Run, error) {
	ctx, cancel := s.bounded(ctx)
	defer cancel()
	tx, err := s.writer.BeginTx(ctx, nil)
	if err != nil {
		return nil, classify(err)
	}
	defer func() { _ = tx.Rollback() }()
	t := &Tx{ctx: ctx, store: s, tx: tx}
	err = steps(t)
	if err == nil && t.err == nil {
		// After the steps, since a run that they have locked may be a newer replica's.
		t.err = requireCurrent(ctx, tx)
	}
	switch {
	case t.err != nil:
		return nil, classify(t.err)
	case err != nil:
		return nil, err
	}
	if err := tx.Commit(); err != nil {
		return nil, classify(err)
	}
	if t.enqueued {
		s.doorbell.ring()
	}
	return t.Run, nil
}

// Create stores and queues a run, unless limit runs are live. If the owner has
// used the idempotency key before, it returns that run instead.
func (s *Store) Create(ctx context.Context, run *Run, idempotencyKey string, input Blob, limit int) (*Run, error) {
	description, err := marshal(run.Description)
	if err != nil {
		return nil, err
	}
	return s.transact(ctx, func(t *Tx) error {
		// The lock also puts two calls with one key in order.
		full := t.Admit(limit)
		var key any
		if idempotencyKey != "" {
			key = []byte(idempotencyKey)
			t.Run, err = scanRun(t.tx.QueryRowContext(t.ctx, selectRun+" WHERE owner = $1 AND idempotency_key = $2", run.Owner, key))
			if !errors.Is(err, ErrNotFound) {
				return err
			}
		}
		if full != nil {
			return full
		}
		t.Run = run
		t.Enqueue(First)
		changing, err := run.changingValues()
		var args arguments
		t.exec("INSERT INTO paysched_run (id, owner, kind, idempotency_key, request_hash, description, trace, created_at, need, "+changingColumns+") VALUES ("+
			args.add(append([]any{run.ID, run.Owner, string(run.Kind), key, run.RequestHash, description, run.Trace, run.CreatedAt, run.Need}, changing...)...)+")", &args)
		for name, value := range run.Description.GetLabels() {
			t.exec("INSERT INTO paysched_label (run_id, name, value) VALUES ($1, $2, $3)", &arguments{run.ID, []byte(name), []byte(value)})
		}
		t.SetPart(PartInput, input)
		return err
	})
}

// Update applies a change to a run and returns the run as stored. An error from
// change undoes everything. change must not call the Store.
func (s *Store) Update(ctx context.Context, id string, change func(*Tx) error) (*Run, error) {
	return s.transact(ctx, func(t *Tx) (err error) {
		if t.Run, err = scanRun(t.tx.QueryRowContext(t.ctx, selectRun+" WHERE id = $1 AND "+isShown+s.forUpdate, id)); err != nil {
			return err
		}
		if err := change(t); err != nil {
			return err
		}
		changing, err := t.changingValues()
		var args arguments
		t.exec("UPDATE paysched_run SET ("+changingColumns+") = ("+args.add(changing...)+") WHERE id = "+args.add(id), &args)
		return err
	})
}

func (t *Tx) exec(query string, args *arguments) {
	if t.err == nil {
		_, t.err = t.tx.ExecContext(t.ctx, query, *args...)
	}
}

// Admit returns ErrFull if limit runs are live. Otherwise there is room for one
// more until the transaction ends.
func (t *Tx) Admit(limit int) error {
	if t.store.lockAdmission != "" {
		t.exec(t.store.lockAdmission, &arguments{})
	}
	var live int
	if t.err == nil {
		t.err = t.tx.QueryRowContext(t.ctx, "SELECT count(*) FROM paysched_run WHERE ended_at = 0").Scan(&live)
	}
	if live >= limit {
		return ErrFull
	}
	return nil
}

// SetPart replaces one of the run's large values.
func (t *Tx) SetPart(part Part, content Blob) {
	t.exec(`INSERT INTO paysched_part (run_id, name, content) VALUES ($1, $2, $3)
		ON CONFLICT (run_id, name) DO UPDATE SET content = excluded.content`, &arguments{t.ID, string(part), []byte(content)})
}

// Append adds events to the history, each under the next sequence number. before
// is how many events precede them; any that are stored already are skipped, since
// a commit can succeed and still report an error.
func (t *Tx) Append(before int64, events ...Blob) {
	for i, content := range events {
		if before+int64(i) == t.Events {
			t.Sequence++
			t.Events++
			t.exec("INSERT INTO paysched_event (run_id, sequence, content) VALUES ($1, $2, $3)", &arguments{t.ID, t.Sequence, []byte(content)})
		}
	}
}

// TickWaiting gives the next sequence number to those of the runs that wait for a
// worker, as their heartbeat.
func (s *Store) TickWaiting(ctx context.Context, ids []string) error {
	var args arguments
	_, err := s.exec(ctx, `UPDATE paysched_run SET sequence = sequence + 1 WHERE id IN
		(SELECT id FROM paysched_run WHERE ended_at = 0 AND `+isWaiting+` AND id IN (`+args.add(listOf(ids)...)+")"+s.skipLocked+")", args...)
	return err
}
