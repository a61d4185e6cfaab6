package runs

import (
	"context"
	"fmt"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/pause"
	"github.com/paysched/paysched/server/internal/store"
	"github.com/paysched/paysched/solver"
)

// answer computes the answers that an earlier holder has not stored. Each is a whole
// response of the call.
func (r *replica) answer(ctx context.Context, run *store.Run, emit func(proto.Message) error) error {
	switch run.Kind {
	case store.KindSweep:
		return r.sweep(ctx, run, emit)
	case store.KindSimulate:
		return r.simulate(ctx, run, emit)
	}
	if run.Events > 0 {
		return nil
	}
	response, err := r.onlyAnswer(ctx, run)
	if err != nil {
		return err
	}
	return emit(response)
}

func (r *replica) onlyAnswer(ctx context.Context, run *store.Run) (proto.Message, error) {
	switch run.Kind {
	case store.KindRespond:
		return r.respond(ctx, run)
	case store.KindFrontier:
		return r.frontier(ctx, run)
	case store.KindCompare:
		return r.compare(ctx, run)
	}
	return nil, fmt.Errorf("unknown kind of run %q", run.Kind)
}

func (r *replica) readRequest(ctx context.Context, run *store.Run, request proto.Message) error {
	return r.persist(func() error { return r.readInput(ctx, run.ID, request) })
}

func (r *replica) respond(ctx context.Context, run *store.Run) (*pb.RespondResponse, error) {
	request := &pb.RespondRequest{}
	if err := r.readRequest(ctx, run, request); err != nil {
		return nil, err
	}
	result, err := solver.Respond(ctx, request)
	return &pb.RespondResponse{Result: result}, err
}

func (r *replica) frontier(ctx context.Context, run *store.Run) (*pb.FrontierResponse, error) {
	request := &pb.FrontierRequest{}
	if err := r.readRequest(ctx, run, request); err != nil {
		return nil, err
	}
	frontier, err := solver.Frontier(ctx, request.GetInstance(), request.GetOptions())
	thin(frontier, largestFrontier)
	return &pb.FrontierResponse{Frontier: frontier}, err
}

// withinMaxTime ends a call of several searches once it has worked for the server's
// maximum time.
func (c Config) withinMaxTime(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	if elapsed := pause.Stopwatch(ctx); c.MaxTime > 0 {
		go func() {
			defer cancel()
			for elapsed() < c.MaxTime && sleep(ctx, max(c.MaxTime-elapsed(), pollInterval/10)) {
			}
		}()
	}
	return ctx, cancel
}

// blameMaxTime words the end of a search that withinMaxTime cut short, and reports
// whether it did. After any other cancel nobody reads the result.
func blameMaxTime(result *pb.Result) bool {
	cutShort := result.GetStopReason() == pb.StopReason_STOP_REASON_CANCELLED
	if cutShort {
		result.StopReason = pb.StopReason_STOP_REASON_TIME_LIMIT
	}
	return cutShort
}

func (r *replica) compare(ctx context.Context, run *store.Run) (*pb.CompareResponse, error) {
	request := &pb.CompareRequest{}
	if err := r.readRequest(ctx, run, request); err != nil {
		return nil, err
	}
	ctx, cancel := r.withinMaxTime(ctx)
	defer cancel()
	comparison, err := solver.Compare(ctx, request)
	for _, row := range comparison.GetRows() {
		blameMaxTime(row.GetResult())
	}
	return &pb.CompareResponse{Comparison: comparison}, err
}

// sweep keeps all the points together within the server's maximum time.
func (r *replica) sweep(ctx context.Context, run *store.Run, emit func(proto.Message) error) error {
	request := &pb.SweepRequest{}
	if err := r.readRequest(ctx, run, request); err != nil {
		return err
	}
	request.Values = request.GetValues()[run.Events:]
	left := len(request.GetValues())
	if left == 0 {
		return nil
	}
	tooLong := status.Errorf(codes.DeadlineExceeded, "the sweep reached the server's maximum time of %v", r.MaxTime)
	ctx, cancel := r.withinMaxTime(ctx)
	defer cancel()
	err := solver.Sweep(ctx, request, func(point *pb.SweepPoint) error {
		cutShort := blameMaxTime(point.GetResult())
		left--
		if err := emit(&pb.SweepResponse{Point: point}); err != nil || !cutShort {
			return err
		}
		return tooLong
	})
	switch {
	case left == 0:
		return nil
	case ctx.Err() != nil:
		return tooLong
	}
	return err
}
