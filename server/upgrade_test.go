package server_test

import (
	"bytes"
	"compress/gzip"
	"database/sql"
	"flag"
	"io"
	"log/slog"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server"
	"github.com/paysched/paysched/server/internal/access"
	"github.com/paysched/paysched/server/internal/servertest"
	"github.com/paysched/paysched/server/internal/store"
)

// testdata holds the databases of each released format, which are never changed. A
// release that changes the schema, the checkpoints or River adds its own with
//
//	go test ./server -run TestEveryReleasedDatabase -record v4
var record = flag.String("record", "", "add this build's databases to testdata, under the given `name`")

const recordedKey = "the key of the recorded databases"

func TestEveryReleasedDatabaseOpensAndItsRunsGoOn(t *testing.T) {
	t.Parallel()
	if *record != "" {
		recordDatabases(t, filepath.Join("testdata", *record))
	}
	for pattern, restore := range map[string]func(*testing.T, []byte) string{"*.sqlite.gz": restoreSQLite, "*.postgres.sql.gz": restorePostgres} {
		files, err := filepath.Glob(filepath.Join("testdata", pattern))
		require.NoError(t, err)
		require.NotEmpty(t, files)
		for _, file := range files {
			t.Run(filepath.Base(file), func(t *testing.T) {
				t.Parallel()
				c := serve(t, server.Config{Database: restore(t, gunzip(t, file)), Workers: 2}).WithKey(recordedKey)
				checkRecorded(t, c)
				if schema, _, _ := strings.Cut(filepath.Base(file), "."); schema != "v1" && schema != "v2" {
					checkRecordedProposals(t, c)
				}
			})
		}
	}
}

// Schema 1's binary drops the terms that it does not know, and checks the version only
// when it starts. These are its statements: one that opens every call, the two by which
// it makes or takes a run, and the one that keeps it healthy.
func TestAServerOfTheFirstSchemaCanDoNothingAfterTheMigration(t *testing.T) {
	t.Parallel()
	const columns = "state, options, progress, sequence, events, cancel_requested, tied_to, holder, turn, job_id, crashes, queued_at, started_at, ended_at"
	statements := []string{
		"SELECT EXISTS (SELECT 1 FROM paysched_key)",
		"EXPLAIN INSERT INTO paysched_run (" + columns + ") VALUES (1, '', '', 1, 0, FALSE, '', '', 0, 0, 0, 0, 0, 0)",
		"SELECT " + columns + " FROM paysched_run FOR UPDATE",
		"INSERT INTO paysched_replica (id, lease_until) VALUES ('older', 1e15) ON CONFLICT (id) DO UPDATE SET lease_until = excluded.lease_until",
	}
	database := restorePostgres(t, gunzip(t, "testdata/v1.postgres.sql.gz"))
	older, err := pgx.Connect(t.Context(), database)
	require.NoError(t, err)
	defer older.Close(t.Context())
	for _, statement := range statements {
		require.NoError(t, errorOf(older.Exec(t.Context(), statement)))
	}
	assert.ErrorContains(t, errorOf(server.ListKeys(t.Context(), database)), "would stop them")

	start(t, server.Config{Database: database})
	for _, statement := range statements {
		assert.Error(t, errorOf(older.Exec(t.Context(), statement)), statement)
	}
}

