package solver

import (
	"math"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/risk"
)

// This file works out how the contractor bids for a contract.

// mostRepricings limits the turns between a price and the modes that it leads to.
const mostRepricings = 3

// pricer values contracts for one project. Every contract gets the same draws.
type pricer struct {
	instance    *pb.Instance
	uncertainty risk.Uncertainty
	// The contractor chooses its targets on one sample, and they are valued on another.
	targetSample, sample risk.Sample
	stopped              func() bool
}

// quote is a contract at some price, with the contractor's answer to it.
type quote struct {
	project
	// price is the one asked for. The sum of the earned values may differ by rounding.
	price    float64
	response *network.Plan
	targets  risk.Targets
	outcomes risk.Outcomes
}

func (q *quote) client() float64     { return risk.Mean(q.outcomes.Client) }
func (q *quote) contractor() float64 { return risk.Mean(q.outcomes.Contractor) }

// rise is the share by which the price must go up for the contractor to reach par, if it
// keeps its answer.
func (q *quote) rise(par float64) float64 {
	return (par - q.contractor()) / risk.Mean(q.outcomes.Received)
}

// priceAt is that price, and clientAt the client's mean NPV there.
func (q *quote) priceAt(par float64) float64 { return q.net.Price * (1 + q.rise(par)) }

func (q *quote) clientAt(par float64) float64 {
	return q.client() - q.rise(par)*risk.Mean(q.outcomes.Paid)
}

// gainOver is what the client gains against a reference, at the break-even price.
func (q *quote) gainOver(reference *quote) float64 {
	return q.clientAt(reference.contractor()) - reference.client()
}

// canReach reports whether some price above 0 brings the contractor to par.
func (q *quote) canReach(par float64) bool {
	return risk.Mean(q.outcomes.Received) > q.net.Tolerance && q.priceAt(par) >= 0.01
}

// contractAt returns false for terms that are not valid at that price.
func (p *pricer) contractAt(terms *pb.Terms, price float64) (project, bool) {
	var faults network.Violations
	contract := newProject(repriced(withTerms(p.instance, terms), price), &faults)
	return contract, !faults.Any()
}

// quote finds the response and the targets afresh, from a feasible schedule. Like the other
// methods it returns nil if it is stopped, or the terms are not valid.
func (p *pricer) quote(terms *pb.Terms, price float64, start network.Schedule) *quote {
	return p.aimed(p.respond(terms, price, start), nil)
}

// respond leaves out the targets.
func (p *pricer) respond(terms *pb.Terms, price float64, start network.Schedule) *quote {
	contract, valid := p.contractAt(terms, price)
	if !valid || p.stopped() {
		return nil
	}
	response := contract.respondBriefly(&network.Plan{Schedule: start}, p.stopped)
	return &quote{project: contract, price: price, response: response}
}

// aimed gives a quote the contractor's best targets, found from a start if there is one.
func (p *pricer) aimed(q *quote, start risk.Targets) *quote {
	if q == nil {
		return nil
	}
	search := risk.Search{Sample: p.targetSample, Start: start, Threads: 1}
	return p.valued(q, q.game(q.response, p.uncertainty).ChooseTargets(search, p.stopped))
}

// valued gives a quote some targets, and their outcomes.
func (p *pricer) valued(q *quote, targets risk.Targets) *quote {
	if q == nil {
		return nil
	}
	outcomes := q.game(q.response, p.uncertainty).Value(targets, p.sample, 1, p.stopped)
	if p.stopped() {
		return nil
	}
	return &quote{project: q.project, price: q.price, response: q.response, targets: targets, outcomes: outcomes}
}

// atPar moves a quote to its break-even price, to the cent. The contractor keeps its targets,
// unless the new price changes its modes.
func (p *pricer) atPar(terms *pb.Terms, q *quote, par float64) *quote {
	for range mostRepricings {
		if q == nil || !q.canReach(par) {
			return nil
		}
		next := p.respond(terms, math.Round(100*q.priceAt(par))/100, q.response.Schedule)
		if next != nil && slices.Equal(next.response.Schedule.Modes, q.response.Schedule.Modes) && !p.isCertain(next) {
			return p.valued(next, q.targets)
		}
		q = p.aimed(next, q.targets)
		if q != nil && math.Abs(q.contractor()-par) <= 0.01+q.net.Margin() {
			break
		}
	}
	return q
}

// isCertain reports whether the outcome is the response itself, which moves with the price.
func (p *pricer) isCertain(q *quote) bool { return q.game(q.response, p.uncertainty).Certain() }

// refined is atPar for a contract that may win. The contractor first chooses its targets
// again, near the price that it will bid.
func (p *pricer) refined(terms *pb.Terms, q *quote, par float64) *quote {
	if q == nil || !q.canReach(par) {
		return nil
	}
	nearer := p.aimed(p.respond(terms, q.priceAt(par), q.response.Schedule), q.targets)
	return p.atPar(terms, nearer, par)
}
