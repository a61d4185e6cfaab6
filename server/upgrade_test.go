package server_test

import (
	"bytes"
	"compress/gzip"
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

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server"
	"github.com/paysched/paysched/server/internal/access"
	"github.com/paysched/paysched/server/internal/servertest"
	"github.com/paysched/paysched/server/internal/store"
)

// testdata holds the databases of each released format, which are never changed. A
// release that changes the schema, the checkpoints or River adds its own with
//
//	go test ./server -run TestEveryReleasedDatabase -record v2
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
			t.Run(filepath.Base(file), func(t *testing.T) { checkRecorded(t, restore(t, gunzip(t, file))) })
		}
	}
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
		created, err := c.CreateRun(c.Ctx, recordedRequest(t, role, iterations))
		require.NoError(t, err)
		return c.Watch(created.GetRun().GetId(), 0)
	}
	watch("finished", 10).End()
	watch("interrupted", servertest.Endless).Until(func(p *pb.Progress) bool { return p.GetIteration() > 10 })
}

func checkRecorded(t *testing.T, database string) {
	c := serve(t, server.Config{Database: database, Workers: 1}).WithKey(recordedKey)
	find := func(role string) string {
		ids := listIDs(t, c, &pb.ListRunsRequest{Labels: map[string]string{"role": role}})
		require.Len(t, ids, 1)
		return ids[0]
	}

	interrupted := find("interrupted")
	before := c.Get(interrupted).GetProgress()
	c.Watch(interrupted, 0).Until(func(p *pb.Progress) bool { return p.GetIteration() > before.GetIteration() })
	assert.GreaterOrEqual(t, c.Cancel(interrupted).GetResult().GetPlan().GetClientNpv(), before.GetClientNpv())

	finished := find("finished")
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
