package client_test

import (
	"context"
	"net"
	"os"
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/grpc"

	"github.com/paysched/paysched/client"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/clitest"
)

func TestMain(m *testing.M) { os.Exit(clitest.Main(m)) }

func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
}

// scripted is a server that misbehaves as a test tells it to.
type scripted struct {
	pb.UnimplementedSolverServiceServer
	create func(context.Context, *pb.CreateRunRequest) (*pb.CreateRunResponse, error)
	get    func(context.Context, *pb.GetRunRequest) (*pb.GetRunResponse, error)
	watch  func(after int64, send func(*pb.Progress)) error
}

func (s *scripted) CreateRun(ctx context.Context, request *pb.CreateRunRequest) (*pb.CreateRunResponse, error) {
	return s.create(ctx, request)
}

func (s *scripted) GetRun(ctx context.Context, request *pb.GetRunRequest) (*pb.GetRunResponse, error) {
	return s.get(ctx, request)
}

func (s *scripted) WatchRun(request *pb.WatchRunRequest, stream pb.SolverService_WatchRunServer) error {
	return s.watch(request.GetAfterSequence(), func(p *pb.Progress) { _ = stream.Send(&pb.WatchRunResponse{Progress: p}) })
}

func (s *scripted) Solve(_ *pb.SolveRequest, stream pb.SolverService_SolveServer) error {
	return s.watch(0, func(p *pb.Progress) { _ = stream.Send(&pb.SolveResponse{Progress: p}) })
}

// listen serves on a loopback port until the test ends.
func (s *scripted) listen(t *testing.T, options ...grpc.ServerOption) (address string) {
	server := grpc.NewServer(append([]grpc.ServerOption{grpc.MaxRecvMsgSize(64 << 20)}, options...)...)
	pb.RegisterSolverServiceServer(server, s)
	return serve(t, server)
}

func serve(t *testing.T, server *grpc.Server) (address string) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(server.Stop)
	return listener.Addr().String()
}

func dial(t *testing.T, address string, options ...client.Option) *client.Client {
	c, err := client.New(address, options...)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, c.Close()) })
	return c
}

func failingGet(err error) *scripted {
	return &scripted{get: func(context.Context, *pb.GetRunRequest) (*pb.GetRunResponse, error) { return nil, err }}
}
