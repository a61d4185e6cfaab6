package solver

import (
	"context"
	"slices"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/pause"
	"github.com/paysched/paysched/internal/workdays"
	"github.com/paysched/paysched/solver/internal/auto"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
)

const (
	defaultCompareTime = 10 * time.Second
	// defaultComparePayments is for terms that have no number of payments and no draft.
	defaultComparePayments = 12
	// Each of these may take a share of the time that is left.
	responseShare   = 0.2
	fixedPriceShare = 0.5
	frontierShare   = 0.8
)

// Compare sets the usual ways to pay, the instance's draft and the best plans side by
// side, each at the contract price and at the price at which the contractor is as well
// off as under monthly payment. When ctx or the budget ends first, the rows hold the
// best found so far.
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
		if w.result, err = w.respond(ctx, network.Plan{Set: w.set}, c.share(responseShare), threadsOrAll(c.options.Threads)); err != nil {
			return nil, err
		}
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
	// set is given, unless it is searched for.
	set    network.Set
	result *pb.Result
}

type comparison struct {
	options *pb.SolveOptions
	limit   time.Duration
	elapsed func() time.Duration
	// given holds the ways whose payments need no search, par and even among them.
	given                []*way
	par, even            *way
	fixedPrice, repriced *way
	// ownValuations says that the instance's valuations are not at month ends.
	ownValuations bool
}

func newComparison(request *pb.CompareRequest) (*comparison, error) {
	var faults network.Violations
	instance := request.GetInstance()
	newWay := func(kind pb.ComparisonKind, terms *pb.Terms) *way {
		if faults.Any() {
			return &way{}
		}
		return &way{project: newProject(withTerms(instance, terms), &faults), kind: kind}
	}
	if instance.GetTerms() == nil {
		return nil, Validate(instance)
	}
	lump := onBasis(instance.Terms, pb.PaymentBasis_PAYMENT_BASIS_STAGES)
	lump.Payments = 1
	c := &comparison{given: []*way{newWay(pb.ComparisonKind_COMPARISON_KIND_LUMP_SUM, lump)}}
	if checkOptions(request.GetOptions(), &faults); !isAuto(request.GetOptions()) {
		faults.Addf("options.algorithm", "only the auto algorithm makes a comparison")
	}
	if faults.Any() {
		return nil, errorOf(&faults)
	}

	net := c.given[0].net
	c.par = newWay(pb.ComparisonKind_COMPARISON_KIND_COMPLETED_WORK, monthly(instance, pb.PaymentBasis_PAYMENT_BASIS_COMPLETED_WORK))
	if c.given = append(c.given, c.par); net.Rigid {
		c.par = newWay(pb.ComparisonKind_COMPARISON_KIND_MEASURED_WORK, monthly(instance, pb.PaymentBasis_PAYMENT_BASIS_MEASURED_WORK))
		c.given = append(c.given, c.par)
	}
	best := searchTerms(instance.Terms, len(net.Payable)+1)
	c.fixedPrice = newWay(pb.ComparisonKind_COMPARISON_KIND_BEST_AT_FIXED_PRICE, best)
	c.repriced = &way{project: c.fixedPrice.project, kind: pb.ComparisonKind_COMPARISON_KIND_BEST_REPRICED}
	even := onBasis(best, pb.PaymentBasis_PAYMENT_BASIS_STAGES)
	even.Payments = min(even.Payments, int32(len(net.Payable)+1))
	c.even = newWay(pb.ComparisonKind_COMPARISON_KIND_EVEN_STAGES, even)
	if c.given = append(c.given, c.even); len(instance.Terms.Milestones) > 0 {
		draft := onBasis(instance.Terms, pb.PaymentBasis_PAYMENT_BASIS_MILESTONES)
		draft.Milestones = instance.Terms.Milestones
		c.given = append(c.given, newWay(pb.ComparisonKind_COMPARISON_KIND_DRAFT, draft))
	}
	if faults.Any() {
		return nil, errorOf(&faults)
	}
	c.ownValuations = !slices.Equal(c.par.net.Valuations, workdays.MonthEnds(instance.Calendar, net.Deadline))
	c.even.set = c.even.net.EvenStages()
	c.options, c.limit = &pb.SolveOptions{Budget: &pb.Budget{}}, defaultCompareTime
	if proto.Merge(c.options, request.GetOptions()); c.options.Budget.TimeLimit != nil {
		c.limit = c.options.Budget.TimeLimit.AsDuration()
	}
	return c, nil
}

