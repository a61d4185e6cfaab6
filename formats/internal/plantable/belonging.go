package plantable

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/pause"
	catalogue "github.com/paysched/paysched/internal/terms"
	"github.com/paysched/paysched/internal/workdays"
	"github.com/paysched/paysched/solver"
)

// An analysis stands beside a plan only if it was made for it. Otherwise one document
// would give two answers to one question.

const (
	mostRows    = 16
	mostClauses = 200
)

func (p *Plan) takeComparison(ctx context.Context, comparison *pb.Comparison) error {
	rows := comparison.GetRows()
	if len(rows) == 0 {
		return nil
	}
	if len(rows) > mostRows {
		return Refusal("comparison.rows", fmt.Sprintf("a comparison has at most %d rows, not %d", mostRows, len(rows)))
	}
	// The winner stands at its own price, and so under terms that no row has.
	if p.isInstance(comparison.GetContract()) {
		p.Comparison = comparison
		return nil
	}
	terms := p.Instance.GetTerms()
	// A caller may export any row, with that row's terms in the instance.
	isARow := slices.ContainsFunc(rows, func(row *pb.ComparisonRow) bool { return proto.Equal(row.GetTerms(), terms) })
	for i, row := range rows {
		if err := pause.Wait(ctx); err != nil {
			return err
		}
		field := fmt.Sprintf("comparison.rows[%d]", i)
		if !shareTerms(row.GetTerms(), terms) {
			return Refusal(field+".terms", "the comparison was made under other terms; compare again")
		}
		if !p.hasDatesOf(cmp.Or(row.GetResult().GetPlan(), row.GetResult().GetClosestPlan())) {
			return Refusal(field+".result", "the comparison was made with another calendar; compare again")
		}
		if !isARow && !p.hasPaymentsOf(row) {
			return Refusal(field+".terms", "the comparison was made with other payments or valuation dates; compare again")
		}
		own := &pb.Instance{
			Activities: p.Instance.GetActivities(),
			Packages:   p.Instance.GetPackages(),
			Calendar:   p.Instance.GetCalendar(),
			Terms:      row.GetTerms(),
		}
		// Only a result that is vouched for keeps its fingerprint.
		if vouched, err := solver.Vouch(own, row.GetResult()); err != nil || vouched.GetInstanceFingerprint() == "" {
			return Refusal(field+".result", "this is not a result for this project and the row's terms; compare again")
		}
	}
	hasDraft := slices.ContainsFunc(rows, func(row *pb.ComparisonRow) bool { return row.GetKind() == pb.ComparisonKind_COMPARISON_KIND_DRAFT })
	if len(terms.GetMilestones()) > 0 && !hasDraft {
		return Refusal("comparison.rows", "the comparison was made without this draft; compare again")
	}
	p.Comparison = comparison
	return nil
}

// shareTerms passes over the terms in which ways to pay differ. Rules on the size and
// spacing of payments do not judge valuations.
func shareTerms(a, b *pb.Terms) bool {
	valued := basis.Of(a).Valued() || basis.Of(b).Valued()
	shared := func(terms *pb.Terms) *pb.Terms {
		terms = proto.CloneOf(cmp.Or(terms, &pb.Terms{}))
		terms.Basis = pb.PaymentBasis_PAYMENT_BASIS_UNSPECIFIED
		terms.Payments = 0
		terms.PayableEvents = nil
		terms.PayableDeliverables = nil
		terms.MaxDeliverables = 0
		terms.Milestones = nil
		terms.ValuationTimes = nil
		for _, term := range catalogue.All {
			if term.Shape && valued {
				term.Sets.Clear(terms)
			}
		}
		return terms
	}
	return proto.Equal(shared(a), shared(b))
}

// hasPaymentsOf reports whether a comparison of this instance would give the row the
// choice of payments that it has.
func (p *Plan) hasPaymentsOf(row *pb.ComparisonRow) bool {
	ours, theirs := p.Instance.GetTerms(), row.GetTerms()
	switch row.GetKind() {
	case pb.ComparisonKind_COMPARISON_KIND_DRAFT:
		return equalMessages(ours.GetMilestones(), theirs.GetMilestones())
	case pb.ComparisonKind_COMPARISON_KIND_COMPLETED_WORK, pb.ComparisonKind_COMPARISON_KIND_MEASURED_WORK:
		times := ours.GetValuationTimes()
		if len(times) == 0 {
			times = workdays.MonthEnds(p.Instance.GetCalendar(), ours.GetDeadline())
		}
		return slices.Equal(times, theirs.GetValuationTimes())
	case pb.ComparisonKind_COMPARISON_KIND_BEST_AT_FIXED_PRICE:
		return !p.Basis.Chosen() || p.Basis == basis.Of(theirs) &&
			ours.GetPayments() == theirs.GetPayments() &&
			ours.GetMaxDeliverables() == theirs.GetMaxDeliverables() &&
			slices.Equal(ours.GetPayableEvents(), theirs.GetPayableEvents()) &&
			proto.Equal(ours.GetPayableDeliverables(), theirs.GetPayableDeliverables())
	}
	return true
}

func equalMessages[M proto.Message](a, b []M) bool {
	return slices.EqualFunc(a, b, func(a, b M) bool { return proto.Equal(a, b) })
}

