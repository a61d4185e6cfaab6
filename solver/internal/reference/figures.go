package reference

import (
	"errors"
	"fmt"
	"math"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func (p *project) roundoff() float64 { return 1e-8 * max(p.price, 1) }

func (p *project) checkAmount(what string, reported, actual float64) error {
	if math.Abs(reported-actual) <= p.roundoff() {
		return nil
	}
	return fmt.Errorf("%s is %v, but is reported as %v", what, actual, reported)
}

func checkTime(what string, reported int32, actual int) error {
	if int(reported) == actual {
		return nil
	}
	return fmt.Errorf("%s is %d, but is reported as %d", what, actual, reported)
}

// checkPayments allows any order among the payments of one time.
func (a *account) checkPayments(plan *pb.Plan) error {
	payments := plan.GetPayments()
	if len(payments) != len(a.due) {
		return fmt.Errorf("the plan has %d payments, not %d", len(payments), len(a.due))
	}
	var faults []error
	left := slices.Clone(a.due)
	paid := 0.0
	delay := int(a.terms.GetPaymentDelay())
	for k, payment := range payments {
		what := fmt.Sprintf("payment %d", k+1)
		same := slices.IndexFunc(left, func(f flow) bool {
			return f.time == a.due[k].time && math.Abs(f.amount-payment.GetAmount()) <= a.roundoff()
		})
		if same < 0 {
			return fmt.Errorf("%s of %v is not among those due, %v", what, payment.GetAmount(), a.due)
		}
		due := left[same]
		left = slices.Delete(left, same, same+1)
		paid += due.amount
		faults = append(faults, a.checkPayment(what, payment, due, delay))
		if k == len(payments)-1 {
			faults = append(faults, a.checkAmount("the last payment", payment.GetAmount(), a.due[k].amount))
			break
		}
		faults = append(faults, a.checkAmount("what is paid ahead at "+what, payment.GetPaidAhead(), max(0, paid-a.earnedBy(due.time))))
		if ClientChooses(a.terms) {
			reached := a.reached(a.index[payment.GetEvent()])
			faults = append(faults, checkTime("the time of the event of "+what, payment.GetTime(), reached.time),
				a.checkAmount("the sum up to "+what, paid, (a.terms.GetPaymentRatio()-a.terms.GetAdvanceRatio())*reached.amount))
		}
	}
	held, advance := a.received[len(a.due)], a.received[len(a.due)+1]
	held.time -= delay
	if held.amount > 0 || plan.GetLateRetention() != nil {
		faults = append(faults, a.checkPayment("the late retention", plan.GetLateRetention(), held, delay))
	}
	return errors.Join(append(faults, a.checkPayment("the advance", plan.GetAdvance(), advance, 0))...)
}

// checkStages ties each payment on named work to its own stage or milestone.
func (a *account) checkStages(plan *pb.Plan) error {
	var faults []error
	titles := map[string]bool{}
	for k, named := range plan.GetStages() {
		faults = append(faults, a.checkAmount(fmt.Sprint("stage ", k+1), named.GetAmount(), a.namedPayment(a.named, k).amount))
		if named.GetName() == "" || titles[named.GetName()] {
			faults = append(faults, fmt.Errorf("stage %d has no title of its own: %q", k+1, named.GetName()))
		}
		titles[named.GetName()] = true
	}
	for k, payment := range plan.GetPayments() {
		if payment.Stage == nil {
			continue
		}
		if int(payment.GetStage()) >= len(a.named) {
			return fmt.Errorf("payment %d is of a stage that does not exist", k+1)
		}
		due := a.namedPayment(a.named, int(payment.GetStage()))
		faults = append(faults, a.checkPayment(fmt.Sprint("the stage of payment ", k+1), payment, due, int(a.terms.GetPaymentDelay())))
	}
	return errors.Join(faults...)
}

func (a *account) checkPayment(what string, payment *pb.Payment, due flow, delay int) error {
	arrival := flow{due.time + delay, due.amount}
	return errors.Join(
		a.checkAmount(what, payment.GetAmount(), due.amount),
		checkTime("the time of "+what, payment.GetTime(), due.time),
		checkTime("the arrival of "+what, payment.GetArrivalTime(), arrival.time),
		a.checkAmount("the client's present value of "+what, payment.GetClientPresentValue(), arrival.worth(a.clientRate())),
		a.checkAmount("the contractor's present value of "+what, payment.GetContractorPresentValue(), arrival.worth(a.contractorRate())),
	)
}

func (a *account) checkFigures(plan *pb.Plan) error {
	return errors.Join(
		a.checkAmount("the client's NPV", plan.GetClientNpv(), a.client),
		a.checkAmount("the contractor's NPV", plan.GetContractorNpv(), a.contractor),
		a.checkAmount("the sum of damages", plan.GetDamages(), a.damages),
		a.checkAmount("the bonus", plan.GetBonus(), a.bonus),
		a.checkAmount("the peak funding", plan.GetPeakFunding(), a.peakFunding()),
		checkTime("the finish", plan.GetFinish(), a.finish),
		checkTime("the longest gap", plan.GetLongestGap(), a.longestGap()),
	)
}

// checkMisses lets a plan list a miss of no more than roundoff, or leave it out.
func (a *account) checkMisses(plan *pb.Plan) error {
	unlisted, possible := a.misses(a.roundoff()), a.misses(0)
	for _, listed := range plan.GetRuleMisses() {
		same := func(m miss) bool {
			return m.rule == listed.GetRule() && m.limit == listed.GetLimit() && math.Abs(m.actual-listed.GetActual()) <= a.roundoff()
		}
		if !slices.ContainsFunc(possible, same) {
			return fmt.Errorf("the plan lists %v, but misses %v", listed, possible)
		}
		unlisted = slices.DeleteFunc(unlisted, same)
	}
	if len(unlisted) > 0 {
		return fmt.Errorf("the plan misses %v, and does not say so", unlisted[0].rule)
	}
	return nil
}

// CheckEvaluation is CheckResponse for an evaluation's plan, totals and cash flow.
func CheckEvaluation(instance *pb.Instance, e *pb.Evaluation) error {
	if err := CheckResponse(instance, e.GetPlan()); err != nil {
		return err
	}
	a, _ := newProject(instance).read(e.GetPlan())
	gain, cost := flow{a.finish, a.terms.GetClientReturn()}, 0.0
	for _, amount := range a.spent {
		cost += amount
	}
	return errors.Join(
		a.checkAmount("the client's NPV", e.GetClientNpv(), a.client),
		a.checkAmount("the contractor's NPV", e.GetContractorNpv(), a.contractor),
		a.checkAmount("the peak funding", e.GetPeakFunding(), a.peakFunding()),
		a.checkAmount("the price", e.GetContractPrice(), a.price),
		a.checkAmount("the total cost", e.GetTotalCost(), cost),
		a.checkAmount("the present cost", e.GetPresentCost(), a.presentCost),
		a.checkAmount("the present return", e.GetPresentReturn(), gain.worth(a.clientRate())),
		a.checkCashFlow(e.GetCashFlow()),
	)
}

func (a *account) checkCashFlow(entries []*pb.CashFlow) error {
	var (
		faults                                               []error
		contractor, client, presentContractor, presentClient float64
	)
	for time, need := range a.needs() {
		cost, gain := 0.0, 0.0
		if time <= a.finish {
			cost = a.spent[time]
		}
		if time == a.finish {
			gain = a.terms.GetClientReturn()
		}
		payment := cost - need
		contractor -= need
		client += gain - payment
		presentContractor -= flow{time, need}.worth(a.contractorRate())
		presentClient += flow{time, gain - payment}.worth(a.clientRate())

		// A time without an entry is one at which nothing moves.
		entry := &pb.CashFlow{ContractorBalance: contractor, ClientBalance: client, ContractorPresentBalance: presentContractor, ClientPresentBalance: presentClient}
		if len(entries) > 0 && int(entries[0].GetTime()) == time {
			entry, entries = entries[0], entries[1:]
		}
		at := fmt.Sprint(" at ", time)
		faults = append(faults,
			a.checkAmount("the cost"+at, entry.GetCost(), cost),
			a.checkAmount("the payment"+at, entry.GetPayment(), payment),
			a.checkAmount("the return"+at, entry.GetClientReturn(), gain),
			a.checkAmount("the contractor's balance"+at, entry.GetContractorBalance(), contractor),
			a.checkAmount("the client's balance"+at, entry.GetClientBalance(), client),
			a.checkAmount("the contractor's present balance"+at, entry.GetContractorPresentBalance(), presentContractor),
			a.checkAmount("the client's present balance"+at, entry.GetClientPresentBalance(), presentClient))
	}
	if len(entries) > 0 {
		return fmt.Errorf("the cash flow's entry at %d is out of place", entries[0].GetTime())
	}
	return errors.Join(faults...)
}
