package solver_test

import (
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/generate"
	"github.com/paysched/paysched/solver"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
}

func readInstance(t testing.TB, path string) *pb.Instance {
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	return parseInstance(t, string(content))
}

func parseInstance(t testing.TB, text string) *pb.Instance {
	instance := &pb.Instance{}
	require.NoError(t, protojson.Unmarshal([]byte(text), instance))
	return instance
}

func paperExample(t testing.TB) *pb.Instance { return readInstance(t, "../examples/paper.json") }

func generated(t testing.TB, project generate.Project) *pb.Instance {
	instance, err := project.Instance()
	require.NoError(t, err)
	return instance
}

// noHurry keeps a proof from depending on how busy the machine is.
var noHurry = durationpb.New(time.Hour)

func iterations(count int32) *pb.Budget { return &pb.Budget{Iterations: &count} }

func requireSameResult(t *testing.T, want, got *pb.Result) {
	t.Helper()
	want, got = proto.CloneOf(want), proto.CloneOf(got)
	want.Elapsed, got.Elapsed = nil, nil
	require.True(t, proto.Equal(want, got), "want %v\ngot  %v", want, got)
}

// violations returns an error's descriptions by field.
func violations(t *testing.T, err error) map[string]string {
	t.Helper()
	var invalid *solver.ValidationError
	require.ErrorAs(t, err, &invalid)
	byField := make(map[string]string)
	for _, v := range invalid.Violations {
		byField[v.Field] += v.Description + "\n"
	}
	return byField
}
