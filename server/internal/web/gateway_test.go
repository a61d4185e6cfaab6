package web_test

import (
	"bufio"
	"encoding/base64"
	"fmt"
	"io"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server"
)

const endless = `, "options": {"algorithm": "ALGORITHM_TABU", "budget": {"iterations": 1000000000}}`

func TestEveryRPCHasARouteInTheOpenAPIFile(t *testing.T) {
	var rpcs []string
	for _, method := range pb.SolverService_ServiceDesc.Methods {
		rpcs = append(rpcs, method.MethodName)
	}
	for _, stream := range pb.SolverService_ServiceDesc.Streams {
		rpcs = append(rpcs, stream.StreamName)
	}
	assert.ElementsMatch(t, rpcs, slices.Collect(maps.Keys(serve(t, server.Config{}).routes("id"))))
}

func TestARunIsSteeredOverHTTP(t *testing.T) {
	s := serve(t, server.Config{})
	run := "/v1/runs/" + s.ok("POST /v1/runs", s.paper(endless+`, "labels": {"site": "north"}`), "run.id").(string)

	watch := s.open("GET "+run+"/watch", nil)
	defer watch.Body.Close()
	assert.Equal(t, "application/x-ndjson", watch.Header.Get("Content-Type"))
	lines := bufio.NewReader(watch.Body)
	first, err := lines.ReadString('\n')
	require.NoError(t, err)
	assert.NotContains(t, valueAt(t, first, "result.progress"), "result", "progress arrives while the run is live")

	assert.EqualValues(t, 2e9, s.ok("POST "+run+"/budget", `{"budget": {"iterations": 2000000000}}`, "run.options.budget.iterations"))
	assert.Len(t, s.ok("GET /v1/runs?labels[site]=north", "", "runs"), 1)
	assert.Empty(t, s.ok("GET /v1/runs?states=RUN_STATE_FAILED", "", "runs"))
	assert.Equal(t, "RUN_STATE_CANCELLED", s.ok("POST "+run+"/cancel", "", "run.state"))
	rest, err := io.ReadAll(lines)
	require.NoError(t, err)
	assert.Contains(t, string(rest), "STOP_REASON_CANCELLED")

	assert.NotEqual(t, "RUN_STATE_CANCELLED", s.ok("POST "+run+"/resume", "{}", "run.state"))
	assert.Len(t, s.ok("GET "+run+"?includeInstance=true", "", "instance.activities"), 20)
	s.ok("DELETE "+run, "", "")
	assert.Equal(t, http.StatusNotFound, s.send("GET "+run, "").status)
}

func TestSearchesAndFilesWorkOverHTTP(t *testing.T) {
	s := serve(t, server.Config{})
	const quick = `, "options": {"threads": 1, "budget": {"iterations": 50}}`
	result := s.ok("POST /v1/solve", s.paper(`, "options": {"threads": 1}`), "result.progress.result").(map[string]any)
	plan := result["plan"].(map[string]any)

	assert.InDelta(t, plan["clientNpv"], s.ok("POST /v1/evaluate", s.paper(`, "plan": `+toJSON(t, plan)), "evaluation.clientNpv"), 1e-9)
	assert.Len(t, s.ok("POST /v1/respond", s.paper(`, "paymentEvents": ["2", "9", "10", "12"]`), "result.plan.payments"), 5)
	assert.Equal(t, "STATUS_DEADLINE_INFEASIBLE",
		s.ok("POST /v1/sweep", s.paper(`, "parameter": "SWEEP_PARAMETER_DEADLINE", "values": [50]`+quick), "result.point.result.status"))
	assert.NotEmpty(t, s.ok("POST /v1/frontier", s.paper(quick), "frontier.plans"))
	assert.Contains(t, s.ok("POST /v1/export", s.paper(`, "format": "EXPORT_FORMAT_HTML", "result": `+toJSON(t, result)), "mediaType"), "text/html")
}

func TestHangingUpStopsASolve(t *testing.T) {
	s := serve(t, server.Config{})
	solve := s.open("POST /v1/solve", strings.NewReader(s.paper(endless)))
	first, err := bufio.NewReader(solve.Body).ReadString('\n')
	require.NoError(t, err)
	require.NoError(t, solve.Body.Close())
	watch := fmt.Sprintf("GET /v1/runs/%s/watch", valueAt(t, first, "result.progress.runId"))
	assert.Equal(t, "RUN_STATE_CANCELLED", s.ok(watch, "", "result.progress.state"))
}

func TestMessagesPastTheDefaultOfGRPCPassBothWays(t *testing.T) {
	name := strings.Repeat("n", 5<<20)
	file := fmt.Sprintf(`{"name": %q, "activities": [{"id": "a", "earnedValue": 2, "modes": [{"duration": 1, "cost": 1}]}],
		"terms": {"payments": 1, "deadline": 1}}`, name)
	body := `{"content": "` + base64.StdEncoding.EncodeToString([]byte(file)) + `"}`
	assert.Len(t, serve(t, server.Config{}).ok("POST /v1/import", body, "instance.name"), len(name))
}

func TestBadRequestsNameTheirCause(t *testing.T) {
	s := serve(t, server.Config{})
	for _, test := range []struct {
		route, body string
		status      int
		want        string
	}{
		{"POST /v1/runs", s.paper(`, "options": {"threads": -1}`), http.StatusBadRequest, "options.threads"},
		{"POST /v1/solve", s.paper(`, "options": {"threads": -1}`), http.StatusBadRequest, "fieldViolations"},
		{"POST /v1/runs", s.paper(`, "optoins": {}`), http.StatusBadRequest, "optoins"},
		{"POST /v1/runs", `{"instance": `, http.StatusBadRequest, "unexpected EOF"},
		{"GET /v1/runs?pageSize=many", "", http.StatusBadRequest, "page_size"},
		{"GET /v1/plans", "", http.StatusNotFound, "/openapi.json"},
		{"GET /v1/solve", "", http.StatusMethodNotAllowed, "GET"},
	} {
		a := s.send(test.route, test.body)
		assert.Equal(t, test.status, a.status, test.want)
		assert.Contains(t, a.body, test.want)
	}
}

type spaces struct{}

func (spaces) Read(p []byte) (int, error) { return copy(p, strings.Repeat(" ", len(p))), nil }

func TestABodyWithoutEndIsRefused(t *testing.T) {
	response := serve(t, server.Config{}).open("POST /v1/import", spaces{})
	defer response.Body.Close()
	assert.Equal(t, http.StatusRequestEntityTooLarge, response.StatusCode)
}
