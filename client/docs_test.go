package client_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/paysched/paysched/internal/clitest"
)

// runExample runs a program that the docs show, in a new folder, against a real server.
func runExample(t *testing.T, program, file string) (printed, folder string) {
	source, err := os.ReadFile(program + "/main.go")
	require.NoError(t, err)
	docs, err := os.ReadFile("../docs/go.md")
	require.NoError(t, err)
	assert.Contains(t, string(docs), "```go\n"+string(source)+"```")

	skipIfShort(t)
	folder = t.TempDir()
	binary := filepath.Join(folder, "example")
	output, err := exec.CommandContext(t.Context(), "go", "build", "-ldflags=-s -w", "-o", binary, program).CombinedOutput()
	require.NoError(t, err, string(output))
	file, err = filepath.Abs(file)
	require.NoError(t, err)
	example := exec.CommandContext(t.Context(), binary, clitest.Serve(t).Address, file)
	example.Dir, example.Env = folder, append(os.Environ(), "PAYSCHED_API_KEY=")
	outcome := clitest.Start(t, example).Wait()
	require.Zero(t, outcome.Code, outcome.Stderr)
	return outcome.Stdout, folder
}

func TestTheFirstExampleInTheDocsPrintsAPlan(t *testing.T) {
	printed, _ := runExample(t, "../examples/go", paperFile)
	assert.Regexp(t, `^(client .*\n)*client 159.51, contractor 65.02\nSTATUS_OPTIMAL\n(pay .*\n){5}$`, printed)
}

func TestTheContractExampleInTheDocsWritesAProposedContract(t *testing.T) {
	printed, folder := runExample(t, "../examples/go/contract", "../examples/warehouse.csv")
	// A headline, the reference, and the other ways to pay.
	assert.Regexp(t, `^\w.*\ngain +0 at a price of [1-9].*\n(gain .*\n){2,4}$`, printed)
	assert.FileExists(t, filepath.Join(folder, "contract.xlsx"))
}
