package runs

import (
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func liveHeap() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // the second empties the pools
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

func TestAStalledWatcherCostsBoundedMemoryAndThenGetsEveryPlan(t *testing.T) {
	const plans, planBytes = 24, 256 << 10
	r := newRig(t, time.Hour)
	id := r.submit()
	p := r.nextPuppet()
	stalled, release, done := make(chan struct{}), make(chan struct{}), make(chan error)
	var got []float64
	go func() {
		done <- r.Runs.Watch(r.call(), "", id, 0, func(message Message) error {
			if !isClosed(stalled) {
				close(stalled)
			}
			<-release
			response := &pb.WatchRunResponse{}
			err := proto.Unmarshal(message, response)
			if plan := response.GetProgress().GetPlan(); plan != nil {
				got = append(got, plan.GetClientNpv())
			}
			return err
		})
	}()
	<-stalled

	before := liveHeap()
	var want []float64
	for i := range plans {
		want = append(want, float64(i))
		p.improve(&pb.Plan{ClientNpv: float64(i), Events: []*pb.EventTime{{Id: strings.Repeat("x", planBytes)}}})
	}
	p.stop(proven)
	r.outcome(id)
	assert.Less(t, liveHeap()-before, plans*planBytes/4)

	close(release)
	require.NoError(t, <-done)
	assert.Equal(t, want, got)
}

func TestTheMessageCacheLoadsOnceAndStaysWithinItsSize(t *testing.T) {
	cache, loads, large := newMessageCache(), 0, make(Message, cacheBytes/3)
	for _, key := range []string{"a", "b", "a", "c", "b", "a"} {
		_, err := cache.get(messageKey{runID: key}, func() (Message, error) { loads++; return large, nil })
		require.NoError(t, err)
		assert.LessOrEqual(t, len(cache.messages), 2)
	}
	assert.Equal(t, 4, loads)
}
