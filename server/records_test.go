package server_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server"
	"github.com/paysched/paysched/server/internal/servertest"
)

func listIDs(t *testing.T, c *servertest.Caller, request *pb.ListRunsRequest) (ids []string) {
	t.Helper()
	for {
		page, err := c.ListRuns(c.Ctx, request)
		require.NoError(t, err)
		for _, run := range page.GetRuns() {
			ids = append(ids, run.GetId())
		}
		if request.PageToken = page.GetNextPageToken(); request.PageToken == "" {
			return ids
		}
		require.Len(t, page.GetRuns(), int(request.GetPageSize()))
	}
}

func TestListRunsPagesNewestFirstAndFilters(t *testing.T) {
	conform(t, server.Config{}, func(t *testing.T, c *servertest.Caller) {
		const awkward = "'; --\x00%é"
		var ids []string
		for i := range 5 {
			created, err := c.CreateRun(c.Ctx, &pb.CreateRunRequest{
				Instance: servertest.Instance(t), Labels: map[string]string{"parity": fmt.Sprint(i % 2), awkward: strings.Repeat(awkward, i/3)},
			})
			require.NoError(t, err)
			ids = slices.Insert(ids, 0, created.GetRun().GetId())
		}
		c.Cancel(ids[2])

		assert.Equal(t, ids, listIDs(t, c, &pb.ListRunsRequest{PageSize: 2}))
		assert.Equal(t, []string{ids[1], ids[3]}, listIDs(t, c, &pb.ListRunsRequest{PageSize: 1, Labels: map[string]string{"parity": "1"}}))
		assert.Equal(t, ids[:1], listIDs(t, c, &pb.ListRunsRequest{Labels: map[string]string{"parity": "0", awkward: awkward}}))
		assert.Equal(t, ids[2:], listIDs(t, c, &pb.ListRunsRequest{Labels: map[string]string{awkward: ""}}))
		assert.Equal(t, ids[2:3], listIDs(t, c, &pb.ListRunsRequest{States: []pb.RunState{pb.RunState_RUN_STATE_CANCELLED, pb.RunState_RUN_STATE_FAILED}}))

		_, err := c.ListRuns(c.Ctx, &pb.ListRunsRequest{PageSize: -1, PageToken: "?", States: []pb.RunState{99}})
		assert.Equal(t, []string{"page_size", "states", "page_token"}, faultyFields(t, err))
	})
}

func TestAListHasResultsWithoutPlansAndGetRunHasTheInstance(t *testing.T) {
	conform(t, oneWorker, func(t *testing.T, c *servertest.Caller) {
		id := c.Start(servertest.Instance(t), servertest.Tabu(2)).End().GetRunId()
		page, err := c.ListRuns(c.Ctx, &pb.ListRunsRequest{})
		require.NoError(t, err)
		require.Len(t, page.GetRuns(), 1)
		listed := page.GetRuns()[0]
		assert.Equal(t, pb.Status_STATUS_FEASIBLE, listed.GetResult().GetStatus())
		assert.Nil(t, listed.GetResult().GetPlan())
		assert.Nil(t, listed.GetResult().GetTrueResponse())

		full, err := c.GetRun(c.Ctx, &pb.GetRunRequest{RunId: id, IncludeInstance: true})
		require.NoError(t, err)
		assert.True(t, proto.Equal(servertest.Instance(t), full.GetInstance()))
		assert.Equal(t, full.GetRun().GetResult().GetPlan().GetClientNpv(), listed.GetProgress().GetClientNpv())
	})
}

func TestAnIdempotencyKeyMakesOneRunEvenWhenTheQueueIsThenFull(t *testing.T) {
	conform(t, server.Config{QueueLimit: 1}, func(t *testing.T, c *servertest.Caller) {
		request := &pb.CreateRunRequest{Instance: servertest.Instance(t), IdempotencyKey: "k\x00", Labels: map[string]string{"a": "1", "b": "2", "c": "3"}}
		ids := make([]string, 6)
		var callers sync.WaitGroup
		for i := range ids {
			callers.Go(func() {
				created, err := c.CreateRun(c.Ctx, request)
				assert.NoError(t, err)
				ids[i] = created.GetRun().GetId()
			})
		}
		callers.Wait()
		assert.Equal(t, listIDs(t, c, &pb.ListRunsRequest{}), slices.Compact(ids))

		request.Options = &pb.SolveOptions{Seed: 2}
		assertCode(t, codes.AlreadyExists, errorOf(c.CreateRun(c.Ctx, request)))
	})
}

func TestRetainDeletesOnlyEndedRuns(t *testing.T) {
	conform(t, server.Config{Retain: 200 * time.Millisecond}, func(t *testing.T, c *servertest.Caller) {
		live, ended := c.Submit(1), c.Submit(1)
		_, _ = c.CancelRun(c.Ctx, &pb.CancelRunRequest{RunId: ended}) // it may be gone before the answer
		servertest.Until(t, "the ended run is deleted", func() bool {
			return status.Code(errorOf(c.GetRun(c.Ctx, &pb.GetRunRequest{RunId: ended}))) == codes.NotFound
		})
		assert.Equal(t, []string{live}, listIDs(t, c, &pb.ListRunsRequest{}))
	})
}