// searchTerms are those under which the best plans are sought.
func searchTerms(given *pb.Terms, payable int) *pb.Terms {
	if way, known := basis.Find(given.Basis); way.Chosen() || !known {
		return onBasis(given, given.Basis)
	}
	terms := onBasis(given, pb.PaymentBasis_PAYMENT_BASIS_STAGES)
	if terms.Payments <= 0 {
		if terms.Payments = int32(len(given.Milestones)) + 1; terms.Payments == 1 {
			terms.Payments = defaultComparePayments
		}
	}
	terms.Payments = min(terms.Payments, int32(payable))
	return terms
}

func (c *comparison) ways() []*way { return slices.Concat(c.given, []*way{c.fixedPrice, c.repriced}) }

func (c *comparison) share(share float64) time.Duration {
	return time.Duration(share * float64(max(0, c.limit-c.elapsed())))
}

func (c *comparison) newSearch(share float64, memory *auto.Memory) *Search {
	options := proto.CloneOf(c.options)
	if budget := options.Budget; budget.TimeLimit != nil || budget.Iterations == nil {
		budget.TimeLimit = durationpb.New(c.share(share))
	}
	search := c.fixedPrice.newSearch(options)
	search.memory = memory
	return search
}

// searchBest finds the client's best plan, and then the frontier from there.
func (c *comparison) searchBest(ctx context.Context) (err error) {
	memory := &auto.Memory{}
	if plan := c.even.plan(); plan != nil && c.fixedPrice.net.Basis.Trigger == basis.AtCut {
		memory.Add(c.fixedPrice.net, plan)
	}
	if c.fixedPrice.result, err = c.newSearch(fixedPriceShare, memory).Run(ctx, nil); err != nil {
		return err
	}
	search := c.newSearch(frontierShare, memory)
	c.repriced.result, err = search.run(ctx, search.control, nil, func(feasible network.Schedule) (outcome, error) {
		found, err := search.searchFrontier(feasible)
		if len(found.plans) == 0 {
			return outcome{proven: found.proven}, err
		}
		if par := c.par.result.Plan; par != nil {
			search.control.Announce(slices.MaxFunc(found.plans, func(a, b *network.Plan) int {
				return compareBreakEven(search.breakEven(a, par.ContractorNpv), search.breakEven(b, par.ContractorNpv))
			}))
		}
		// It need not be the client's best at the contract price, which is what optimal means.
		return outcome{answered: found.proven}, err
	})
	if err != nil {
		return err
	}
	return c.verifyRepriced(ctx)
}

// verifyRepriced gives the time that is left to the contractor, as a frontier verifies its
// plans only briefly. If that breaks a rule, the best plan at the fixed price stands in.
func (c *comparison) verifyRepriced(ctx context.Context) error {
	w := c.repriced
	if w.result.Plan == nil || w.result.Plan.ResponseProven {
		return nil
	}
	checked, err := w.respond(ctx, *w.plan(), c.share(1), threadsOrAll(c.options.Threads))
	switch plan := checked.GetPlan(); {
	case plan == nil || (!plan.ResponseProven && plan.ContractorNpv < w.result.Plan.ContractorNpv):
		return err
	case len(plan.RuleMisses) == 0:
		w.result.Plan = plan
	case c.fixedPrice.result.Plan != nil:
		w.result.Plan = proto.CloneOf(c.fixedPrice.result.Plan)
	}
	w.sign(w.result)
	return nil
}

// plan is the way's plan or, without one, its closest, if any.
func (w *way) plan() *network.Plan {
	shown := w.shown()
	if shown == nil {
		return nil
	}
	return w.ownPlan(shown)
}

func (w *way) shown() *pb.Plan {
	if w.result.Plan != nil {
		return w.result.Plan
	}
	return w.result.ClosestPlan
}
