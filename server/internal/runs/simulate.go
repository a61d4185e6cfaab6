package runs

import (
	"context"
	"time"

	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/store"
	"github.com/paysched/paysched/solver"
)

// simulate begins afresh if an earlier holder left it unfinished. It then reports no
// progress until it has caught up, so that the caller's count never falls.
func (r *replica) simulate(ctx context.Context, run *store.Run, emit func(proto.Message) error) error {
	last, err := r.lastSimulateResponse(ctx, run)
	if err != nil || last.GetSimulation() != nil {
		return err
	}
	request := &pb.SimulateRequest{}
	if err := r.readRequest(ctx, run, request); err != nil {
		return err
	}
	var reported time.Time
	simulation, err := solver.Simulate(ctx, request, func(done, draws int32) {
		isNews := last == nil || done > last.GetDrawsDone()
		if isNews && time.Since(reported) >= heartbeatInterval {
			last, reported = &pb.SimulateResponse{DrawsDone: done, Draws: draws}, time.Now()
			_ = emit(last) // it fails only once ctx has ended, which stops the simulation too
		}
	})
	if err != nil {
		return err
	}
	return emit(&pb.SimulateResponse{DrawsDone: simulation.GetDraws(), Draws: last.GetDraws(), Simulation: simulation})
}

// lastSimulateResponse returns nil if none is stored.
func (r *replica) lastSimulateResponse(ctx context.Context, run *store.Run) (*pb.SimulateResponse, error) {
	if run.Events == 0 {
		return nil, nil
	}
	last := &pb.SimulateResponse{}
	return last, r.persist(func() error { return r.readLastEvent(ctx, run, last) })
}
