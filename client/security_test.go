package client_test

import (
	"context"
	"crypto/tls"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/metadata"

	"github.com/paysched/paysched/client"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/clitest"
)

// keyEcho answers with the caller's authorization headers as a run's name.
func keyEcho() *scripted {
	return &scripted{get: func(ctx context.Context, _ *pb.GetRunRequest) (*pb.GetRunResponse, error) {
		return &pb.GetRunResponse{Run: &pb.Run{Name: strings.Join(metadata.ValueFromIncomingContext(ctx, "authorization"), ";")}}, nil
	}}
}

func TestTheKeyIsTheOnlyBearerToken(t *testing.T) {
	ctx := metadata.AppendToOutgoingContext(t.Context(), "authorization", "Bearer inherited")
	run, err := dial(t, keyEcho().listen(t), client.WithAPIKey("secret\n")).Run("r1").Get(ctx)
	require.NoError(t, err)
	assert.Equal(t, "Bearer secret", run.GetName())
}

func TestTLSNeedsTrustOnBothSides(t *testing.T) {
	files, strangers := clitest.NewCertificates(t), clitest.NewCertificates(t)
	load := func(ca, cert, key string) *tls.Config {
		config, err := client.LoadTLS(ca, cert, key)
		require.NoError(t, err)
		return config
	}
	config := load(files.CA, files.ServerCert, files.ServerKey)
	oneWay := keyEcho().listen(t, grpc.Creds(credentials.NewTLS(config)))
	config.ClientAuth, config.ClientCAs = tls.RequireAndVerifyClientCert, config.RootCAs
	mutual := keyEcho().listen(t, grpc.Creds(credentials.NewTLS(config)))
	call := func(address string, config *tls.Config) error {
		_, err := dial(t, address, client.WithTLS(config), client.WithRetryFor(0)).Run("r1").Get(t.Context())
		return err
	}

	assert.NoError(t, call(oneWay, load(files.CA, "", "")))
	assert.ErrorContains(t, call(oneWay, load(strangers.CA, "", "")), "unknown authority")
	assert.ErrorContains(t, call(oneWay, nil), "certificate")
	assert.NoError(t, call(mutual, load(files.CA, files.CallerCert, files.CallerKey)))
	assert.ErrorIs(t, call(mutual, load(files.CA, "", "")), client.ErrUnavailable)
}

func TestLoadTLSNamesTheFileAtFault(t *testing.T) {
	files := clitest.NewCertificates(t)
	for want, args := range map[string][3]string{
		"missing.pem":                  {"missing.pem", "", ""},
		"server.key holds no PEM":      {files.ServerKey, "", ""},
		"both a certificate and its":   {"", files.CallerCert, ""},
		"server.key: tls: private key": {"", files.CallerCert, files.ServerKey},
	} {
		_, err := client.LoadTLS(args[0], args[1], args[2])
		assert.ErrorContains(t, err, want)
	}
}
