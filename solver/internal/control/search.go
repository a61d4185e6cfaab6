package control

import (
	"time"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/network"
)

// This file holds what an algorithm calls.

// Stopped reports whether the search must end, and blocks while it is paused.
// It is cheap: call it at least every few milliseconds.
func (c *Control) Stopped() bool {
	return c.attention.Load() && c.waitWhilePaused()
}

func (c *Control) waitWhilePaused() (stopped bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for c.paused && c.reason == pb.StopReason_STOP_REASON_UNSPECIFIED {
		c.resumed.Wait()
	}
	return c.reason != pb.StopReason_STOP_REASON_UNSPECIFIED
}

// Overtime returns the stop switch for work that follows the last iteration. It
// trips a grace after a cancel, a cut of the budget or the time limit.
func (c *Control) Overtime(grace time.Duration) func() bool {
	return func() bool {
		if !c.Stopped() {
			return false
		}
		c.mu.Lock()
		defer c.mu.Unlock()
		return !c.interrupted.IsZero() && time.Since(c.interrupted) > grace
	}
}

// TimeLeft is the share of the time limit that is not yet spent: 1 without a limit.
func (c *Control) TimeLeft() float64 {
	state, limits, _ := c.Snapshot()
	return 1 - float64(state.Elapsed)/float64(max(1, limits.Time))
}

// Claim spends up to want iterations and returns how many it got. When it gets
// none the search must finish the work in hand, then call Exhausted.
func (c *Control) Claim(want int) int {
	c.mu.Lock()
	defer c.mu.Unlock()
	got := min(int64(want), c.room())
	c.state.Iterations += got
	return int(got)
}

// Room is how many iterations Claim would give now.
func (c *Control) Room() int64 {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.room()
}

// Exhausted stops the search if no iteration is left, and reports whether it is
// stopped. It is false when the budget has been raised since a Claim failed.
func (c *Control) Exhausted() bool {
	c.change(func() {
		if c.state.Iterations >= c.limits.Iterations {
			c.stop(pb.StopReason_STOP_REASON_ITERATION_LIMIT)
		} else if c.room() == 0 {
			c.stop(pb.StopReason_STOP_REASON_NO_IMPROVEMENT)
		}
	})
	return c.Stopped()
}

// Next spends one iteration for an algorithm with no other work in hand. When
// it returns false the search must end.
func (c *Control) Next() bool {
	for !c.Stopped() {
		if c.Claim(1) == 1 {
			return true
		}
		c.Exhausted()
	}
	return false
}

func (c *Control) room() int64 {
	if c.reason != pb.StopReason_STOP_REASON_UNSPECIFIED {
		return 0
	}
	return max(0, min(c.limits.Iterations-c.state.Iterations, c.limits.NoImprovement-(c.state.Iterations-c.state.ImprovedAt)))
}

// Announce makes a plan the best. It must be acceptable and never be changed
// afterwards; nil withdraws the best plan. Calls must not overlap.
func (c *Control) Announce(plan *network.Plan) {
	c.mu.Lock()
	old, announce := c.state.Best, c.announce
	corrected := old != nil && (plan == nil || plan.Client < old.Client)
	if plan != nil && (old == nil || plan.Client > old.Client) {
		c.state.ImprovedAt = c.state.Iterations
	}
	c.state.Best = plan
	if plan != nil {
		c.state.Closest = nil
	}
	c.mu.Unlock()
	if announce != nil {
		announce(corrected)
	}
}

// Reject notes a plan that is not acceptable and will never be changed, and reports
// whether it is the closest so far. It replaces an earlier response to the same set.
func (c *Control) Reject(net *network.Network, plan *network.Plan) (closest bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if highest := c.state.HighestContractor; !net.MeetsFloor(plan.Contractor) && (highest == nil || plan.Contractor > *highest) {
		c.state.HighestContractor = &plan.Contractor
	}
	old := c.state.Closest
	closest = old == nil || net.Distance(plan) < net.Distance(old)
	if c.state.Best == nil && (closest || (old.SameChoice(plan) && (plan.Proven || plan.Contractor > old.Contractor))) {
		c.state.Closest = plan
	}
	return closest
}

// TightenBound notes a proven, finite bound on the client's NPV.
func (c *Control) TightenBound(bound float64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if known := c.state.ClientBound; known == nil || bound < *known {
		c.state.ClientBound = &bound
	}
}

// SetPhase notes what the search is doing.
func (c *Control) SetPhase(phase pb.Phase) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.state.Phase = phase
}

// SavePosition notes where the algorithm would carry on from. The value goes
// into checkpoints as JSON, and must never be changed afterwards.
func (c *Control) SavePosition(position any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.position = position
}
