package store

import (
	"errors"
	"fmt"
	"time"

	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Kind says what a row of the run table searches for.
type Kind string

// Only KindRun is visible to callers. The others carry one call each through the
// same queue, and are deleted when it ends.
const (
	KindRun      Kind = "run"
	KindRespond  Kind = "respond"
	KindSweep    Kind = "sweep"
	KindFrontier Kind = "frontier"
	KindCompare  Kind = "compare"
	KindSimulate Kind = "simulate"
)

// Run is a run's small, often-changed part. Times are Unix milliseconds, and 0
// means never.
type Run struct {
	// These never change.
	Ordinal     int64
	ID, Owner   string
	Kind        Kind
	RequestHash []byte
	// Description holds the name, the subtitle, the basis, the labels and a proposal's options.
	Description *pb.Run
	// Trace is the W3C traceparent of the call that made the run.
	Trace     string
	CreatedAt int64
	// Need is the memory that it takes to load the run or to answer with it.
	Need int64

	State   pb.RunState
	Options *pb.SolveOptions
	// Progress is the latest, without plans. The run's id, sequence number, state
	// and budget are not repeated in it.
	Progress *pb.Progress
	// Sequence is the number of the run's latest message. It only rises.
	Sequence int64
	// Events counts the stored events, which makes it safe to store one twice.
	Events          int64
	CancelRequested bool
	// TiedTo is the replica that has the call which the run must not outlive.
	TiedTo string
	// Holder is the replica that has the search in memory. A live run without one
	// has a job.
	Holder string
	// Paused says that the search waits for one of its holder's workers.
	Paused bool
	// Turn rises whenever a replica takes the run, and fences the earlier ones.
	Turn  int64
	JobID int64
	// Crashes counts the holders in a row that were lost soon after they began.
	Crashes int
	// Uptime is how long the holder has searched. While there are crashes, it is the
	// longest that any of their holders did.
	Uptime time.Duration
	// EndedAt is 0 exactly while the run is live.
	QueuedAt, StartedAt, EndedAt int64
}

// Live reports whether the run is queued or running.
func (r *Run) Live() bool { return r.EndedAt == 0 }

const (
	// isWaiting tells of a live run whether it waits for a worker.
	isWaiting = "(holder = '' OR paused)"

	changingColumns = "state, options, progress, sequence, events, cancel_requested, tied_to, holder, turn, job_id, crash_count, paused, uptime, queued_at, started_at, ended_at"
	selectRun       = "SELECT ordinal, id, owner, kind, request_hash, description, trace, created_at, need, " + changingColumns + " FROM paysched_run"
)

func (r *Run) changingValues() ([]any, error) {
	options, optionsErr := marshal(r.Options)
	progress, progressErr := marshal(r.Progress)
	return []any{
		int32(r.State), options, progress, r.Sequence, r.Events, r.CancelRequested, r.TiedTo,
		r.Holder, r.Turn, r.JobID, r.Crashes, r.Paused, int64(r.Uptime), r.QueuedAt, r.StartedAt, r.EndedAt,
	}, errors.Join(optionsErr, progressErr)
}

func scanRun(row scanner) (*Run, error) {
	r := &Run{Description: &pb.Run{}, Options: &pb.SolveOptions{}, Progress: &pb.Progress{}}
	var description, options, progress []byte
	if err := row.Scan(&r.Ordinal, &r.ID, &r.Owner, &r.Kind, &r.RequestHash, &description, &r.Trace, &r.CreatedAt, &r.Need,
		&r.State, &options, &progress, &r.Sequence, &r.Events, &r.CancelRequested, &r.TiedTo,
		&r.Holder, &r.Turn, &r.JobID, &r.Crashes, &r.Paused, &r.Uptime, &r.QueuedAt, &r.StartedAt, &r.EndedAt); err != nil {
		return nil, classify(err)
	}
	if err := errors.Join(proto.Unmarshal(description, r.Description), proto.Unmarshal(options, r.Options), proto.Unmarshal(progress, r.Progress)); err != nil {
		return nil, fmt.Errorf("run %s is damaged: %w", r.ID, err)
	}
	return r, nil
}

// marshal never returns nil, which a driver would store as NULL.
func marshal(message proto.Message) ([]byte, error) {
	return proto.MarshalOptions{}.MarshalAppend([]byte{}, message)
}
