// Package clitest builds the paysched binary and runs it for tests.
package clitest

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// Patience is how long a test waits for something that should happen at once.
const Patience = 90 * time.Second

var buildFolder string

// Main runs a package's tests and removes the binary afterwards. Call it from
// TestMain.
func Main(m *testing.M) int {
	defer func() { _ = os.RemoveAll(buildFolder) }()
	return m.Run()
}

var build = sync.OnceValues(func() (binary string, err error) {
	if buildFolder, err = os.MkdirTemp("", "paysched-test-"); err != nil {
		return "", err
	}
	binary = filepath.Join(buildFolder, "paysched")
	// Leaving out debugging tables halves the time to link.
	output, err := exec.Command("go", "build", "-ldflags=-s -w", "-o", binary, "github.com/paysched/paysched/cmd/paysched").CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("building paysched: %w\n%s", err, output)
	}
	return binary, nil
})

// Command prepares a run of the binary that sees none of the developer's
// PAYSCHED_ variables and cannot outlive the test.
func Command(t testing.TB, args ...string) *exec.Cmd {
	t.Helper()
	binary, err := build()
	require.NoError(t, err)
	ctx, cancel := context.WithTimeout(t.Context(), 3*Patience)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, binary, args...)
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "PAYSCHED_") })
	return cmd
}

// Outcome is what a process printed, and its exit code.
type Outcome struct {
	Stdout, Stderr string
	Code           int
}

// Run runs the binary to its end.
func Run(t testing.TB, args ...string) Outcome {
	t.Helper()
	return Start(t, Command(t, args...)).Wait()
}

// Process is a command that has been started.
type Process struct {
	t              testing.TB
	cmd            *exec.Cmd
	stdout, stderr lockedBuffer
	exited         chan struct{}
	err            error
}

// Start starts a command and collects its output.
func Start(t testing.TB, cmd *exec.Cmd) *Process {
	t.Helper()
	p := &Process{t: t, cmd: cmd, exited: make(chan struct{})}
	cmd.Stdout, cmd.Stderr = &p.stdout, &p.stderr
	require.NoError(t, cmd.Start())
	go func() {
		p.err = cmd.Wait()
		close(p.exited)
	}()
	t.Cleanup(func() { p.Stop(os.Kill) })
	return p
}

// Await waits for output that matches a pattern, and returns the submatches.
func (p *Process) Await(pattern string) (match []string) {
	p.t.Helper()
	expression, deadline := regexp.MustCompile(pattern), time.After(Patience)
	for over := false; ; {
		output := p.stdout.String() + p.stderr.String()
		if match = expression.FindStringSubmatch(output); match != nil {
			return match
		}
		require.False(p.t, over, "no %q in the output of %v:\n%s", pattern, p.cmd.Args[1:], output)
		select {
		case <-p.exited:
			over = true
		case <-deadline:
			over = true
		case <-time.After(5 * time.Millisecond):
		}
	}
}

// Stop sends a signal and waits for the process to exit.
func (p *Process) Stop(signal os.Signal) Outcome {
	p.t.Helper()
	// This fails only if the process has exited already.
	_ = p.cmd.Process.Signal(signal)
	return p.Wait()
}

// Wait waits for the process to exit.
func (p *Process) Wait() Outcome {
	p.t.Helper()
	<-p.exited
	if _, ran := errors.AsType[*exec.ExitError](p.err); !ran && !errors.Is(p.err, context.Canceled) {
		require.NoError(p.t, p.err)
	}
	return Outcome{Stdout: p.stdout.String(), Stderr: p.stderr.String(), Code: p.cmd.ProcessState.ExitCode()}
}

type lockedBuffer struct {
	mutex  sync.Mutex
	buffer bytes.Buffer
}

func (b *lockedBuffer) Write(data []byte) (int, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.buffer.Write(data)
}

func (b *lockedBuffer) String() string {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.buffer.String()
}
