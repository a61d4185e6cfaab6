// Package rpc is the gRPC face of the server: handlers, interceptors and errors.
package rpc

import (
	"cmp"
	"context"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"

	"github.com/paysched/paysched/formats"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/access"
	"github.com/paysched/paysched/server/internal/runs"
	"github.com/paysched/paysched/solver"
)

type service struct {
	pb.UnimplementedSolverServiceServer
	runs  runs.Runs
	calls runs.Calls
}

func (s service) Solve(request *pb.SolveRequest, stream pb.SolverService_SolveServer) error {
	create := &pb.CreateRunRequest{Instance: request.GetInstance(), Options: request.GetOptions(), Labels: request.GetLabels()}
	return s.runForCall(create, stream)
}

func (s service) Propose(request *pb.ProposeRequest, stream pb.SolverService_ProposeServer) error {
	create := &pb.CreateRunRequest{
		Instance: request.GetInstance(), Options: request.GetOptions(), Labels: request.GetLabels(),
		ProposalOptions: cmp.Or(request.GetProposalOptions(), &pb.ProposalOptions{}),
	}
	return s.runForCall(create, stream)
}

func (s service) runForCall(request *pb.CreateRunRequest, stream grpc.ServerStream) error {
	if err := checkCreate(request); err != nil {
		return err
	}
	return s.runs.Solve(stream.Context(), access.Owner(stream.Context()), request, sendTo(stream))
}

func (s service) CreateRun(ctx context.Context, request *pb.CreateRunRequest) (*pb.CreateRunResponse, error) {
	if err := checkCreate(request); err != nil {
		return nil, err
	}
	run, err := s.runs.Create(ctx, access.Owner(ctx), request)
	return &pb.CreateRunResponse{Run: run}, err
}

func (s service) GetRun(ctx context.Context, request *pb.GetRunRequest) (response *pb.GetRunResponse, err error) {
	response = &pb.GetRunResponse{}
	response.Run, err = s.runs.Get(ctx, access.Owner(ctx), request.GetRunId())
	if err == nil && request.GetIncludeInstance() {
		response.Instance, err = s.runs.Instance(ctx, access.Owner(ctx), request.GetRunId())
	}
	return response, err
}

func (s service) ListRuns(ctx context.Context, request *pb.ListRunsRequest) (*pb.ListRunsResponse, error) {
	filter, err := filterOf(access.Owner(ctx), request)
	if err != nil {
		return nil, err
	}
	page, next, err := s.runs.List(ctx, filter)
	return &pb.ListRunsResponse{Runs: page, NextPageToken: pageToken(next)}, err
}

func (s service) DeleteRun(ctx context.Context, request *pb.DeleteRunRequest) (*pb.DeleteRunResponse, error) {
	return &pb.DeleteRunResponse{}, s.runs.Delete(ctx, access.Owner(ctx), request.GetRunId())
}

func (s service) WatchRun(request *pb.WatchRunRequest, stream pb.SolverService_WatchRunServer) error {
	ctx := stream.Context()
	return s.runs.Watch(ctx, access.Owner(ctx), request.GetRunId(), request.GetAfterSequence(), sendTo(stream))
}

func (s service) CancelRun(ctx context.Context, request *pb.CancelRunRequest) (*pb.CancelRunResponse, error) {
	run, err := s.runs.Cancel(ctx, access.Owner(ctx), request.GetRunId())
	return &pb.CancelRunResponse{Run: run}, err
}

func (s service) UpdateBudget(ctx context.Context, request *pb.UpdateBudgetRequest) (*pb.UpdateBudgetResponse, error) {
	run, err := s.runs.UpdateBudget(ctx, access.Owner(ctx), request.GetRunId(), request.GetBudget())
	return &pb.UpdateBudgetResponse{Run: run}, err
}

func (s service) ResumeRun(ctx context.Context, request *pb.ResumeRunRequest) (*pb.ResumeRunResponse, error) {
	run, err := s.runs.Resume(ctx, access.Owner(ctx), request.GetRunId(), request.GetBudget())
	return &pb.ResumeRunResponse{Run: run}, err
}

func (s service) Respond(ctx context.Context, request *pb.RespondRequest) (*pb.RespondResponse, error) {
	response := &pb.RespondResponse{}
	return response, s.calls.Respond(ctx, access.Owner(ctx), request, passOnIn(response))
}

func (s service) Sweep(request *pb.SweepRequest, stream pb.SolverService_SweepServer) error {
	return s.calls.Sweep(stream.Context(), access.Owner(stream.Context()), request, sendTo(stream))
}

func (s service) Frontier(ctx context.Context, request *pb.FrontierRequest) (*pb.FrontierResponse, error) {
	response := &pb.FrontierResponse{}
	return response, s.calls.Frontier(ctx, access.Owner(ctx), request, passOnIn(response))
}

func (s service) Compare(ctx context.Context, request *pb.CompareRequest) (*pb.CompareResponse, error) {
	response := &pb.CompareResponse{}
	return response, s.calls.Compare(ctx, access.Owner(ctx), request, passOnIn(response))
}

func (s service) Simulate(request *pb.SimulateRequest, stream pb.SolverService_SimulateServer) error {
	return s.calls.Simulate(stream.Context(), access.Owner(stream.Context()), request, sendTo(stream))
}

func (service) Evaluate(_ context.Context, request *pb.EvaluateRequest) (_ *pb.EvaluateResponse, err error) {
	response := &pb.EvaluateResponse{}
	switch {
	case request.Result == nil:
		response.Evaluation, err = solver.Evaluate(request.GetInstance(), request.GetPlan())
	case request.Plan == nil:
		response.Evaluation, err = solver.EvaluateResult(request.GetInstance(), request.GetResult())
	default:
		var f faults
		f.add("result", "give a plan or a result, not both")
		err = f.err()
	}
	return response, err
}

func (s service) ImportProject(ctx context.Context, request *pb.ImportProjectRequest) (response *pb.ImportProjectResponse, err error) {
	err = s.calls.OnWorker(ctx, access.Owner(ctx), func(ctx context.Context) error {
		response, err = formats.ImportContext(ctx, request)
		return err
	})
	return response, err
}

func (s service) ExportPlan(ctx context.Context, request *pb.ExportPlanRequest) (response *pb.ExportPlanResponse, err error) {
	err = s.calls.OnWorker(ctx, access.Owner(ctx), func(ctx context.Context) error {
		response, err = formats.ExportContext(ctx, request)
		return err
	})
	return response, err
}

func sendTo(stream grpc.ServerStream) func(runs.Message) error {
	return func(message runs.Message) error { return stream.SendMsg(message) }
}

// passOnIn spares decoding an answer: unknown fields are encoded as they are.
func passOnIn(response proto.Message) func(runs.Message) error {
	return func(message runs.Message) error {
		response.ProtoReflect().SetUnknown([]byte(message))
		return nil
	}
}
