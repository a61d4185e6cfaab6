package solver

import (
	"cmp"
	"context"
	"math"
	"slices"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/paysched/paysched/solver/internal/auto"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
)

// This file fills the two rows of a comparison that are searched for.

// The most promising plans are repriced, up to shortlist of them, or up to longlist while
// none has passed the rules.
const shortlist, longlist = 32, 128

func (c *comparison) searchBest(ctx context.Context) error {
	known, err := c.startingPlans(ctx)
	if err != nil {
		return err
	}
	memory := &auto.Memory{}
	c.fixedPrice.result, err = c.newSearch(c.fixedPrice.project, fixedPriceShare, known, memory).Run(ctx, nil)
	if err != nil {
		return err
	}
	c.reprice(ctx, c.fixedPrice, repricingShare)
	if plan := c.fixedPrice.plan(); plan != nil {
		known = append(known, plan)
	}
	if err := c.searchRepriced(ctx, known, memory); err != nil {
		return err
	}
	if c.draftBeats(c.fixedPrice) {
		c.fixedPrice.adopt(c.draft)
	}
	if c.draftBeats(c.repriced) && c.draft.even.passes() && !c.repriced.even.outranks(c.draft.even) {
		c.repriced.adopt(c.draft)
	}
	return nil
}

// startingPlans are the responses to the starts, and to even stages where those are a choice.
func (c *comparison) startingPlans(ctx context.Context) (plans []*network.Plan, err error) {
	sought := c.fixedPrice.project
	if plan := c.evenStages.plan(); plan != nil && c.evenStages.net.Basis == sought.net.Basis {
		plans = append(plans, plan)
	}
	for _, choice := range c.starts {
		result, err := c.respond(ctx, sought, choice, responseShare)
		if err != nil {
			return nil, err
		}
		if result.Plan != nil {
			plans = append(plans, sought.ownPlan(result.Plan))
		}
	}
	return plans, nil
}

// newSearch starts from the best of the known plans that are acceptable.
func (c *comparison) newSearch(p project, share float64, known []*network.Plan, memory *auto.Memory) *Search {
	options := proto.CloneOf(c.options)
	if c.isTimed() {
		options.Budget.TimeLimit = durationpb.New(c.share(share))
	}
	var state control.State
	for _, plan := range known {
		if p.net.Accepts(plan) && (state.Best == nil || plan.Client > state.Best.Client) {
			state.Best = new(*plan)
		}
	}
	search := p.newSearch(options)
	search.control = control.New(limitsOf(search.options.Budget), state)
	search.memory = memory
	return search
}

// searchRepriced picks among the known plans and those of the frontier.
func (c *comparison) searchRepriced(ctx context.Context, known []*network.Plan, memory *auto.Memory) error {
	w, par := c.repriced, c.par.result.Plan
	w.result, w.even = proto.CloneOf(c.fixedPrice.result), c.fixedPrice.even
	if par == nil {
		return nil
	}
	var found frontierFound
	search := c.newSearch(w.withoutNeedlessFloor(par.ContractorNpv), frontierShare, known, memory)
	searched, err := search.run(ctx, search.control, nil, func(feasible network.Schedule) (_ outcome, err error) {
		found, err = search.searchFrontier(feasible)
		return outcome{answered: found.proven}, err
	})
	if err != nil {
		return err
	}
	var pick *network.Plan
	c.within(ctx, shortlistShare, func(stopped func() bool) {
		pick, w.even = w.bestAtPar(slices.Concat(known, found.plans), par.ContractorNpv, stopped)
	})
	if pick == nil {
		w.even = c.fixedPrice.even
		return nil
	}
	// The pick need not be the client's best at the contract price, which is what optimal means.
	w.result = w.resultOf(pick, searched.StopReason)
	w.result.Iterations, w.result.Elapsed = searched.Iterations, searched.Elapsed
	return c.verifyRepriced(ctx, pick)
}

// withoutNeedlessFloor drops a floor that every plan meets at its break-even price.
func (p project) withoutNeedlessFloor(par float64) project {
	if p.instance.Terms.ContractorFloor == nil || !p.net.MeetsFloor(par) {
		return p
	}
	terms := proto.CloneOf(p.instance.Terms)
	terms.ContractorFloor = nil
	return newProject(withTerms(p.instance, terms), &network.Violations{})
}

// bestAtPar leaves out plans that pass the rules at neither price.
func (p project) bestAtPar(plans []*network.Plan, par float64, stopped func() bool) (best *network.Plan, even *parity) {
	promise := make(map[*network.Plan]float64, len(plans))
	for _, plan := range plans {
		promise[plan] = math.Inf(-1)
		if _, client, reachable := p.evenOnSchedule(plan, par); reachable {
			promise[plan] = client
		}
	}
	slices.SortStableFunc(plans, func(a, b *network.Plan) int { return cmp.Compare(promise[b], promise[a]) })

	canPass := p.net.MeetsFloor(par)
	for tried, plan := range plans[:min(len(plans), longlist)] {
		settled := even.passes() || (even != nil && !canPass)
		if settled && (tried >= shortlist || stopped()) {
			break
		}
		at := p.atPar(plan, par, stopped)
		passesSomewhere := at.passes() || p.net.Accepts(plan)
		if passesSomewhere && at.outranks(even) {
			best, even = plan, at
		}
	}
	return best, even
}

// verifyRepriced gives the time that is left to the contractor, as a frontier verifies its
// plans only briefly. If the pick then falls behind the best at the fixed price, that stands in.
func (c *comparison) verifyRepriced(ctx context.Context, pick *network.Plan) error {
	w, other := c.repriced, c.fixedPrice
	if pick.Proven {
		return nil
	}
	const share = 0.7
	checked, err := c.respond(ctx, w.project, *pick, share)
	if err != nil || checked.Plan == nil {
		return err
	}
	if checked.Plan.ResponseProven || checked.Plan.ContractorNpv > pick.Contractor+w.net.Margin() {
		w.result.Plan = checked.Plan
		w.sign(w.result)
		c.reprice(ctx, w, 1)
	}
	if other.result.Plan != nil && other.even.passes() && other.even.outranks(w.even) {
		w.result, w.even = w.resultOf(other.plan(), w.result.StopReason), other.even
	}
	return nil
}

// draftBeats reports whether the draft passes the rules and is better for both parties. Its
// amounts are free, so no search among stages need reach it.
func (c *comparison) draftBeats(w *way) bool {
	if c.draft == nil || c.draft.result.Plan == nil || w.result.Plan == nil {
		return false
	}
	draft := c.draft.result.Plan
	plan := w.result.Plan
	margin := w.net.Margin()
	forClient := draft.ClientNpv - plan.ClientNpv
	forContractor := draft.ContractorNpv - plan.ContractorNpv
	return len(draft.RuleMisses) == 0 && min(forClient, forContractor) >= -margin && max(forClient, forContractor) > margin
}

func (w *way) adopt(draft *way) {
	w.project = draft.project
	w.result = proto.CloneOf(draft.result)
	w.even = draft.even
	w.isDraft = true
}
