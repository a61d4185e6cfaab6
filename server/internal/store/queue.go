package store

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/riverqueue/river"
)

const fetchCooldown = 2 * time.Millisecond

// Priority orders the queue; within one, the earliest comes first.
type Priority int

const (
	// First is for a run that may be short.
	First Priority = 1
	// Later is for a run that has used up a turn.
	Later Priority = 2
)

// Job is a River job: one turn of a run. It counts only while the run's JobID
// names it.
type Job struct {
	RunID string `json:"run_id"`
	// Crashes is the run's count when the job was made.
	Crashes int `json:"crashes,omitempty"`
}

// Kind implements river.JobArgs.
func (Job) Kind() string { return "paysched_turn" }

// Enqueue takes the run from its holder and queues its next turn.
func (t *Tx) Enqueue(priority Priority) {
	if t.err != nil {
		return
	}
	inserted, err := t.store.jobs.InsertTx(t.ctx, t.tx, Job{RunID: t.ID, Crashes: t.Crashes}, &river.InsertOpts{Priority: int(priority)})
	if t.err = err; err == nil {
		t.Holder, t.JobID, t.QueuedAt = "", inserted.Job.ID, time.Now().UnixMilli()
		t.enqueued = true
	}
}

// CancelJob withdraws the run's job.
func (t *Tx) CancelJob() {
	if t.err == nil && t.JobID != 0 {
		if _, err := t.store.jobs.JobCancelTx(t.ctx, t.tx, t.JobID); !errors.Is(err, river.ErrNotFound) {
			t.err = err
		}
	}
	t.JobID = 0
}

// Work passes jobs to work, at most workers at a time, until stop is called.
func (s *Store) Work(ctx context.Context, replica string, workers int, work func(context.Context, *river.Job[Job]) error) (stop func(context.Context) error, err error) {
	registry := river.NewWorkers()
	river.AddWorker(registry, river.WorkFunc(work))
	client, err := river.NewClient(s.driver, &river.Config{
		ID:            replica,
		Queues:        map[string]river.QueueConfig{river.QueueDefault: {MaxWorkers: workers}},
		Workers:       registry,
		Logger:        s.riverLog(),
		FetchCooldown: fetchCooldown,
		// River sends no notice of a job made within the cooldown of the last.
		FetchPollInterval: 200 * time.Millisecond,
		// A turn lasts while nothing else waits. River can tell a lost job only by
		// its age, so the replicas' leases do that instead.
		JobTimeout:                  -1,
		CompletedJobRetentionPeriod: time.Minute,
		CancelledJobRetentionPeriod: time.Minute,
	})
	if err != nil {
		return nil, err
	}
	return client.Stop, classify(client.Start(context.WithoutCancel(ctx)))
}

// Depth counts the live runs that wait for a worker and those that have one.
func (s *Store) Depth(ctx context.Context) (waiting, held int, err error) {
	_, err = queryOne(ctx, s, func(row scanner) (struct{}, error) { return struct{}{}, classify(row.Scan(&waiting, &held)) },
		"SELECT count(*) FILTER (WHERE holder = ''), count(*) FILTER (WHERE holder <> '') FROM paysched_run WHERE ended_at = 0")
	return waiting, held, err
}

// AnyWaiting reports whether a run has been waiting since before a time.
func (s *Store) AnyWaiting(ctx context.Context, since time.Time) (bool, error) {
	return queryOne(ctx, s, scanValue[bool], "SELECT EXISTS (SELECT 1 FROM paysched_run WHERE ended_at = 0 AND holder = '' AND queued_at < $1)", since.UnixMilli())
}

// Promote gives priority First to the runs waiting since before a time, so that a
// stream of new runs cannot starve old ones. River has no call for this.
func (s *Store) Promote(ctx context.Context, since time.Time) error {
	_, err := s.exec(ctx, `UPDATE river_job SET priority = $1 WHERE id IN (SELECT id FROM river_job WHERE priority > $1 AND state = 'available' AND id IN
		(SELECT job_id FROM paysched_run WHERE ended_at = 0 AND holder = '' AND queued_at < $2)`+s.skipLocked+")", int(First), since.UnixMilli())
	return err
}

// riverLog leaves out River's routine reports.
func (s *Store) riverLog() *slog.Logger { return slog.New(warningsOnly{s.log.Handler()}) }

type warningsOnly struct{ slog.Handler }

func (h warningsOnly) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && h.Handler.Enabled(ctx, level)
}
