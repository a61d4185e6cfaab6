// Package control is a search's only tie to the outside: its budget, its stop
// and pause switches, and the state that it reports. It owns the clock, so that
// the algorithms need none.
package control

import (
	"math"
	"sync"
	"sync/atomic"
	"time"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/network"
)

// Limits is a budget. math.MaxInt64 means no limit.
type Limits struct {
	Iterations    int64
	Time          time.Duration
	NoImprovement int64
}

// Unlimited is the budget without limits.
var Unlimited = Limits{Iterations: math.MaxInt64, Time: math.MaxInt64, NoImprovement: math.MaxInt64}

// State is what a search has spent and found. What it points to is never changed.
type State struct {
	Phase      pb.Phase      `json:"phase"`
	Iterations int64         `json:"iterations"`
	ImprovedAt int64         `json:"improvedAt"`
	Elapsed    time.Duration `json:"elapsed"`
	// Best is acceptable.
	Best *network.Plan `json:"best"`
	// ClientBound is a client NPV that no payment set exceeds.
	ClientBound *float64 `json:"clientBound"`
	// HighestContractor is the highest contractor NPV among plans below the floor.
	HighestContractor *float64 `json:"highestContractor"`
	// Closest is the plan that came nearest to being acceptable, while none is.
	Closest *network.Plan `json:"closest,omitempty"`
}

// Control is safe for concurrent use.
type Control struct {
	// attention is set while the search is paused or stopped, so that the poll
	// in every inner loop is one load.
	attention atomic.Bool
	// announce is called without the lock, by the goroutine that found the plan.
	announce func(corrected bool)

	mu       sync.Mutex
	resumed  *sync.Cond
	limits   Limits
	state    State
	position any
	reason   pb.StopReason
	// interrupted is when a caller or the time limit first called for an end at once.
	interrupted time.Time
	started     bool
	paused      bool
	// since is when the clock last started; it is zero while the clock stands.
	since time.Time
	timer *time.Timer
}

// New returns a control that carries on from a state, with its clock standing.
func New(limits Limits, state State) *Control {
	c := &Control{limits: limits, state: state}
	c.resumed = sync.NewCond(&c.mu)
	return c
}

// Start starts the clock. announce, if not nil, hears of every new best plan.
func (c *Control) Start(announce func(corrected bool)) {
	c.change(func() { c.started, c.announce = true, announce })
}

// Finish stops the clock for good and returns the final state and what stopped
// the search, if anything did.
func (c *Control) Finish() (State, pb.StopReason) {
	c.change(func() { c.started = false })
	c.mu.Lock()
	defer c.mu.Unlock()
	c.state.Phase = pb.Phase_PHASE_DONE
	return c.state, c.reason
}

// Stop ends the search, unless something already has.
func (c *Control) Stop(reason pb.StopReason) { c.change(func() { c.interrupt(reason) }) }

// SetPaused holds or releases the search and its clock.
func (c *Control) SetPaused(paused bool) { c.change(func() { c.paused = paused }) }

// SetLimits replaces the budget.
func (c *Control) SetLimits(update func(*Limits)) {
	c.change(func() {
		update(&c.limits)
		if c.state.Iterations > c.limits.Iterations {
			c.interrupt(pb.StopReason_STOP_REASON_ITERATION_LIMIT)
		}
		if c.state.Iterations-c.state.ImprovedAt > c.limits.NoImprovement {
			c.interrupt(pb.StopReason_STOP_REASON_NO_IMPROVEMENT)
		}
	})
}

// Snapshot returns the state, the budget and the last saved position.
func (c *Control) Snapshot() (State, Limits, any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	state := c.state
	if !c.since.IsZero() {
		state.Elapsed += time.Since(c.since)
	}
	return state, c.limits, c.position
}

func (c *Control) stop(reason pb.StopReason) {
	if c.reason == pb.StopReason_STOP_REASON_UNSPECIFIED {
		c.reason = reason
	}
}

// interrupt stops the search on behalf of someone who is waiting.
func (c *Control) interrupt(reason pb.StopReason) {
	c.stop(reason)
	if c.interrupted.IsZero() {
		c.interrupted = time.Now()
	}
}

// change applies an edit, then brings the clock, the timer and the sleepers in
// line with it.
func (c *Control) change(edit func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.since.IsZero() {
		c.state.Elapsed += time.Since(c.since)
		c.since = time.Time{}
	}
	if c.timer != nil {
		c.timer.Stop()
	}
	edit()
	if c.started && c.state.Elapsed >= c.limits.Time {
		c.interrupt(pb.StopReason_STOP_REASON_TIME_LIMIT)
	}
	stopped := c.reason != pb.StopReason_STOP_REASON_UNSPECIFIED
	if c.started && (stopped || !c.paused) {
		c.since = time.Now()
	}
	if !c.since.IsZero() && c.interrupted.IsZero() && c.limits.Time != Unlimited.Time {
		c.timer = time.AfterFunc(c.limits.Time-c.state.Elapsed, func() { c.change(func() {}) })
	}
	c.attention.Store(stopped || c.paused)
	c.resumed.Broadcast()
}