func TestAStoredRunKeepsItsBytesAndOpensWithFieldsThatAreNotKnown(t *testing.T) {
	t.Parallel()
	database := restoreSQLite(t, gunzip(t, "testdata/v1.sqlite.gz"))
	raw, err := sql.Open("sqlite", database)
	require.NoError(t, err)
	defer raw.Close()
	var id string
	var input, outcome []byte
	require.NoError(t, raw.QueryRow(`SELECT id, i.content, o.content FROM paysched_run JOIN paysched_part i ON i.run_id = id JOIN paysched_part o ON o.run_id = id
		WHERE ended_at > 0 AND i.name = 'input' AND o.name = 'outcome'`).Scan(&id, &input, &outcome))
	unknown := withUnknownField(&pb.Instance{}, 900).ProtoReflect().GetUnknown()
	require.NoError(t, errorOf(raw.Exec("UPDATE paysched_part SET content = $1 WHERE run_id = $2 AND name = 'input'", append(input, unknown...), id)))

	c := serve(t, server.Config{Database: database, Workers: 1}).WithKey(recordedKey)
	got, err := c.GetRun(c.Ctx, &pb.GetRunRequest{RunId: id, IncludeInstance: true})
	require.NoError(t, err)
	stored := &pb.Result{}
	require.NoError(t, proto.Unmarshal(outcome[1:], stored))
	assert.True(t, proto.Equal(stored, got.GetRun().GetResult()))
	assert.Equal(t, unknown, got.GetInstance().ProtoReflect().GetUnknown())

	require.NoError(t, errorOf(c.ResumeRun(c.Ctx, &pb.ResumeRunRequest{RunId: id, Budget: servertest.Tabu(12).GetBudget()})))
	assert.EqualValues(t, 12, c.Watch(id, 0).End().GetResult().GetIterations())
}

func recordedRequest(t *testing.T, role string, iterations int32) *pb.CreateRunRequest {
	return &pb.CreateRunRequest{Instance: servertest.Instance(t), Options: servertest.Tabu(iterations), IdempotencyKey: role, Labels: map[string]string{"role": role}}
}

func fillDatabase(t *testing.T, database string) {
	db, err := store.Open(t.Context(), database, slog.New(slog.DiscardHandler))
	require.NoError(t, err)
	require.NoError(t, db.AddKey(t.Context(), "recorded", "alice", access.Hash(recordedKey)))
	db.Close()

	s := start(t, server.Config{Database: database, Workers: 1})
	defer s.stop()
	c := servertest.Dial(t, s.Addr()).WithKey(recordedKey)
	watch := func(role string, iterations int32) *servertest.Stream {
		request := recordedRequest(t, role, iterations)
		terms := request.GetInstance().GetTerms()
		terms.ContractorDiscountRate, terms.PaymentDelay, terms.AdvanceRatio = new(1.5*terms.GetDiscountRate()), 3, 0.1
		created, err := c.CreateRun(c.Ctx, request)
		require.NoError(t, err)
		return c.Watch(created.GetRun().GetId(), 0)
	}
	watch("finished", 10).End()
	watch("interrupted", servertest.Endless).Until(func(p *pb.Progress) bool { return p.GetIteration() > 10 })

	propose := func(role string, count int32) *servertest.Stream {
		request := recordedRequest(t, role, count)
		request.Options, request.ProposalOptions = iterations(count), &pb.ProposalOptions{MaxAdvance: new(0.05)}
		created, err := c.CreateRun(c.Ctx, request)
		require.NoError(t, err)
		return c.Watch(created.GetRun().GetId(), 0)
	}
	propose("proposed", 3).End()
	propose("proposing", servertest.Endless).Until(func(p *pb.Progress) bool { return hasLeader(p) && p.GetIteration() > 5 })
}

func findRecorded(t *testing.T, c *servertest.Caller, role string) string {
	ids := listIDs(t, c, &pb.ListRunsRequest{Labels: map[string]string{"role": role}})
	require.Len(t, ids, 1)
	return ids[0]
}

func checkRecordedProposals(t *testing.T, c *servertest.Caller) {
	servertest.SkipIfShort(t)
	proposing := findRecorded(t, c, "proposing")
	before := c.Get(proposing).GetProgress()
	require.NotNil(t, before.GetLeader())
	c.Watch(proposing, 0).Until(func(p *pb.Progress) bool { return p.GetIteration() > before.GetIteration() })
	assert.NotNil(t, c.Cancel(proposing).GetProposal().GetContract())

	proposed := c.Get(findRecorded(t, c, "proposed"))
	proposal := proposed.GetProposal()
	assert.InDelta(t, 0.05, proposed.GetProposalOptions().GetMaxAdvance(), 0)
	assert.True(t, proto.Equal(proposal, c.Watch(proposed.GetId(), 0).End().GetProposal()))
	exported, err := c.ExportPlan(c.Ctx, &pb.ExportPlanRequest{
		Instance: proposal.GetContract(), Result: proposal.GetResult(), Proposal: proposal, Format: pb.ExportFormat_EXPORT_FORMAT_HTML,
	})
	require.NoError(t, err)
	assert.NotEmpty(t, exported.GetContent())

	require.NoError(t, errorOf(c.ResumeRun(c.Ctx, &pb.ResumeRunRequest{RunId: proposed.GetId(), Budget: iterations(4).GetBudget()})))
	resumed := c.Watch(proposed.GetId(), proposed.GetProgress().GetSequence()).End()
	assert.EqualValues(t, 4, resumed.GetResult().GetIterations())
	assert.NotNil(t, resumed.GetProposal().GetContract())
}

