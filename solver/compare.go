package solver

import (
	"context"
	"time"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/pause"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
)

const (
	defaultCompareTime = 10 * time.Second
	// Each of these steps may take a share of the time that is left.
	responseShare   = 0.2
	repricingShare  = 0.1
	fixedPriceShare = 0.5
	frontierShare   = 0.6
	shortlistShare  = 0.6
)

// Compare sets the usual ways to pay, the instance's draft and the best plans side by
// side, each at the contract price and at the price at which the contractor is as well
// off as under monthly payment. It assumes certain durations. When ctx or the budget ends
// first, the rows hold the best found so far.
func Compare(ctx context.Context, request *pb.CompareRequest) (*pb.Comparison, error) {
	c, err := newComparison(request)
	if err != nil {
		return nil, err
	}
	if ctx.Err() != nil {
		for _, w := range c.ways() { // rows without plans, which takes no time on a large project either
			w.result = w.project.result(control.State{}, pb.StopReason_STOP_REASON_CANCELLED, outcome{})
			w.sign(w.result)
		}
		return c.conclude(), nil
	}
	c.elapsed = pause.Stopwatch(ctx)
	for _, w := range c.given {
		w.result, err = c.respond(ctx, w.project, w.choice, responseShare)
		if err != nil {
			return nil, err
		}
	}
	for _, w := range c.given {
		c.reprice(ctx, w, repricingShare)
	}
	if err := c.searchBest(ctx); err != nil {
		return nil, err
	}
	return c.conclude(), nil
}

// way is one way to pay.
type way struct {
	project
	kind pb.ComparisonKind
	// choice is given, unless it is searched for.
	choice network.Plan
	result *pb.Result
	// even is the shown plan at its break-even price, if it has one.
	even *parity
	// isDraft says that the draft stands in a row of the best.
	isDraft bool
}

// plan is the shown one, if any.
func (w *way) plan() *network.Plan {
	shown := w.shown()
	if shown == nil {
		return nil
	}
	return w.ownPlan(shown)
}

// shown is the way's plan or, without one, its closest.
func (w *way) shown() *pb.Plan {
	if w.result.Plan != nil {
		return w.result.Plan
	}
	return w.result.ClosestPlan
}

type comparison struct {
	options *pb.SolveOptions
	limit   time.Duration
	elapsed func() time.Duration
	// given holds the ways whose payments need no search: par, even stages and any draft
	// among them.
	given                  []*way
	par, evenStages, draft *way
	fixedPrice, repriced   *way
	// starts are choices that the searches begin from. Their schedules may be missing.
	starts []network.Plan
	// ownValuations says that the instance's valuations are not at month ends.
	ownValuations bool
}

func (c *comparison) share(share float64) time.Duration {
	return time.Duration(share * float64(max(0, c.limit-c.elapsed())))
}

// isTimed is false where the caller has given only a number of iterations.
func (c *comparison) isTimed() bool {
	return c.options.Budget.TimeLimit != nil || c.options.Budget.Iterations == nil
}

// within runs a step whose effort is counted, and so needs no time limit unless there is one.
func (c *comparison) within(ctx context.Context, share float64, step func(stopped func() bool)) {
	timer := phases{ctx: ctx, limit: control.Unlimited.Time, elapsed: pause.Stopwatch(ctx)}
	if c.isTimed() {
		timer.limit = c.share(share)
	}
	timer.run(1, step)
}

func (c *comparison) respond(ctx context.Context, p project, choice network.Plan, share float64) (*pb.Result, error) {
	return p.respond(ctx, choice, c.share(share), threadsOrAll(c.options.Threads))
}

func (c *comparison) reprice(ctx context.Context, w *way, share float64) {
	plan, par := w.plan(), c.par.result.Plan
	if plan != nil && par != nil {
		c.within(ctx, share, func(stopped func() bool) { w.even = w.atPar(plan, par.ContractorNpv, stopped) })
	}
}
