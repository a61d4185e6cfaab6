package web_test

import (
	"encoding/base64"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/testcert"
	"github.com/paysched/paysched/server"
	"github.com/paysched/paysched/server/internal/servertest"
)

func TestNoRouteServesAnotherOriginOrHost(t *testing.T) {
	s := serve(t, server.Config{})
	id := s.createRun()
	port := s.url[strings.LastIndex(s.url, ":"):]
	// Only headers differ: every request goes to the test's own server.
	named := func(host string) site { return site{t, s.url, s.grpc, s.client, host, s.extraHeader} }
	for name, stranger := range map[string]site{
		"another site":       s.with("Origin", "https://other.test").with("Sec-Fetch-Site", "cross-site"),
		"another port":       s.with("Sec-Fetch-Site", "same-site"),
		"an old browser":     s.with("Origin", "http://127.0.0.1:1"),
		"a sandboxed page":   s.with("Origin", "null"),
		"a rebound name":     named("other.test"+port).with("Origin", "http://other.test"+port).with("Sec-Fetch-Site", "same-origin"),
		"a look-alike name":  named("localhost.other.test" + port),
		"a look-alike IP":    named("127.0.0.1.other.test" + port),
		"a forwarded header": named("other.test").with("X-Forwarded-Host", "localhost"),
	} {
		for _, route := range s.routes(id) {
			assert.Equal(t, http.StatusForbidden, stranger.send(route, "{}").status, "%s: %s", name, route)
		}
	}
	for _, own := range []site{s.with("Origin", s.url), s.with("Sec-Fetch-Site", "none"), named("LocalHost" + port), named("[::1]" + port)} {
		assert.Len(t, own.ok("GET /v1/runs", "", "runs"), 1)
	}
}

func TestEveryRouteNeedsAKeyAndServesItsOwnerOnly(t *testing.T) {
	database := servertest.SQLiteFile(t)
	keys := []string{createKey(t, database, "ana"), createKey(t, database, "ben")}
	s := serve(t, server.Config{Database: database})
	ana, ben := s.with("Authorization", "Bearer "+keys[0]), s.with("Authorization", "Bearer "+keys[1])
	id := ana.createRun()

	for _, route := range s.routes(id) {
		for _, stranger := range []site{s, s.with("Authorization", "Bearer wrong"), s.with("Grpc-Metadata-Authorization", "Bearer "+keys[0])} {
			a := stranger.send(route, "")
			assert.Equal(t, http.StatusUnauthorized, a.status, route)
			assert.Equal(t, "Bearer", a.header.Get("WWW-Authenticate"), route)
		}
		if strings.Contains(route, id) {
			body := ""
			if strings.HasSuffix(route, "/budget") {
				body = `{"budget": {"iterations": 1}}`
			}
			assert.Equal(t, http.StatusNotFound, ben.send(route, body).status, route)
		}
	}
	assert.Empty(t, ben.ok("GET /v1/runs", "", "runs"))
	assert.Equal(t, id, servertest.Dial(t, s.grpc).WithKey(keys[0]).Get(id).GetId(), "a key has the same owner over gRPC")
}

func TestHTTPAndGRPCShareOneRateLimit(t *testing.T) {
	s := serve(t, server.Config{RateLimit: 0.001, RateBurst: 2})
	caller := servertest.Dial(t, s.grpc)
	_, err := caller.ListRuns(caller.Ctx, &pb.ListRunsRequest{})
	require.NoError(t, err)
	s.ok("GET /v1/runs", "", "runs")

	for _, route := range []string{"GET /v1/runs", "GET /v1/runs/any/watch"} {
		a := s.send(route, "")
		assert.Equal(t, http.StatusTooManyRequests, a.status, route)
		assert.Regexp(t, `^[1-9]\d*$`, a.header.Get("Retry-After"), route)
	}
}

func TestACertificateHasTheSameOwnerOverHTTPAndNoHeaderChangesIt(t *testing.T) {
	authority := testcert.NewAuthority(t)
	own, anas := authority.Issue(t, "server"), authority.Issue(t, "ana")
	s := serve(t, server.Config{TLSCert: own.CertFile, TLSKey: own.KeyFile, TLSClientCA: authority.CertFile})
	ana, ben := s, s
	ana.client = &http.Client{Transport: &http.Transport{TLSClientConfig: authority.Trusting(anas)}}
	ben.client = &http.Client{Transport: &http.Transport{TLSClientConfig: authority.Trusting(authority.Issue(t, "ben"))}}

	id := ana.createRun()
	overGRPC := servertest.Dial(t, s.grpc, grpc.WithTransportCredentials(credentials.NewTLS(authority.Trusting(anas))))
	assert.Equal(t, id, overGRPC.Get(id).GetId())

	claim := base64.StdEncoding.EncodeToString([]byte("ana"))
	ben = ben.with("Grpc-Metadata-Paysched-Certificate-Owner-Bin", claim).with("Paysched-Certificate-Owner-Bin", claim)
	assert.Equal(t, http.StatusNotFound, ben.send("GET /v1/runs/"+id, "").status)
}

func TestThePageNeedsNoKeyAndHasAStrictPolicy(t *testing.T) {
	s := serve(t, server.Config{RequireKey: true})
	for path, mediaType := range map[string]string{"/": "text/html", "/main.js": "text/javascript", "/styles/plan.css": "text/css"} {
		a := s.send("GET "+path, "")
		assert.Equal(t, http.StatusOK, a.status)
		assert.Contains(t, a.header.Get("Content-Type"), mediaType)
		policy := a.header.Get("Content-Security-Policy")
		assert.Contains(t, policy, "default-src 'none'")
		assert.Contains(t, policy, "frame-ancestors 'none'")
		assert.NotRegexp(t, `unsafe|\*|:`, policy)
		assert.Equal(t, http.StatusNotModified, s.with("If-None-Match", a.header.Get("ETag")).send("GET "+path, "").status)
	}
	assert.Equal(t, http.StatusNotFound, s.send("GET /lib/", "").status)
}
