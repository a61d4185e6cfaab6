package server_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server"
	"github.com/paysched/paysched/server/internal/servertest"
)

func TestAnEmbeddedServerOutlivesItsContextAndLeavesNoFile(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	for _, variable := range []string{"HOME", "XDG_DATA_HOME", "TMPDIR"} {
		t.Setenv(variable, folder)
	}
	ctx, cancel := context.WithCancel(t.Context())
	conn, stop, err := server.Embed(ctx)
	require.NoError(t, err)
	cancel()

	c := servertest.NewCaller(t, conn)
	seen := c.Start(servertest.Instance(t), servertest.Tabu(servertest.Endless)).Until(servertest.HasPlan)
	assert.Nil(t, seen.GetBudget().GetTimeLimit(), "there is no maximum time")
	require.NoError(t, stop())
	files, err := os.ReadDir(folder)
	require.NoError(t, err)
	assert.Empty(t, files)
}

func ExampleEmbed() {
	ctx := context.Background()
	conn, stop, err := server.Embed(ctx)
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = stop() }()

	stream, err := pb.NewSolverServiceClient(conn).Solve(ctx, &pb.SolveRequest{Instance: &pb.Instance{
		Activities: []*pb.Activity{{Id: "build", EarnedValue: 100, Modes: []*pb.Mode{{Duration: 5, Cost: 80}}}},
		Terms:      &pb.Terms{Payments: 1, ClientReturn: 150, Deadline: 5},
	}})
	for err == nil {
		var message *pb.SolveResponse
		if message, err = stream.Recv(); message.GetProgress().GetResult() != nil {
			fmt.Println("client NPV:", message.GetProgress().GetClientNpv())
		}
	}
	// Output: client NPV: 50
}