func checkRecorded(t *testing.T, c *servertest.Caller) {
	interrupted := findRecorded(t, c, "interrupted")
	before := c.Get(interrupted).GetProgress()
	c.Watch(interrupted, 0).Until(func(p *pb.Progress) bool { return p.GetIteration() > before.GetIteration() })
	assert.GreaterOrEqual(t, c.Cancel(interrupted).GetResult().GetPlan().GetClientNpv(), before.GetClientNpv())

	finished := findRecorded(t, c, "finished")
	history := c.Watch(finished, 0)
	plan := history.End().GetResult().GetPlan()
	require.NotEmpty(t, servertest.Improvements(history.Seen))
	stored, err := c.GetRun(c.Ctx, &pb.GetRunRequest{RunId: finished, IncludeInstance: true})
	require.NoError(t, err)
	evaluated, err := c.Evaluate(c.Ctx, &pb.EvaluateRequest{Instance: stored.GetInstance(), Plan: plan})
	require.NoError(t, err)
	assert.InDelta(t, plan.GetClientNpv(), evaluated.GetEvaluation().GetClientNpv(), 1e-9)

	again := recordedRequest(t, "finished", 10)
	again.Instance = stored.GetInstance()
	retried, err := c.CreateRun(c.Ctx, again)
	require.NoError(t, err)
	assert.Equal(t, finished, retried.GetRun().GetId())

	require.NoError(t, errorOf(c.ResumeRun(c.Ctx, &pb.ResumeRunRequest{RunId: finished, Budget: servertest.Tabu(12).GetBudget()})))
	resumed := c.Watch(finished, history.Cursor()).End().GetResult()
	assert.EqualValues(t, 12, resumed.GetIterations())
	assert.GreaterOrEqual(t, resumed.GetPlan().GetClientNpv(), plan.GetClientNpv())
}

func recordDatabases(t *testing.T, prefix string) {
	file, url := servertest.SQLiteFile(t), servertest.PostgresURL(t)
	fillDatabase(t, file)
	content, err := os.ReadFile(file)
	require.NoError(t, err)
	writeGzip(t, prefix+".sqlite.gz", content)

	fillDatabase(t, url)
	dump, err := exec.Command("pg_dump", "--inserts", "--no-owner", url).Output()
	require.NoError(t, err)
	psqlOnly := regexp.MustCompile(`(?m)^(\\|--).*\n`)
	writeGzip(t, prefix+".postgres.sql.gz", []byte(strings.TrimSpace(psqlOnly.ReplaceAllString(string(dump), ""))))
}

func restoreSQLite(t *testing.T, content []byte) string {
	file := servertest.SQLiteFile(t)
	require.NoError(t, os.WriteFile(file, content, 0o600))
	return file
}

func restorePostgres(t *testing.T, script []byte) string {
	url := servertest.PostgresURL(t)
	conn, err := pgx.Connect(t.Context(), url)
	require.NoError(t, err)
	require.NoError(t, errorOf(conn.Exec(t.Context(), string(script))))
	require.NoError(t, conn.Close(t.Context()))
	return url
}

func writeGzip(t *testing.T, file string, content []byte) {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	require.NoError(t, errorOf(writer.Write(content)))
	require.NoError(t, writer.Close())
	require.NoError(t, os.WriteFile(file, packed.Bytes(), 0o644))
}

func gunzip(t *testing.T, file string) []byte {
	packed, err := os.ReadFile(file)
	require.NoError(t, err)
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	require.NoError(t, err)
	content, err := io.ReadAll(reader)
	require.NoError(t, err)
	return content
}
