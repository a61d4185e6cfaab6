package server_test

import (
	"context"
	"fmt"
	"io"
	"math"
	"net"
	"net/http"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/encoding/gzip"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/slowlink"
	"github.com/paysched/paysched/server"
	"github.com/paysched/paysched/server/internal/servertest"
)

// site is a server with keys for two owners.
type site struct {
	running
	t        *testing.T
	ana, ben string
}

func startSite(t *testing.T, patience time.Duration) site {
	config := server.Config{Database: migrated(t, servertest.SQLiteFile(t)), HTTP: "127.0.0.1:0", Workers: 1}
	key := func(owner string) string {
		key, err := server.CreateKey(t.Context(), config.Database, owner)
		require.NoError(t, err)
		return key
	}
	return site{t: t, ana: key("ana"), ben: key("ben"), running: start(t, config.WithPatience(patience))}
}

func (s site) dial(key string, options ...grpc.DialOption) *servertest.Caller {
	return servertest.Dial(s.t, s.Addr(), options...).WithKey(key)
}

// dialOver connects through a link of a test's own making.
func (s site) dialOver(key string, link slowlink.Link) *servertest.Caller {
	return s.dial(key, grpc.WithContextDialer(link.Dial), grpc.WithStaticStreamWindowSize(64<<10))
}

func (s site) request(key string, link slowlink.Link, route string, body io.Reader) (*http.Response, error) {
	method, path, _ := strings.Cut(route, " ")
	request, err := http.NewRequestWithContext(s.t.Context(), method, s.HTTPURL()+path, body)
	require.NoError(s.t, err)
	request.Header.Set("Authorization", "Bearer "+key)
	dial := func(ctx context.Context, _, address string) (net.Conn, error) { return link.Dial(ctx, address) }
	return (&http.Transport{DialContext: dial, DisableKeepAlives: true}).RoundTrip(request)
}

// padded is a project of about a size that is quick to search.
func padded(t *testing.T, bytes int) *pb.Instance {
	instance := servertest.Instance(t)
	instance.Notes = []*pb.Note{{Text: strings.Repeat("x", bytes)}}
	return instance
}

// store returns the request that fetches a padded project.
func (s site) store(key string, bytes int) *pb.GetRunRequest {
	c := s.dial(key)
	id := c.Start(padded(s.t, bytes), servertest.Tabu(1)).End().GetRunId()
	return &pb.GetRunRequest{RunId: id, IncludeInstance: true}
}

// askWithoutReading makes a call whose answer stays with the server.
func askWithoutReading(t *testing.T, c *servertest.Caller, request *pb.GetRunRequest) grpc.ClientStream {
	stream, err := c.Conn.NewStream(c.Ctx, &grpc.StreamDesc{}, pb.SolverService_GetRun_FullMethodName)
	require.NoError(t, err)
	require.NoError(t, stream.SendMsg(request))
	return stream
}

func liveHeap() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // the second empties the pools
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

// settledHeap waits until the server has taken on all that it will.
func settledHeap() int {
	for before := math.MinInt / 2; ; time.Sleep(300 * time.Millisecond) {
		now := liveHeap()
		if max(now-before, before-now) < 1<<20 {
			return now
		}
		before = now
	}
}

// sharedRequest lets many callers in this process send the same bytes.
type sharedRequest []byte

func (r sharedRequest) Marshal(any) ([]byte, error) { return r, nil }
func (sharedRequest) Unmarshal([]byte, any) error   { return nil }
func (sharedRequest) Name() string                  { return "proto" }

