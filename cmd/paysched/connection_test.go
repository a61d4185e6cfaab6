package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/paysched/paysched/internal/clitest"
)

func TestMutualTLSAndAKeyComeFromFlagsOrVariables(t *testing.T) {
	files, database := clitest.NewCertificates(t), filepath.Join(t.TempDir(), "runs.db")
	key := strings.TrimSpace(exitsWith(t, 0, "key", "create", "planning", "--database", database).Stdout)
	server := clitest.ServeDatabase(t, database, "--tls-cert", files.ServerCert, "--tls-key", files.ServerKey, "--tls-client-ca", files.CA)
	exitsWith(t, 0, "runs", "--server", server.Address, "--api-key", key, "--ca-cert", files.CA, "--client-cert", files.CallerCert, "--client-key", files.CallerKey)

	withVariables := func(extra string, args ...string) clitest.Outcome {
		cmd := clitest.Command(t, args...)
		cmd.Env = append(cmd.Env, "PAYSCHED_SERVER="+server.Address, "PAYSCHED_API_KEY="+key, "PAYSCHED_RETRY_FOR=0s", "PAYSCHED_CA_CERT="+files.CA,
			"PAYSCHED_CLIENT_CERT="+files.CallerCert, "PAYSCHED_CLIENT_KEY="+files.CallerKey, extra)
		return clitest.Start(t, cmd).Wait()
	}
	// Solve never falls back on the default address, should the variable go unread.
	assert.Zero(t, withVariables("PAYSCHED_TLS=true", "solve", depotProject, "--label", "by=variables").Code)
	assert.Contains(t, withVariables("PAYSCHED_API_KEY=wrong", "runs", "--server", server.Address, "--api-key", key).Stdout, "by=variables")

	for variable, want := range map[string]struct {
		code  int
		cause string
	}{
		"PAYSCHED_API_KEY=wrong":       {exitFailure, "Give a valid key"},
		"PAYSCHED_SERVER_NAME=another": {exitFailure, "certificate"},
		"PAYSCHED_CLIENT_KEY=":         {exitBadInput, "both a certificate and its key"},
		"PAYSCHED_TLS=perhaps":         {exitBadInput, "PAYSCHED_TLS"},
	} {
		outcome := withVariables(variable, "runs", "--server", server.Address)
		assert.Equal(t, want.code, outcome.Code, variable)
		assert.Contains(t, outcome.Stderr, want.cause)
	}
}
