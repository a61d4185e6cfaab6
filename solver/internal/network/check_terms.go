package network

import (
	"fmt"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	catalogue "github.com/paysched/paysched/internal/terms"
)

// checkTerms checks what needs no network.
func checkTerms(terms *pb.Terms, faults *Violations) {
	if terms == nil {
		faults.Addf("terms", "the instance has no terms")
		return
	}
	way, known := basis.Find(terms.Basis)
	if !known {
		faults.Addf("terms.basis", "there is no payment basis %d", terms.Basis)
	}
	if k := terms.Payments; way.Chosen() && (k < 1 || k > maxPayments) {
		faults.Addf("terms.payments", "the number of payments must be from 1 to %d, not %d", maxPayments, k)
	}
	catalogue.CheckStored(terms, func(field, fault string) { faults.Addf("terms."+field, "%s", fault) })
	checkRate("terms.discount_rate", "the discount rate", terms.DiscountRate, terms, faults)
	if terms.ContractorDiscountRate != nil {
		checkRate("terms.contractor_discount_rate", "the contractor's discount rate", contractorRate(terms), terms, faults)
	}
	checkAgreement(terms, faults)
	checkValuations(terms, way, faults)
	if way.Amount != basis.AsDrafted && len(terms.Milestones) > 0 {
		faults.Addf("terms.milestones", "milestones are given, but the basis is not PAYMENT_BASIS_MILESTONES")
	}
}

func checkRate(field, name string, rate float64, terms *pb.Terms, faults *Violations) {
	span, periods := "deadline", terms.Deadline
	if terms.PaymentDelay > periods {
		span, periods = "payment delay", terms.PaymentDelay
	}
	if !isAmount(rate) {
		faults.Addf(field, "%s %s", name, amountFault(rate))
	} else if product := rate * float64(periods); product > maxRateByDeadline {
		faults.Addf(field, "rate × %s is %.6g, above the limit of %d; the rate is per period, not per year", span, product, maxRateByDeadline)
	}
}

// checkAgreement finds terms that contradict each other.
func checkAgreement(terms *pb.Terms, faults *Violations) {
	if isShare(terms.AdvanceRatio) && isShare(terms.PaymentRatio) && terms.AdvanceRatio > terms.PaymentRatio {
		faults.Addf("terms.advance_ratio", "an advance of %v of the price cannot be recovered from payments of %v of earned value; it must not exceed the payment ratio",
			terms.AdvanceRatio, terms.PaymentRatio)
	}
	if terms.TargetFinish == nil && (terms.DamagesPerPeriod > 0 || terms.BonusPerPeriod > 0) {
		faults.Addf("terms.target_finish", "damages and a bonus are counted from a target finish, but none is given")
	}
	if hasRules(terms) && contractorRate(terms) == 0 {
		field := "terms.discount_rate"
		if terms.ContractorDiscountRate != nil {
			field = "terms.contractor_discount_rate"
		}
		faults.Addf(field, "rules on the size and spacing of payments, and a funding limit, need a contractor's rate above 0; at 0 it does not care when it works, so there is no one response to judge")
	}
}

func checkValuations(terms *pb.Terms, way basis.Basis, faults *Violations) {
	const field = "terms.valuation_times"
	switch times := terms.ValuationTimes; {
	case !way.Valued():
		if len(times) > 0 {
			faults.Addf(field, "valuation times are given, but the basis is neither completed nor measured work")
		}
	case len(times) == 0 || len(times) > maxValuations:
		faults.Addf(field, "this basis needs from 1 to %d valuation times, not %d", maxValuations, len(times))
	case times[len(times)-1] < terms.Deadline:
		faults.Addf(field, "the last valuation is at %d, before the deadline of %d, so late work would never be paid", times[len(times)-1], terms.Deadline)
	default:
		for i, t := range times {
			if t < 0 || t > maxPeriods {
				faults.Addf(fmt.Sprintf("%s[%d]", field, i), "a valuation time must be from 0 to %d, not %d", maxPeriods, t)
			} else if i > 0 && t <= times[i-1] {
				faults.Addf(fmt.Sprintf("%s[%d]", field, i), "valuation times must rise, but %d follows %d", t, times[i-1])
			}
		}
	}
}

// checkFit checks the terms against the network's form, events and price.
func (n *Network) checkFit(terms *pb.Terms, faults *Violations) {
	if !n.Rigid && terms.GetSpreadCosts() {
		faults.Addf("terms.spread_costs", "costs can be spread in precedence form only; in arrow form an activity floats between its events")
	}
	if !n.Rigid && basis.Of(terms).Amount == basis.ByMeasuredWork {
		faults.Addf("terms.basis", "work under way can be measured in precedence form only; in arrow form use completed work")
	}
	if k, most := int(terms.GetPayments()), len(n.Payable)+1; basis.Of(terms).Choice == basis.ChoosesEvents && k > most && len(n.Events) > 0 {
		faults.Addf("terms.payments", "%d payments need %d payable events, but there are only %d, the end event included", k, k, most)
	}
	n.checkMilestones(terms, faults)
}