// The heap is the whole process's, so this test does not run in parallel. Without a
// bound, each case takes over 400 MiB.
func TestOneOwnersStalledCallersTakeBoundedMemoryAndHoldUpNobodyElse(t *testing.T) {
	servertest.SkipIfShort(t)
	const callers, bytes, most = 70, 6 << 20, 160 << 20
	upload, err := proto.Marshal(&pb.ImportProjectRequest{Content: make([]byte, bytes)})
	require.NoError(t, err)
	body := fmt.Sprintf(`{"content": "%s"}`, strings.Repeat("A", bytes))
	stallingUpload := slowlink.Link{StopWritingAt: bytes - 1000}
	for name, stall := range map[string]func(site, *pb.GetRunRequest){
		"gRPC uploads": func(s site, _ *pb.GetRunRequest) {
			c := s.dialOver(s.ana, stallingUpload)
			_, _ = c.ImportProject(c.Ctx, &pb.ImportProjectRequest{}, grpc.ForceCodec(sharedRequest(upload)))
		},
		"HTTP uploads": func(s site, _ *pb.GetRunRequest) {
			_, _ = s.request(s.ana, stallingUpload, "POST /v1/import", strings.NewReader(body))
		},
		"gRPC answers": func(s site, stored *pb.GetRunRequest) {
			askWithoutReading(s.t, s.dialOver(s.ana, slowlink.Link{}), stored)
		},
		"HTTP answers": func(s site, stored *pb.GetRunRequest) {
			_, _ = s.request(s.ana, slowlink.Link{}, "GET /v1/runs/"+stored.GetRunId()+"?includeInstance=true", nil)
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := startSite(t, time.Hour)
			anas, bens := s.store(s.ana, bytes), s.store(s.ben, bytes/2)
			var stalled sync.WaitGroup
			t.Cleanup(stalled.Wait)
			before := liveHeap()
			for range callers {
				stalled.Go(func() { stall(s, anas) })
			}
			servertest.Until(t, "the server holds some", func() bool { return liveHeap()-before > bytes })
			assert.Less(t, settledHeap()-before, most)

			ben := s.dial(s.ben)
			require.NoError(t, errorOf(ben.GetRun(ben.Ctx, bens)))
			s.store(s.ben, bytes/2)
			ana := s.dial(s.ana)
			assert.Equal(t, pb.RunState_RUN_STATE_CANCELLED, ana.Cancel(ana.Submit(servertest.Endless)).GetState())
		})
	}
}

func TestARequestThatStopsArrivingIsRefused(t *testing.T) {
	t.Parallel()
	s := startSite(t, 300*time.Millisecond)
	link := slowlink.Link{StopWritingAt: 200_000}
	c := s.dialOver(s.ana, link)
	_, err := c.ImportProject(c.Ctx, &pb.ImportProjectRequest{Content: make([]byte, 1<<20)})
	assertCode(t, codes.DeadlineExceeded, err)
	assert.ErrorContains(t, err, "stopped arriving")

	response, err := s.request(s.ana, link, "POST /v1/import", strings.NewReader(strings.Repeat(" ", 1<<20)))
	require.NoError(t, err)
	defer response.Body.Close()
	assert.Equal(t, http.StatusRequestTimeout, response.StatusCode)
}

func TestUnreadAnswersMakeWayForTheirOwnersNextCall(t *testing.T) {
	t.Parallel()
	servertest.SkipIfShort(t)
	s := startSite(t, 300*time.Millisecond)
	stored := s.store(s.ana, 7<<20) // reading it needs nearly all of an owner's share
	stalled := s.dialOver(s.ana, slowlink.Link{})
	alone := askWithoutReading(t, stalled, stored)
	require.NoError(t, errorOf(alone.Header()))
	time.Sleep(time.Second)
	require.NoError(t, alone.RecvMsg(&pb.GetRunResponse{}), "an answer is kept while nobody needs its memory")

	var streams []grpc.ClientStream
	for range 3 {
		streams = append(streams, askWithoutReading(t, stalled, stored))
	}
	for _, stream := range streams {
		require.NoError(t, errorOf(stream.Header()))
	}
	c := s.dial(s.ana)
	require.NoError(t, errorOf(c.GetRun(c.Ctx, stored)))
	assert.Error(t, streams[0].RecvMsg(&pb.GetRunResponse{}))

	unread, err := s.request(s.ana, slowlink.Link{}, "GET /v1/runs/"+stored.GetRunId()+"?includeInstance=true", nil)
	require.NoError(t, err)
	defer unread.Body.Close()
	require.NoError(t, errorOf(c.GetRun(c.Ctx, stored)))
	assert.Error(t, errorOf(io.ReadAll(unread.Body)))
}

