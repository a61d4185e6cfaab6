package main

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/paysched/paysched/internal/clitest"
)

func TestServeReadsVariablesUnderItsFlagsAndDefaultsToTheDataFolder(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	cmd := clitest.Command(t, "serve", "--workers", "3")
	cmd.Env = append(cmd.Env, "XDG_DATA_HOME="+data, "PAYSCHED_LISTEN=127.0.0.1:0", "PAYSCHED_HTTP=:0", "PAYSCHED_WORKERS=7", "PAYSCHED_LOG_FORMAT=json")
	process := clitest.Start(t, cmd)
	process.Await("http listening on")
	outcome := process.Stop(syscall.SIGTERM)
	assert.Zero(t, outcome.Code)
	assert.Regexp(t, `^grpc listening on 127\.0\.0\.1:[1-9]\d*\nhttp listening on http://127\.0\.0\.1:[1-9]\d*\n$`, outcome.Stdout)
	assert.Contains(t, outcome.Stderr, `"workers":3`)

	info, err := os.Stat(filepath.Join(data, "paysched", "runs.db"))
	require.NoError(t, err)
	assert.Equal(t, os.FileMode(0o600), info.Mode().Perm())
}

func TestServeNamesABadSetting(t *testing.T) {
	t.Parallel()
	for variable, complaint := range map[string]string{
		"PAYSCHED_MAX_TIME=soon":  `PAYSCHED_MAX_TIME: "soon" is not a valid duration`,
		"PAYSCHED_WORKERS=-1":     "workers must be from 0",
		"PAYSCHED_TLS_CERT=a.pem": "both a certificate and its key",
		"PAYSCHED_LOG_LEVEL=loud": "--log-level",
	} {
		cmd := clitest.Command(t, "serve", "--listen", "127.0.0.1:0", "--database", ":memory:")
		cmd.Env = append(cmd.Env, variable)
		outcome := clitest.Start(t, cmd).Wait()
		assert.Equal(t, exitBadInput, outcome.Code)
		assert.Contains(t, outcome.Stderr, complaint)
	}
}

func TestKeyCreatesListsAndRevokes(t *testing.T) {
	t.Parallel()
	database := filepath.Join(t.TempDir(), "runs.db")
	key := clitest.Run(t, "key", "create", "alice", "--database", database).Stdout
	require.Regexp(t, `^psk_\w{10}_\w{26}\n$`, key)
	id := strings.Split(key, "_")[1]
	assert.Regexp(t, id+` +alice +\S+ +-\n`, clitest.Run(t, "key", "list", "--database", database).Stdout)
	assert.Zero(t, clitest.Run(t, "key", "revoke", id, "--database", database).Code)
	assert.Regexp(t, id+` +alice +\S+ +\d{4}-`, clitest.Run(t, "key", "list", "--database", database).Stdout)
}
