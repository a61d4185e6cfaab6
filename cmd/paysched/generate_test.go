package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/encoding/protojson"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/clitest"
)

func TestGenerateProjectFollowsItsFlags(t *testing.T) {
	outcome := clitest.Run(t, "generate", "project", "--activities", "30", "--modes", "3", "--payments", "5", "--periods", "400")
	instance := &pb.Instance{}
	require.NoError(t, protojson.Unmarshal([]byte(outcome.Stdout), instance), outcome.Stderr)
	require.Len(t, instance.GetActivities(), 30)
	assert.Len(t, instance.GetActivities()[0].GetModes(), 3)
	assert.EqualValues(t, 5, instance.GetTerms().GetPayments())
	assert.InDelta(t, 400, instance.GetTerms().GetDeadline(), 10)
}

func TestGenerateNamesWhatIsWrongWithItsArguments(t *testing.T) {
	for message, args := range map[string][]string{
		"--modes: must be from 1 to 32, not 40": {"generate", "project", "--modes", "40"},
		`cannot generate "table2"`:              {"generate", "table2"},
	} {
		outcome := clitest.Run(t, args...)
		assert.Equal(t, 2, outcome.Code)
		assert.Contains(t, outcome.Stderr, message)
	}
}

func TestGenerateWritesTheTable1SetButOverwritesNothingElse(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new")
	for range 2 {
		require.Zero(t, clitest.Run(t, "generate", "table1-set", folder).Code)
	}
	files, err := os.ReadDir(folder)
	require.NoError(t, err)
	assert.Len(t, files, 360)

	path := filepath.Join(folder, "n30-s4-d8-f12.json")
	written, err := os.ReadFile(path)
	require.NoError(t, err)
	single := clitest.Run(t, "generate", "table1", "--activities=30", "--seed=4", "--deadline-factor=0.8", "--floor-factor=1.2")
	assert.Equal(t, single.Stdout, string(written))

	require.NoError(t, os.WriteFile(path, []byte("edited"), 0o600))
	assert.Equal(t, 2, clitest.Run(t, "generate", "table1-set", folder).Code)
	kept, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "edited", string(kept))
}
