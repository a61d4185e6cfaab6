package walk

import (
	"github.com/paysched/paysched/solver/internal/auto/standings"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/tuning"
)

// This file is the chain's delayed acceptance.
//
// Where a glance is only a guess, a plain chain soon reaches sets that look good because it has
// underrated the contractor, and never leaves them. So there its moves are only provisional. It
// makes a short trip from an anchor, by glances, and the end of the trip then gets an audit,
// which is a more thorough response. If it still passes Metropolis's rule against the anchor,
// it becomes the anchor. Otherwise the whole trip is undone.

// tripIsOver is true once a trip is long, or promises much.
func (c *chain) tripIsOver(bar standings.Leaders, effort int64) bool {
	if c.current == c.anchor {
		return false
	}
	if c.anchor == nil { // a fresh set is audited at once
		return true
	}
	if c.spent >= min(c.length, c.setOut+c.tuning.Audits.TripShare*float64(effort)) {
		return true
	}
	worth := c.current.Worth()
	return bar.Wants(worth) || c.aim.score(worth) > c.aim.score(c.anchor.Worth())+tuning.Stake(c.net, c.current.Schedule)
}

// audit spends ever more effort against the current plan, for as long as that would move
// the anchor or beat the bar. It returns the plan if it still does either.
func (c *chain) audit(solver *contractor.Solver, bar standings.Leaders, loss float64, effort int64) *network.Plan {
	audits := &c.tuning.Audits
	improve := func(plan *network.Plan, share float64) *network.Plan {
		return new(solver.Improve(plan.Set, plan.Schedule, int64(share*float64(effort)), c.random.Uint64()))
	}
	passes := func(plan *network.Plan) bool {
		return c.anchor == nil || c.aim.score(plan.Worth()) >= c.aim.score(c.anchor.Worth())-loss
	}
	before := solver.Work()
	plan, ofUse := c.current, true
	for share := audits.FirstShare; share <= audits.LastShare && ofUse; share *= 2 {
		plan = improve(plan, share)
		ofUse = passes(plan) || bar.Wants(plan.Worth())
	}
	c.seen.Note(plan)

	if passes(plan) {
		c.anchor = plan
		c.undone = 0
	} else {
		c.undone++
		if c.undone%audits.AgainAfter == 0 { // an anchor that nothing beats may be underrated itself
			c.correct(improve(c.anchor, audits.LastShare))
		}
	}
	c.spent += float64(solver.Work() - before)
	c.setOut = c.spent
	c.moveTo(c.anchor)
	if !ofUse {
		return nil
	}
	c.noteBest(plan)
	return plan
}
