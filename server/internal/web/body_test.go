package web_test

import (
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/paysched/paysched/server"
)

func emptyEntries(count int) string { return "[{}" + strings.Repeat(",{}", count-1) + "]" }

func TestKeyAndRateAreCheckedBeforeTheBodyIsRead(t *testing.T) {
	limited := serve(t, server.Config{RateLimit: 0.001, RateBurst: 1})
	limited.ok("GET /v1/runs", "", "runs")
	for status, s := range map[int]site{http.StatusUnauthorized: serve(t, server.Config{RequireKey: true}), http.StatusTooManyRequests: limited} {
		for _, route := range []string{"POST /v1/runs", "POST /v1/solve"} {
			neverSent, sender := io.Pipe()
			response := s.open(route, neverSent)
			assert.Equal(t, status, response.StatusCode)
			assert.Positive(t, response.ContentLength, "the answer does not wait for the body")
			assert.NoError(t, sender.Close())
			assert.NoError(t, response.Body.Close())
		}
		assert.Equal(t, status, s.send("POST /v1/runs", `{"instance":{"activities":`+emptyEntries(3<<20)+`}}`).status)
	}
}

func TestEntriesAreBoundedBeforeDecoding(t *testing.T) {
	s := serve(t, server.Config{})
	manyModes := `{"modes":` + emptyEntries(200_000) + `}`
	// Each ends too soon, which the decoder would have said instead.
	for want, body := range map[string]string{
		"one of its lists has more than 250000": `{"instance":{"activities":` + emptyEntries(300_000),
		"has more than 250000 entries":          `{"labels":{"":""` + strings.Repeat(`,"":""`, 300_000),
		"its lists have more than 2000000":      `{"instance":{"activities":[` + strings.Repeat(manyModes+",", 11),
		"nested":                                strings.Repeat("[", 1000),
	} {
		a := s.send("POST /v1/runs", body)
		assert.Equal(t, http.StatusBadRequest, a.status)
		assert.Contains(t, a.body, want)
	}
	punctuation := strings.Repeat(`[,\"\\`, 300_000)
	assert.Contains(t, s.send("POST /v1/runs", `{"instance":{"name":"`+punctuation+`"}}`).body, "instance.activities", "text is not counted")
}

func TestUnknownFieldsAreRefusedAtAnyDepth(t *testing.T) {
	s := serve(t, server.Config{})
	for route, body := range map[string]string{
		"POST /v1/runs":     `{"instance": {"activities": [{"modes": [{"newTerm": 1}]}]}}`,
		"POST /v1/solve":    `{"instance": {"terms": {"milestones": [{"newTerm": 1}]}}}`,
		"POST /v1/import":   `{"terms": {"newTerm": 1}}`,
		"POST /v1/evaluate": `{"instance": {"newTerm": 1}}`,
	} {
		a := s.send(route, body)
		assert.Equal(t, http.StatusBadRequest, a.status, route)
		assert.Regexp(t, `line 1:\d+.*unknown field.*newTerm`, a.body, route)
	}
	assert.Equal(t, "3", s.send("GET /v1/server-info", "").header.Get("Paysched-Api-Revision"))
}
