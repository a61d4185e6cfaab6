package store

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

const fetchCooldown = 2 * time.Millisecond

// Priority orders the queue; within one, the earliest comes first.
//
// Each owner has two lines, one of new runs and one of runs under way. Only the head of
// a line is First, so that no owner's backlog stands before another's run.
type Priority int

const (
	// First is for a run that may be short. It becomes inLine behind another.
	First  Priority = 1
	inLine Priority = 2
	// Later is for a run that has had to make room.
	Later Priority = 3
)

// Job is a River job, which brings a run to a replica. It counts only while the run's
// JobID names it.
type Job struct {
	RunID string `json:"run_id"`
}

// Kind implements river.JobArgs.
func (Job) Kind() string { return "paysched_turn" }

// queueName differs with the schema, so that older replicas fetch no newer job.
var queueName = fmt.Sprintf("schema_%d", SchemaVersion)

// Enqueue takes the run from its holder and queues it.
func (t *Tx) Enqueue(priority Priority) {
	var behindAnother bool
	if t.err == nil && priority == First {
		t.err = t.tx.QueryRowContext(t.ctx, "SELECT EXISTS (SELECT 1 FROM paysched_run WHERE ended_at = 0 AND holder = '' AND owner = $1 AND state = $2 AND id <> $3)",
			t.Owner, int32(t.State), t.ID).Scan(&behindAnother)
	}
	if t.err != nil {
		return
	}
	if behindAnother {
		priority = inLine
	}
	inserted, err := t.store.jobs.InsertTx(t.ctx, t.tx, Job{RunID: t.ID}, &river.InsertOpts{Queue: queueName, Priority: int(priority)})
	t.err = err
	if err == nil {
		t.Holder, t.Paused, t.JobID, t.QueuedAt = "", false, inserted.Job.ID, time.Now().UnixMilli()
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
		Queues:        map[string]river.QueueConfig{queueName: {MaxWorkers: workers}},
		Workers:       registry,
		Logger:        s.riverLog(),
		FetchCooldown: fetchCooldown,
		// River sends no notice of a job made within the cooldown of the last.
		FetchPollInterval: 200 * time.Millisecond,
		// A job lasts until a worker is free. River can tell a lost job only by its
		// age, so the replicas' leases do that instead; see DropJob.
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
func (s *Store) Depth(ctx context.Context) (waiting, working int, err error) {
	_, err = queryOne(ctx, s, func(row scanner) (struct{}, error) { return struct{}{}, classify(row.Scan(&waiting, &working)) },
		"SELECT count(*) FILTER (WHERE "+isWaiting+"), count(*) FILTER (WHERE NOT "+isWaiting+") FROM paysched_run WHERE ended_at = 0")
	return waiting, working, err
}

// Promote gives priority First to the head of each line that has no such job, behind
// those that have it already. River has no call for this.
func (s *Store) Promote(ctx context.Context) error {
	_, err := s.exec(ctx, "UPDATE river_job SET priority = $1, scheduled_at = "+s.jobNow+` WHERE id IN (SELECT id FROM river_job WHERE state = 'available' AND id IN
		(SELECT min(j.id) FROM paysched_run r JOIN river_job j ON j.id = r.job_id WHERE r.ended_at = 0 AND r.holder = '' AND j.state = 'available'
			GROUP BY r.owner, r.state HAVING min(j.priority) > $1)`+s.skipLocked+")", int(First))
	return err
}

// FirstInLine returns the run that has waited longest for its first turn, of those with
// a given run's owner. Runs and calls have a line each, as they have room of their own.
func (s *Store) FirstInLine(ctx context.Context, like *Run) (*Run, error) {
	sameKind := "kind = $3"
	if like.Kind != KindRun {
		sameKind = "kind <> $3"
	}
	return queryOne(ctx, s, scanRun, selectRun+" WHERE ended_at = 0 AND holder = '' AND owner = $1 AND state = $2 AND "+sameKind+" ORDER BY queued_at, ordinal LIMIT 1",
		like.Owner, int32(pb.RunState_RUN_STATE_QUEUED), string(KindRun))
}

// Unqueued returns the live runs that have neither a holder nor a job, in the order in
// which they were queued.
func (s *Store) Unqueued(ctx context.Context) ([]*Run, error) {
	return queryAll(ctx, s, scanRun, selectRun+` WHERE ended_at = 0 AND holder = '' AND NOT EXISTS
		(SELECT 1 FROM river_job j WHERE j.id = job_id AND j.queue = $1 AND j.state IN ('available', 'scheduled', 'running')) ORDER BY queued_at, ordinal`, queueName)
}

// FetchedJob is a job that River counts as running.
type FetchedJob struct {
	ID      int64
	Replica string
	// At tells one fetch of a job from the next, in Unix nanoseconds.
	At int64
}

// FetchedJobs lists a batch of the running jobs.
func (s *Store) FetchedJobs(ctx context.Context) (fetched []FetchedJob, err error) {
	ctx, cancel := s.bounded(ctx)
	defer cancel()
	list, err := s.jobs.JobList(ctx, river.NewJobListParams().States(rivertype.JobStateRunning).First(10_000))
	if err != nil {
		return nil, classify(err)
	}
	for _, job := range list.Jobs {
		if len(job.AttemptedBy) > 0 && job.AttemptedAt != nil {
			fetched = append(fetched, FetchedJob{job.ID, job.AttemptedBy[len(job.AttemptedBy)-1], job.AttemptedAt.UnixNano()})
		}
	}
	return fetched, nil
}

// DropJob removes a running job that nobody works on, which River refuses to do.
func (s *Store) DropJob(ctx context.Context, id int64) error {
	_, err := s.exec(ctx, "DELETE FROM river_job WHERE id = $1 AND state = 'running'", id)
	return err
}

// riverLog leaves out River's routine reports.
func (s *Store) riverLog() *slog.Logger { return slog.New(warningsOnly{s.log.Handler()}) }

type warningsOnly struct{ slog.Handler }

func (h warningsOnly) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && h.Handler.Enabled(ctx, level)
}