// hasDatesOf reports whether this calendar gives a plan, if any, the dates that it has.
func (p *Plan) hasDatesOf(plan *pb.Plan) bool {
	if plan == nil {
		return true
	}
	dates := p.Words.Dates()
	for _, a := range plan.GetActivities() {
		if a.GetFinishDate() != dates.FinishDate(a.GetFinish()) {
			return false
		}
	}
	for _, payment := range append([]*pb.Payment{plan.GetAdvance(), plan.GetLateRetention()}, plan.GetPayments()...) {
		if payment != nil && payment.GetArrivalDate() != dates.FinishDate(payment.GetArrivalTime()) {
			return false
		}
	}
	return true
}

// takeProposal takes the simulation of the row that is this instance too.
func (p *Plan) takeProposal(proposal *pb.Proposal) error {
	if proposal == nil {
		return nil
	}
	rows := proposal.GetRows()
	if len(rows) > mostRows || len(proposal.GetClauses()) > mostClauses {
		return Refusal("proposal", fmt.Sprintf("a proposal has at most %d rows and %d clauses", mostRows, mostClauses))
	}
	at := -1
	for i, row := range rows {
		if p.isInstance(row.GetContract()) && (at < 0 || row.GetKind() == proposal.GetRecommended()) {
			at = i
		}
	}
	if at < 0 {
		return Refusal("proposal", "no row of the proposal has this project, calendar and terms as its contract; export a row's contract, or propose again")
	}
	p.Proposal = proposal
	p.row = rows[at]
	if p.row.GetSimulation() == nil {
		return nil
	}
	return p.takeSimulation(fmt.Sprintf("proposal.rows[%d].simulation", at), p.row.GetSimulation())
}

// isInstance passes over the project's own name, its currency and its notes.
func (p *Plan) isInstance(other *pb.Instance) bool {
	return proto.Equal(p.Instance.GetTerms(), other.GetTerms()) &&
		proto.Equal(p.Instance.GetCalendar(), other.GetCalendar()) &&
		equalMessages(p.Instance.GetActivities(), other.GetActivities()) &&
		equalMessages(p.Instance.GetPackages(), other.GetPackages())
}

func (p *Plan) takeSimulation(field string, simulation *pb.Simulation) error {
	if simulation.GetInstanceFingerprint() != p.Evaluation.GetInstanceFingerprint() {
		return Refusal(field+".instance_fingerprint", "the simulation was made for other terms or another network; simulate again")
	}
	if simulation.GetDraws() < 1 {
		return Refusal(field+".draws", "the simulation was stopped before its first draw; simulate again")
	}
	if !p.hasDatesOf(simulation.GetPlan()) || !p.hasMonthsOf(simulation) {
		return Refusal(field, "the simulation was made with another calendar; simulate again")
	}
	times, same := p.simulatedTimes(simulation)
	if !same {
		return Refusal(field+".plan", "the simulation is of another plan, with other payments or modes; simulate this one")
	}
	p.Simulation = simulation
	for i, line := range p.Lines {
		if line.Number > 0 {
			p.Lines[i].Simulated = times[line.Number-1]
		}
	}
	return nil
}

func (p *Plan) hasMonthsOf(simulation *pb.Simulation) bool {
	return !slices.ContainsFunc(simulation.GetPaidByMonth(), func(month *pb.PaidByMonth) bool {
		return month.GetDate() != p.Words.Dates().FinishDate(month.GetTime())
	})
}

// simulatedTimes finds each of this plan's payments in a simulation. The contractor
// chooses its own targets there, so the two plans may differ in their times.
func (p *Plan) simulatedTimes(simulation *pb.Simulation) (times []*pb.Distribution, samePlan bool) {
	ours, theirs := p.Evaluation.GetPlan(), simulation.GetPlan()
	sameMode := func(a, b *pb.ScheduledActivity) bool { return a.GetMode() == b.GetMode() }
	if !slices.EqualFunc(ours.GetActivities(), theirs.GetActivities(), sameMode) ||
		!slices.EqualFunc(ours.GetStages(), theirs.GetStages(), sameStage) ||
		len(simulation.GetPayments()) != len(theirs.GetPayments()) {
		return nil, false
	}
	simulated := make(map[trigger]*pb.Distribution)
	for k, payment := range simulation.GetPayments() {
		simulated[p.triggerOf(theirs, k)] = payment.GetTime()
	}
	for k := range ours.GetPayments() {
		time, found := simulated[p.triggerOf(ours, k)]
		if !found && !p.Basis.Valued() {
			return nil, false
		}
		times = append(times, time)
	}
	return times, p.Basis.Valued() || len(ours.GetPayments()) == len(theirs.GetPayments())
}

func sameStage(a, b *pb.Stage) bool {
	sameIDs := func(a, b []string) bool {
		return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
	}
	return sameIDs(a.GetPackages(), b.GetPackages()) && sameIDs(a.GetActivities(), b.GetActivities())
}

// trigger tells one payment from a plan's others, whenever it falls due.
type trigger struct {
	event  string
	number int32
}

func (p *Plan) triggerOf(plan *pb.Plan, k int) trigger {
	payment := plan.GetPayments()[k]
	switch {
	case k == len(plan.GetPayments())-1:
		return trigger{number: math.MaxInt32}
	case p.Basis.Valued():
		return trigger{number: payment.GetTime()}
	case p.Basis.Trigger == basis.AtNamedWork:
		return trigger{number: payment.GetStage()}
	}
	return trigger{event: payment.GetEvent()}
}
