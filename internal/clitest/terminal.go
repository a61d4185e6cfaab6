package clitest

import (
	"io"
	"strings"
	"testing"

	"github.com/creack/pty"
	"github.com/stretchr/testify/require"
)

// OnTerminal runs the binary to a good end on a terminal of 80 columns, and returns all that it wrote there.
func OnTerminal(t testing.TB, args ...string) string {
	t.Helper()
	cmd := Command(t, args...)
	terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 24, Cols: 80})
	require.NoError(t, err)
	defer terminal.Close()
	written, _ := io.ReadAll(terminal) // Linux ends a terminal's output with an error.
	require.NoError(t, cmd.Wait(), "%s", written)
	return strings.ReplaceAll(string(written), "\r\n", "\n")
}
