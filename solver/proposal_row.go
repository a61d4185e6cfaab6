package solver

import (
	"math"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/risk"
)

// bid describes a quote that is at its break-even price, against the reference's quote.
func (p *pricer) bid(o offer, q, reference *quote) *bid {
	if q == nil {
		return nil
	}
	row := &pb.ProposalRow{
		Kind: o.kind, Name: contractName(o, p.instance), Contract: q.instance, Price: q.price,
		Result: q.resultOf(q.response, pb.StopReason_STOP_REASON_UNSPECIFIED), GainParts: &pb.GainParts{},
	}
	row.Simulation = q.simulation(simulated{response: q.response, uncertainty: p.uncertainty, targets: q.targets, sample: p.sample, threads: 1}, p.stopped)
	if o.kind != kindReference {
		row.Gain, row.GainStandardError = q.client()-reference.client(), gainError(q, reference)
		row.GainParts = p.gainParts(row.Gain, q, reference)
		row.GainOnPlannedDates = p.gainOnPlannedDates(q, reference)
	}
	if p.stopped() {
		return nil
	}
	return &bid{offer: o, quote: q, row: row}
}

// gainParts takes the gain apart. Cheaper money is the gain if the contractor worked exactly
// as under the reference. The finish is worth the client's return and the overhead. The rest
// is from work that moves.
func (p *pricer) gainParts(gain float64, q, reference *quote) *pb.GainParts {
	unmoved := p.valued(&quote{project: q.project, response: reference.response}, reference.targets)
	if unmoved == nil {
		return nil
	}
	parts := &pb.GainParts{CheaperMoney: unmoved.gainOver(reference), Finish: q.worthOfFinish() - reference.worthOfFinish()}
	parts.MovedWork = gain - parts.CheaperMoney - parts.Finish
	return parts
}

// returned is the mean present value of the client's return.
func (q *quote) returned() float64 { return q.client() + risk.Mean(q.outcomes.Paid) }

func (q *quote) worthOfFinish() float64 {
	rate, periods := q.net.Contractor.Rate, 0.0
	for _, finish := range q.outcomes.Finish {
		if rate == 0 {
			periods += float64(finish)
		} else { // the sum of the discount factors from 1 to the finish
			periods += -math.Expm1(-rate*float64(finish)) / math.Expm1(rate)
		}
	}
	return q.returned() - q.net.Overhead*periods/float64(len(q.outcomes.Finish))
}

// gainOnPlannedDates has the contractor keep the baseline's modes and starts under both contracts.
func (p *pricer) gainOnPlannedDates(q, reference *quote) float64 {
	planned := network.Schedule{Modes: make([]uint8, len(q.net.Activities))}
	for _, time := range q.net.Baseline {
		planned.Times = append(planned.Times, int32(min(time, risk.Horizon)))
	}
	keeping := func(contract project) *quote {
		response := &network.Plan{Schedule: planned}
		return p.valued(&quote{project: contract, response: response}, contract.game(response, p.uncertainty).ResponseTargets())
	}
	ours, theirs := keeping(q.project), keeping(reference.project)
	if ours == nil || theirs == nil {
		return 0
	}
	return ours.gainOver(theirs)
}