func TestASlowLinkAndALongWatchAreLeftAlone(t *testing.T) {
	t.Parallel()
	servertest.SkipIfShort(t)
	const patience, bytes = 2 * time.Second, 600_000
	s := startSite(t, patience)
	slow := slowlink.Link{BytesASecond: 200_000} // each transfer outlasts the patience
	c, stored := s.dialOver(s.ana, slow), s.store(s.ana, bytes)
	id := c.Submit(servertest.Endless)
	watch, err := s.request(s.ana, slowlink.Link{}, "GET /v1/runs/"+id+"/watch", nil)
	require.NoError(t, err)
	defer watch.Body.Close()

	overHTTP := func(route, body string) {
		response, err := s.request(s.ana, slow, route, strings.NewReader(body))
		if assert.NoError(t, err) {
			defer response.Body.Close()
			assert.Equal(t, http.StatusOK, response.StatusCode)
			assert.NoError(t, errorOf(io.ReadAll(response.Body)))
		}
	}
	var transfers sync.WaitGroup
	transfers.Go(func() { assert.NoError(t, errorOf(c.GetRun(c.Ctx, stored))) })
	transfers.Go(func() {
		assert.NoError(t, errorOf(c.CreateRun(c.Ctx, &pb.CreateRunRequest{Instance: padded(t, bytes)})))
	})
	transfers.Go(func() { overHTTP("GET /v1/runs/"+stored.GetRunId()+"?includeInstance=true", "") })
	transfers.Go(func() { overHTTP("POST /v1/runs/"+stored.GetRunId()+"/cancel", "{"+strings.Repeat(" ", bytes)+"}") })
	transfers.Wait()

	c.Cancel(id)
	messages, err := io.ReadAll(watch.Body)
	require.NoError(t, err)
	assert.Contains(t, string(messages), "RUN_STATE_CANCELLED")
}

func TestACompressedRequestIsJudgedByItsFullSize(t *testing.T) {
	servertest.SkipIfShort(t)
	t.Parallel()
	c := serve(t, server.Config{})
	compressed := grpc.UseCompressor(gzip.Name)
	require.NoError(t, errorOf(c.CreateRun(c.Ctx, &pb.CreateRunRequest{Instance: padded(t, 2<<20)}, compressed)))
	_, err := c.CreateRun(c.Ctx, &pb.CreateRunRequest{Instance: padded(t, 32<<20)}, compressed)
	assertCode(t, codes.ResourceExhausted, err)
	assert.ErrorContains(t, err, "larger than max")
}

func TestALargeResultReachesEveryWatcherOverBothProtocols(t *testing.T) {
	t.Parallel()
	s := startSite(t, time.Hour)
	c, instance := s.dial(s.ana), servertest.Instance(t)
	last := instance.GetActivities()[len(instance.GetActivities())-1]
	last.Id = strings.Repeat("x", 100_000)
	want := c.Start(instance, servertest.Tabu(2)).End()
	assert.True(t, proto.Equal(want, c.Watch(want.GetRunId(), 0).End()))

	response, err := s.request(s.ana, slowlink.Link{}, "GET /v1/runs/"+want.GetRunId()+"/watch", nil)
	require.NoError(t, err)
	defer response.Body.Close()
	messages, err := io.ReadAll(response.Body)
	require.NoError(t, err)
	assert.Contains(t, string(messages), "RUN_STATE_FINISHED")
}
