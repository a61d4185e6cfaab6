package server_test

import (
	"crypto/tls"
	"io"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/metadata"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/testcert"
	"github.com/paysched/paysched/server"
	"github.com/paysched/paysched/server/internal/servertest"
)

type page struct {
	code int
	body string
	err  error
}

// get fetches a URL; headers are names and values in turn.
func get(t *testing.T, config *tls.Config, url string, headers ...string) page {
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
	require.NoError(t, err)
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	if host := request.Header.Get("Host"); host != "" {
		request.Host = host
	}
	response, err := (&http.Transport{TLSClientConfig: config, DisableKeepAlives: true}).RoundTrip(request)
	if err != nil {
		return page{err: err}
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	return page{response.StatusCode, string(body), err}
}

func dialTLS(t *testing.T, s running, config *tls.Config) *servertest.Caller {
	return servertest.Dial(t, s.Addr(), grpc.WithTransportCredentials(credentials.NewTLS(config)))
}

func TestTLSCoversEveryListenerAndFollowsARenewedCertificate(t *testing.T) {
	t.Parallel()
	authority := testcert.NewAuthority(t)
	own := authority.Issue(t, "server")
	s := start(t, server.Config{HTTP: ":0", Metrics: ":0", TLSCert: own.CertFile, TLSKey: own.KeyFile})
	assert.True(t, dialTLS(t, s, authority.Trusting(nil)).Healthy())
	assert.False(t, servertest.Dial(t, s.Addr()).Healthy())
	for _, url := range []string{s.HTTPURL() + "/v1/runs", s.MetricsURL()} {
		assert.Equal(t, 200, get(t, authority.Trusting(nil), url).code)
		assert.NotEqual(t, 200, get(t, nil, strings.Replace(url, "https", "http", 1)).code)
	}

	successor := testcert.NewAuthority(t)
	renewed := successor.Issue(t, "server")
	require.NoError(t, os.Rename(renewed.CertFile, own.CertFile))
	require.NoError(t, os.Rename(renewed.KeyFile, own.KeyFile))
	servertest.Until(t, "the new certificate is served", func() bool { return get(t, successor.Trusting(nil), s.MetricsURL()).code == 200 })
}

func TestAClientCertificateIsRequiredAndOwnsItsRuns(t *testing.T) {
	t.Parallel()
	authority := testcert.NewAuthority(t)
	own := authority.Issue(t, "server")
	s := start(t, server.Config{HTTP: ":0", TLSCert: own.CertFile, TLSKey: own.KeyFile, TLSClientCA: authority.CertFile})
	as := func(name string) *tls.Config { return authority.Trusting(authority.Issue(t, name)) }
	id := dialTLS(t, s, as("alice")).Submit(1)
	url := s.HTTPURL() + "/v1/runs/" + id

	assert.Equal(t, 200, get(t, as("alice"), url).code)
	const ownerKey = "paysched-certificate-owner-bin"
	assert.Equal(t, 404, get(t, as("bob"), url, "Grpc-Metadata-"+ownerKey, "Q049YWxpY2U=").code)
	bob := dialTLS(t, s, as("bob"))
	assertCode(t, codes.NotFound, errorOf(bob.GetRun(metadata.AppendToOutgoingContext(bob.Ctx, ownerKey, "CN=alice"), &pb.GetRunRequest{RunId: id})))

	for _, stranger := range []*testcert.Certificate{nil, testcert.NewAuthority(t).Issue(t, "alice")} {
		assert.False(t, dialTLS(t, s, authority.Trusting(stranger)).Healthy())
		assert.Error(t, get(t, authority.Trusting(stranger), url).err)
	}
}

func TestAKeylessLoopbackPageRefusesAForeignHost(t *testing.T) {
	t.Parallel()
	url := start(t, server.Config{HTTP: ":0"}).HTTPURL() + "/v1/runs"
	assert.Contains(t, url, "http://127.0.0.1:")
	assert.Equal(t, 200, get(t, nil, url).code)
	assert.Equal(t, 403, get(t, nil, url, "Host", "rebound.example").code)
}

func TestListeningBeyondLoopbackNeedsBothTLSAndAuthentication(t *testing.T) {
	t.Parallel()
	own := testcert.NewAuthority(t).Issue(t, "server")
	const loopback, everywhere = "127.0.0.1:0", "0.0.0.0:0"
	for missing, config := range map[string]server.Config{
		"without TLS (--tls-cert and --tls-key) and authentication": {Listen: ":0"},
		"without authentication":                                    {Listen: everywhere, TLSCert: own.CertFile, TLSKey: own.KeyFile},
		"without TLS (--tls-cert and --tls-key);":                   {Listen: loopback, HTTP: everywhere, RequireKey: true},
		"--insecure allows it":                                      {Listen: loopback, Metrics: everywhere},
	} {
		assert.ErrorContains(t, errorOf(server.New(t.Context(), config)), missing)
	}
}
