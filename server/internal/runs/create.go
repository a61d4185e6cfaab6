package runs

import (
	"bytes"
	"context"
	"crypto/sha256"
	"strings"
	"time"

	"github.com/google/uuid"
	"go.opentelemetry.io/otel/propagation"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/server/internal/memory"
	"github.com/paysched/paysched/server/internal/store"
)

// longestName keeps a list of runs small, whatever the instances are called.
const longestName = 1024

// Runs is what callers can do with runs.
type Runs struct {
	*replica
	holder *holder
}

// Create queues a run that outlives the call.
func (r Runs) Create(ctx context.Context, owner string, request *pb.CreateRunRequest) (*pb.Run, error) {
	run, err := r.newRun(ctx, owner, request)
	if err != nil {
		return nil, err
	}
	if request.GetIdempotencyKey() != "" {
		content, err := proto.MarshalOptions{Deterministic: true}.Marshal(request)
		if err != nil {
			return nil, err
		}
		hash := sha256.Sum256(content)
		run.RequestHash = hash[:]
	}
	stored, err := r.submit(ctx, run, request.GetIdempotencyKey(), request.GetInstance())
	switch {
	case err != nil:
		return nil, err
	case stored.ID == run.ID:
		return summary(stored), nil
	case !bytes.Equal(stored.RequestHash, run.RequestHash):
		return nil, errKeyReused
	}
	return r.Get(ctx, owner, stored.ID)
}

// Solve queues a run, sends its messages as Watch does, and cancels it if the call
// ends first.
func (r Runs) Solve(ctx context.Context, owner string, request *pb.CreateRunRequest, send func(Message) error) (err error) {
	run, err := r.newRun(ctx, owner, request)
	if err != nil {
		return err
	}
	run.TiedTo = r.id
	hangUp := func() {
		r.spawn(func() { _ = r.persist(func() error { return r.holder.cancelTied(r.stopped, run) }) })
	}
	if _, err := r.submit(ctx, run, "", request.GetInstance()); err != nil {
		if store.IsUnavailable(err) { // it may have been stored all the same
			hangUp()
		}
		return err
	}
	defer context.AfterFunc(r.draining, hangUp)()
	if err = r.feeds.follow(ctx, run, 0, send); err != nil {
		hangUp()
	}
	return err
}

func (r Runs) newRun(ctx context.Context, owner string, request *pb.CreateRunRequest) (*store.Run, error) {
	prepared, err := restoreSearch(request.GetInstance(), request.GetOptions(), request.GetProposalOptions(), nil)
	if err != nil {
		return nil, err
	}
	run := newRow(ctx, owner, store.KindRun)
	run.Description = &pb.Run{
		Name:            shortened(request.GetInstance().GetName()),
		Subtitle:        shortened(subtitle(request)),
		Basis:           basis.Of(request.GetInstance().GetTerms()).ID,
		Labels:          request.GetLabels(),
		ProposalOptions: request.GetProposalOptions(),
	}
	run.Options, run.Need = prepared.Options(), need(request)
	run.Options.Budget = r.revised(run.Options.GetBudget(), nil)
	return run, nil
}

func shortened(text string) string {
	return strings.ToValidUTF8(text[:min(len(text), longestName)], "")
}

func newRow(ctx context.Context, owner string, kind store.Kind) *store.Run {
	carrier := propagation.MapCarrier{}
	propagation.TraceContext{}.Inject(ctx, carrier)
	return &store.Run{
		ID:        uuid.NewString(),
		Owner:     owner,
		Kind:      kind,
		Trace:     carrier[traceHeader],
		CreatedAt: time.Now().UnixMilli(),
		State:     pb.RunState_RUN_STATE_QUEUED,
		Sequence:  1,
	}
}

// submit empties the input, since its call may go on for hours.
func (r *replica) submit(ctx context.Context, run *store.Run, idempotencyKey string, input proto.Message) (*store.Run, error) {
	defer memory.Of(ctx).Release()
	packed, err := store.PackMessage(input)
	proto.Reset(input)
	if err != nil {
		return nil, err
	}
	return r.store.Create(ctx, run, idempotencyKey, packed, r.QueueLimit)
}
