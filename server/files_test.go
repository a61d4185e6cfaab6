package server_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server"
	"github.com/paysched/paysched/server/internal/servertest"
)

func tableOf(rows, remarks int) *pb.ImportProjectRequest {
	table := []byte("ID,Duration,Cost" + strings.Repeat(",Remark", remarks) + "\n")
	for i := range rows {
		table = fmt.Appendf(table, "A%d,5,1000%s\n", i, strings.Repeat(",x", remarks))
	}
	return &pb.ImportProjectRequest{Content: table, Filename: "table.csv"}
}

func TestAnOwnersImportsHoldUpNeitherAnothersImportNorACancel(t *testing.T) {
	t.Parallel()
	servertest.SkipIfShort(t)
	s := startSite(t, time.Hour)
	ana, ben := s.dial(s.ana), s.dial(s.ben)
	created, err := ben.CreateRun(ben.Ctx, &pb.CreateRunRequest{Instance: padded(t, 1<<20), Options: servertest.Tabu(servertest.Endless)})
	require.NoError(t, err)

	const imports = 40
	large := tableOf(20_000, 30)
	ctx, hangUp := context.WithCancel(ana.Ctx)
	var calls sync.WaitGroup
	defer calls.Wait()
	defer hangUp()
	var imported atomic.Int32
	for range imports {
		calls.Go(func() {
			if _, err := ana.ImportProject(ctx, large); status.Code(err) != codes.Canceled && assert.NoError(t, err) {
				imported.Add(1)
			}
		})
	}
	servertest.Until(t, "the imports are under way", func() bool { return imported.Load() > 0 })

	ben.SetIterations(created.GetRun().GetId(), servertest.Endless+1)
	ben.Cancel(created.GetRun().GetId())
	require.NoError(t, errorOf(ben.ImportProject(ben.Ctx, tableOf(15, 0))))
	assert.Less(t, imported.Load(), int32(imports/4), "most of the first owner's imports are still to come")
}

func TestAnImportAndAnExportWaitForAWorkerAndStopWithTheirCalls(t *testing.T) {
	t.Parallel()
	s := start(t, server.Config{Workers: 1, Turn: time.Hour, Metrics: "127.0.0.1:0"})
	c := servertest.Dial(t, s.Addr())
	id := c.Submit(servertest.Endless)
	plan := c.Watch(id, 0).Until(servertest.HasPlan).GetPlan()
	export := &pb.ExportPlanRequest{Instance: servertest.Instance(t), Result: &pb.Result{Plan: plan}, Format: pb.ExportFormat_EXPORT_FORMAT_CSV}
	calls := map[string]func(context.Context) error{
		"ImportProject": func(ctx context.Context) error { return errorOf(c.ImportProject(ctx, tableOf(15, 0))) },
		"ExportPlan":    func(ctx context.Context) error { return errorOf(c.ExportPlan(ctx, export)) },
	}
	counted := func(metric, method string) bool {
		response, err := http.Get(s.MetricsURL())
		require.NoError(t, err)
		defer response.Body.Close()
		text, err := io.ReadAll(response.Body)
		require.NoError(t, err)
		return strings.Contains(string(text), metric+`grpc_method="`+method+`"`)
	}
	defer http.DefaultClient.CloseIdleConnections()
	for method, call := range calls {
		ctx, hangUp := context.WithCancel(c.Ctx)
		ended := make(chan error)
		go func() { ended <- call(ctx) }()
		servertest.Until(t, "the call has begun", func() bool { return counted("grpc_server_started_total{", method) })
		time.Sleep(100 * time.Millisecond)
		hangUp()
		assertCode(t, codes.Canceled, <-ended)
		servertest.Until(t, "its handler has ended", func() bool { return counted(`grpc_server_handled_total{grpc_code="Canceled",`, method) })
	}

	c.Cancel(id)
	for _, call := range calls {
		assert.NoError(t, call(c.Ctx))
	}
}
