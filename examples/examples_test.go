package examples_test

import (
	"io/fs"
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/paysched/paysched/examples"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

func TestEveryExampleIsAValidInstanceWithAName(t *testing.T) {
	names, err := fs.Glob(examples.Files, "*.json")
	require.NoError(t, err)
	require.Subset(t, names, []string{"construction.json", "paper.json"})
	for _, name := range names {
		text, err := examples.Files.ReadFile(name)
		require.NoError(t, err)
		instance := &pb.Instance{}
		require.NoError(t, protojson.Unmarshal(text, instance), name)
		require.NotEmpty(t, instance.GetName(), name)
		require.NoError(t, solver.Validate(instance), name)
	}
}
