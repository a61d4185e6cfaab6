package walk

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/paysched/paysched/solver/internal/auto/standings"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/tuning"
)

// chain is one walk of simulated annealing. Only one task has it at a time.
type chain struct {
	net     *network.Network
	tuning  *tuning.Parameters
	problem *contractor.Problem
	random  *rand.Rand
	stopped func() bool
	mover   *mover
	seen    standings.Responses

	aim aim
	// heat is the loss that this cooling typically accepts at first. length and spent are work.
	heat, length, spent float64
	coolings            int
	// fresh says that the next set owes nothing to the current one.
	fresh bool

	current *network.Plan
	// anchor is the last plan that passed an audit, or the current one where none is needed.
	// It is nil until a fresh set has had its first.
	anchor *network.Plan
	// setOut is the work spent when this trip began, and undone counts the trips from the anchor.
	setOut float64
	undone int
	// best is the best acceptable anchor of this cooling.
	best *network.Plan
}

func newChain(problem *contractor.Problem, random *rand.Rand, stopped func() bool) *chain {
	return &chain{
		net:     problem.Net,
		tuning:  problem.Tuning,
		problem: problem,
		random:  random,
		stopped: stopped,
		mover:   newMover(problem, random),
		seen:    make(standings.Responses),
	}
}

func (c *chain) cooled() bool { return c.spent >= c.length && c.current == c.anchor }

// reheat begins a cooling. The first three are short, to have good plans soon.
func (c *chain) reheat(from *network.Plan, floor, length float64) {
	annealing, penalties := &c.tuning.Annealing, &c.tuning.Penalties
	c.moveTo(from)
	c.anchor = from
	c.best = nil
	c.spent, c.setOut = 0, 0
	c.fresh = c.coolings == 0 || c.random.Float64() < annealing.FreshChance

	extreme := annealing.CoolestStart
	if c.fresh {
		extreme = annealing.HottestStart
	}
	c.heat = annealing.FirstHeat * tuning.Stake(c.net, from.Schedule)
	c.heat *= math.Pow(extreme, c.random.Float64())

	c.aim = newAim(c.net, penalties, penalties.AnnealingFloor)
	c.aim.floor = floor
	if c.problem.Timetabled() {
		c.drawSurplusPenalty()
	}
	if c.problem.Audited() {
		length *= c.tuning.Audits.CoolingFactor
	}
	c.length = length / math.Pow(2, float64(max(0, 3-c.coolings)))
	c.coolings++
}

// drawSurplusPenalty draws from the upper half of the range for a fresh set.
func (c *chain) drawSurplusPenalty() {
	penalties := &c.tuning.Penalties
	penalty := penalties.MostSurplus * c.random.Float64()
	if c.fresh {
		penalty = max(penalty, penalties.MostSurplus-penalty)
	}
	c.aim.surplusPenalty = penalty
	c.aim.floorPenalty += penalties.FloorPerSurplus * penalty
}

func (c *chain) moveTo(plan *network.Plan) {
	c.current = plan
	c.mover.use(plan)
}

// correct takes in a better response to a set.
func (c *chain) correct(plan *network.Plan) {
	sameSet := func(old *network.Plan) bool { return old != nil && slices.Equal(plan.Set, old.Set) }
	c.seen.Note(plan)
	if sameSet(c.current) {
		c.moveTo(plan)
	}
	if sameSet(c.anchor) {
		c.anchor = plan
	}
	if sameSet(c.best) {
		c.best = plan
	}
}

// step tries one move, or ends a trip. It reports whether it took up a set, and returns a
// plan if that is fit to be set against the bar.
func (c *chain) step(solver *contractor.Solver, bar standings.Leaders, effort int64) (plan *network.Plan, taken bool) {
	annealing := &c.tuning.Annealing
	cooled := min(1, c.spent/c.length)
	// Drawing the acceptable loss first is Metropolis's rule, and lets a response stop early.
	loss := c.heat * math.Pow(annealing.LastHeatShare, cooled) * c.random.ExpFloat64()
	if c.tripIsOver(bar, effort) {
		return c.audit(solver, bar, loss, effort), false
	}
	if paysAtCuts(c.net) { // elsewhere a chain seldom finds its way back to the rules
		firstStrictness := min(1, annealing.FirstRuleShare*tuning.Discounting(c.net, c.current.Schedule))
		c.aim.leniency = 1 - math.Pow(firstStrictness, 1-cooled)
	}
	plan = c.try(solver, loss, effort)
	if plan == nil {
		return nil, false
	}
	if c.problem.Audited() { // it is a guess until an audit
		return nil, true
	}
	c.anchor = c.current
	c.noteBest(plan)
	return plan, true
}

// try finds a quick response to another set, if it needs one, and moves there unless that
// loses more than the given sum.
func (c *chain) try(solver *contractor.Solver, loss float64, effort int64) *network.Plan {
	least := c.aim.score(c.current.Worth()) - loss
	glance := contractor.Glance{From: c.current, Effort: effort, Seed: c.random.Uint64()}
	var work int64
	if c.fresh {
		glance.Set, work = c.mover.fresh(c.aim, c.coolings, c.stopped)
		if glance.Set != nil {
			c.anchor = nil
		}
		c.fresh = false
		least = math.Inf(-1)
	} else {
		glance.Set, glance.Guesses, work = c.mover.move(c.aim, loss)
	}
	c.spent += float64(work)
	if glance.Set == nil {
		return nil
	}
	if earlier, seen := c.seen[glance.Set.Key()]; seen && c.aim.score(earlier.Worth) < least {
		return nil
	}

	glance.GoOn = func(sight contractor.Sight) bool { return c.worthMoreSteps(sight, least) }
	before := solver.Work()
	plan := solver.Glance(glance)
	c.spent += float64(solver.Work()-before) + float64(8*len(c.net.Events))
	c.seen.Note(&plan)
	if c.aim.score(plan.Worth()) >= least {
		c.moveTo(&plan)
	}
	return &plan
}

// worthMoreSteps reports whether a glance should go on. A better response seldom helps the
// client, so it ends as soon as the set scores less than the least.
func (c *chain) worthMoreSteps(sight contractor.Sight, least float64) bool {
	worth := sight.Plan.Worth()
	if c.aim.hope(worth) < least {
		return false
	}
	return sight.Settling || (c.aim.score(worth) >= least && float64(sight.Idle) < sight.Looseness)
}

func (c *chain) noteBest(plan *network.Plan) {
	if c.net.Accepts(plan) && (c.best == nil || plan.Client > c.best.Client) {
		c.best = plan
	}
}
