package solver

import (
	"math"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/network"
)

// Par is the contractor's NPV under monthly payment, against which it prices a bid. This
// file finds break-even prices under certain durations.

const (
	// parEffort and parShare, of the time limit, are the most that a frontier spends on par.
	parEffort = 3e8
	parShare  = 0.25
	// mostPriceSteps bounds the responses that one break-even price takes.
	mostPriceSteps = 12
)

func (p project) parBasis() pb.PaymentBasis {
	if p.net.Rigid {
		return pb.PaymentBasis_PAYMENT_BASIS_MEASURED_WORK
	}
	return pb.PaymentBasis_PAYMENT_BASIS_COMPLETED_WORK
}

// findPar returns nil if the project has too many months.
func (s *Search) findPar(feasible network.Schedule) *float64 {
	net := network.Build(withTerms(s.instance, monthly(s.instance, s.parBasis())), &network.Violations{})
	if net == nil {
		return nil
	}
	stopped := func() bool { return s.control.Stopped() || s.control.TimeLeft() < 1-parShare }
	return new(contractor.NewProblem(net).NewSolver(stopped).Respond(nil, feasible, parEffort, 0).Contractor)
}

// parity is a contract at its break-even price, with the contractor's response to it.
type parity struct {
	project
	response *network.Plan
}

// atPar returns nil if it finds no price that brings the contractor to par.
//
// On one schedule the contractor's NPV is a straight line in the price, and its best NPV is
// the highest of those lines. So this is Newton's method: take the price at which the schedule
// in hand reaches par, and let the contractor respond to that. A better response lowers the
// price again, until there is none. If it is stopped, the last schedule stands, unproven.
func (p project) atPar(plan *network.Plan, par float64, stopped func() bool) *parity {
	at := &parity{project: p, response: plan}
	for step := 1; ; step++ {
		price, _, reachable := at.evenOnSchedule(at.response, par)
		if !reachable {
			return nil
		}
		if math.Abs(at.response.Contractor-par) <= at.net.Margin() {
			return at
		}
		var faults network.Violations
		contract := newProject(repriced(p.instance, price), &faults)
		if faults.Any() {
			return nil
		}
		contract.givenTitles = p.givenTitles
		kept := contract.net.Booked(&network.Plan{Set: plan.Set, Stages: plan.Stages, Schedule: at.response.Schedule})
		if step == mostPriceSteps || stopped() {
			return &parity{project: contract, response: kept}
		}
		at = &parity{project: contract, response: contract.respondBriefly(kept, stopped)}
	}
}

// evenOnSchedule gives the price at which a plan's own schedule brings the contractor to par,
// and the client's NPV there. All that the client pays scales with the price.
func (p project) evenOnSchedule(plan *network.Plan, par float64) (price, client float64, reachable bool) {
	ledger := p.net.LedgerOf(plan)
	received := ledger.Contractor + ledger.PresentCost
	needed := par + ledger.PresentCost
	if p.net.Price == 0 || received <= p.net.Tolerance || needed <= p.net.Tolerance {
		return 0, 0, false
	}
	factor := needed / received
	paid := ledger.PresentReturn - ledger.Client
	return factor * p.net.Price, ledger.PresentReturn - factor*paid, true
}

// passes reports whether there is a break-even price, and the rules are met at it.
func (at *parity) passes() bool { return at != nil && at.net.Accepts(at.response) }

// beats reports whether it gives the client more than another, which may be nil.
func (at *parity) beats(other *parity) bool {
	return other == nil || at.response.Client > other.response.Client+other.net.Margin()
}

// outranks is beats, but puts one that passes the rules above one that does not.
func (at *parity) outranks(other *parity) bool {
	if at.passes() != other.passes() {
		return at.passes()
	}
	return at != nil && at.beats(other)
}

func (at *parity) breakEven() *pb.BreakEven {
	if at == nil {
		return nil
	}
	return &pb.BreakEven{
		Price:          at.net.Price,
		ClientNpv:      at.response.Client,
		RuleMisses:     at.ruleMisses(at.net.LedgerOf(at.response).Judge()),
		ResponseProven: at.response.Proven,
	}
}
