package web_test

import (
	"context"
	"encoding/json"
	"io"
	"log/slog"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/paysched/paysched/server"
	"github.com/paysched/paysched/server/internal/servertest"
)

// site is a real server on loopback, as an HTTP caller sees it.
type site struct {
	t           *testing.T
	url, grpc   string
	client      *http.Client
	host        string
	extraHeader http.Header
}

func serve(t *testing.T, config server.Config) site {
	config.Listen, config.HTTP, config.Workers, config.Logger = "127.0.0.1:0", "127.0.0.1:0", 2, slog.New(slog.DiscardHandler)
	if config.Database == "" {
		config.Database = servertest.SQLiteFile(t)
	}
	ctx, stop := context.WithCancel(context.Background())
	s, err := server.New(ctx, config)
	require.NoError(t, err)
	served := make(chan error, 1)
	go func() { served <- s.Serve(ctx) }()
	t.Cleanup(func() {
		stop()
		assert.NoError(t, <-served)
	})
	return site{t: t, url: s.HTTPURL(), grpc: s.Addr(), client: &http.Client{}, extraHeader: http.Header{}}
}

func (s site) with(header, value string) site {
	s.extraHeader = s.extraHeader.Clone()
	s.extraHeader.Set(header, value)
	return s
}

// open sends a route such as "GET /v1/runs", and leaves the answer unread.
func (s site) open(route string, body io.Reader) *http.Response {
	method, path, _ := strings.Cut(route, " ")
	ctx, cancel := context.WithTimeout(s.t.Context(), servertest.Patience)
	s.t.Cleanup(cancel)
	request, err := http.NewRequestWithContext(ctx, method, s.url+path, body)
	require.NoError(s.t, err)
	request.Header, request.Host = s.extraHeader.Clone(), s.host
	response, err := s.client.Do(request)
	require.NoError(s.t, err)
	return response
}

type answer struct {
	status int
	header http.Header
	body   string
}

func (s site) send(route, body string) answer {
	response := s.open(route, strings.NewReader(body))
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	require.NoError(s.t, err)
	return answer{response.StatusCode, response.Header, string(content)}
}

// ok returns the value at a dotted path in the last line of an answer that must succeed.
func (s site) ok(route, body, path string) any {
	s.t.Helper()
	a := s.send(route, body)
	require.Equal(s.t, http.StatusOK, a.status, a.body)
	lines := strings.Split(strings.TrimSpace(a.body), "\n")
	return valueAt(s.t, lines[len(lines)-1], path)
}

func valueAt(t *testing.T, text, path string) (value any) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(text), &value), text)
	for key := range strings.FieldsFuncSeq(path, func(r rune) bool { return r == '.' }) {
		require.Contains(t, value, key)
		value = value.(map[string]any)[key]
	}
	return value
}

// paper is a request's body with the paper's example and more fields.
func (s site) paper(more string) string {
	return `{"instance": ` + s.send("GET /examples/paper.json", "").body + more + `}`
}

func (s site) createRun() string {
	return s.ok("POST /v1/runs", s.paper(`, "options": {"threads": 1}`), "run.id").(string)
}

// routes lists the API as the served OpenAPI file has it, by RPC.
func (s site) routes(runID string) map[string]string {
	routes := map[string]string{}
	for path, methods := range valueAt(s.t, s.send("GET /openapi.json", "").body, "paths").(map[string]any) {
		for method, operation := range methods.(map[string]any) {
			name := operation.(map[string]any)["operationId"].(string)
			routes[name] = strings.ToUpper(method) + " " + strings.ReplaceAll(path, "{runId}", runID)
		}
	}
	require.NotEmpty(s.t, routes)
	return routes
}

func createKey(t *testing.T, database, owner string) string {
	key, err := server.CreateKey(t.Context(), database, owner)
	require.NoError(t, err)
	return key
}

func toJSON(t *testing.T, value any) string {
	text, err := json.Marshal(value)
	require.NoError(t, err)
	return string(text)
}
