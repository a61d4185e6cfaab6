package solver

import (
	"math"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	catalogue "github.com/paysched/paysched/internal/terms"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/network"
)

const (
	// trialSets is how many payment sets a search may try to keep the rules.
	trialSets = 4
	// trialEffort bounds one response that is held against them.
	trialEffort = 2e8
)

// fitCuts serves every basis but deliverables. It first loosens the rules until some way to
// cut the baseline into stages keeps them, and then for the contractor's response.
func (f *fitting) fitCuts() error {
	staged, err := f.trial(func(terms *pb.Terms) {
		terms.Basis, terms.Payments = basis.Stages.ID, 1
		terms.Milestones, terms.ValuationTimes = nil, nil
	})
	if err != nil {
		return err
	}
	cuts := possibleCuts(staged.net)
	f.IdleFrom, f.IdleTo = cuts.longestWait()
	least := leastSum(staged.net)
	if f.isLoose("payments") {
		f.Terms.Payments = min(f.Terms.Payments, int32(cuts.mostStages(least)+1))
	}
	stages := int(f.Terms.Payments) - 1
	if !f.isLoose("min_payment") && !f.isLoose("max_payment_gap") || stages < 0 || stages >= catalogue.MaxPayments {
		return nil
	}
	kept := f.loosenForBaseline(cuts, stages, least)
	var even network.Set
	for _, at := range cuts.choose(stages, kept) {
		even = even.With(cuts.events[at])
	}
	return f.loosenForResponse(even, least)
}

func (f *fitting) loosenForBaseline(cuts cuts, stages int, least float64) (kept cutRules) {
	terms := f.Terms
	wanted := cutRules{max(terms.GetMinPayment(), least), cuts.finish}
	if terms.MaxPaymentGap != nil {
		wanted.gap = int64(terms.GetMaxPaymentGap())
	}
	loosest := wanted
	if f.isLoose("min_payment") {
		loosest.payment = least
	}
	if f.isLoose("max_payment_gap") {
		loosest.gap = max(cuts.finish, wanted.gap)
	}
	kept = cuts.loosen(stages, wanted, loosest)
	if f.isLoose("min_payment") && terms.MinPayment != nil {
		terms.MinPayment = new(kept.payment)
	}
	if f.isLoose("max_payment_gap") && terms.MaxPaymentGap != nil {
		terms.MaxPaymentGap = new(saturate(kept.gap))
	}
	return kept
}

// loosenForResponse gives way where the contractor's response, which may leave the baseline,
// misses the rules both at the even cuts and in a short search.
func (f *fitting) loosenForResponse(even network.Set, least float64) error {
	p, err := f.trial(func(terms *pb.Terms) {
		// A draft is judged by the rules that stages can keep, not by its own measure.
		if basis.Of(terms).Amount == basis.AsDrafted {
			terms.Basis, terms.Milestones = basis.Stages.ID, nil
		}
	})
	if err != nil {
		return err
	}
	closest := f.closestResponse(p, even)
	if closest == nil {
		return nil
	}
	smallest := smallestPayment(closest)
	if p.net.Basis.Chosen() && smallest < least {
		return nil // An empty payment is what the rules are there to prevent.
	}
	if f.isLoose("min_payment") && misses(closest, pb.Rule_RULE_MIN_PAYMENT) {
		f.Terms.MinPayment = nil
		if smallest >= least {
			f.Terms.MinPayment = new(math.Floor(100*smallest) / 100)
		}
	}
	if f.isLoose("max_payment_gap") && misses(closest, pb.Rule_RULE_MAX_PAYMENT_GAP) {
		f.Terms.MaxPaymentGap = new(closest.GetLongestGap())
	}
	return nil
}

// closestResponse is nil if some response keeps the rules, or if there is none.
func (f *fitting) closestResponse(p project, even network.Set) *pb.Plan {
	fastest := p.net.FindFastest(f.stopped)
	if !fastest.Feasible {
		return nil
	}
	if !p.net.Basis.Chosen() {
		even = nil
	}
	var closest *pb.Plan
	if len(even) == p.net.Payments-1 {
		response := contractor.NewProblem(p.net).NewSolver(f.stopped).Respond(even, fastest.Schedule, trialEffort, 0)
		if p.net.Accepts(&response) {
			return nil
		}
		closest = p.plan(&response)
	}
	if !p.net.Basis.Chosen() {
		return closest
	}
	search := p.newSearch(&pb.SolveOptions{Threads: 1, Budget: &pb.Budget{Iterations: new(int32(trialSets))}})
	searched, _ := search.Run(f.ctx, nil) // without a result, the rules stay
	other := searched.GetClosestPlan()
	if other == nil || closest == nil || missFactor(other) < missFactor(closest) {
		return other
	}
	return closest
}

func misses(plan *pb.Plan, rule pb.Rule) bool {
	return slices.ContainsFunc(plan.GetRuleMisses(), func(miss *pb.RuleMiss) bool { return miss.GetRule() == rule })
}

// missFactor is the product of the factors by which a plan misses each rule.
func missFactor(plan *pb.Plan) float64 {
	factor := 1.0
	for _, miss := range plan.GetRuleMisses() {
		factor *= max(miss.GetLimit()/miss.GetActual(), miss.GetActual()/miss.GetLimit())
	}
	return factor
}

// smallestPayment leaves out the last, as the rule does.
func smallestPayment(plan *pb.Plan) float64 {
	least, payments := math.Inf(1), plan.GetPayments()
	for _, payment := range payments[:max(len(payments)-1, 0)] {
		least = min(least, payment.GetAmount())
	}
	return least
}
