package wording

import (
	"fmt"
	"math"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
)

// halfCent is the least sum that shows.
const halfCent = 0.005

// advice has a line for each thing in a plan that would keep a party from signing,
// and that no rule of the terms has judged.
func (p Project) advice(plan *pb.Plan) []string {
	if len(plan.GetPayments()) == 0 {
		return nil
	}
	lines := []string{p.emptyPayments(plan), p.longGap(plan), p.loss(plan), p.heavyFunding(plan), p.PaidAhead(plan)}
	return slices.DeleteFunc(lines, func(line string) bool { return line == "" })
}

func (p Project) emptyPayments(plan *pb.Plan) string {
	terms := p.instance.GetTerms()
	payments := plan.GetPayments()
	empty := 0
	for _, payment := range payments[:len(payments)-1] {
		if payment.GetAmount() < halfCent {
			empty++
		}
	}
	if empty == 0 || terms.MinPayment != nil || !basis.Of(terms).Chosen() {
		return ""
	}
	verb := "are"
	if empty == 1 {
		verb = "is"
	}
	return fmt.Sprintf("%d of the %d payments %s empty; %s.", empty, len(payments), verb, p.remedy("--min-payment"))
}

// longGap takes a gap for very long when it is more than twice an even one, or more
// than three quarters of a project that has several payments.
func (p Project) longGap(plan *pb.Plan) string {
	terms, payments := p.instance.GetTerms(), plan.GetPayments()
	gap := int64(plan.GetLongestGap())
	length := int64(payments[len(payments)-1].GetTime())
	n := int64(len(payments))
	if terms.MaxPaymentGap != nil || n == 1 || gap <= 2*((length+n-1)/n) && 4*gap <= 3*length {
		return ""
	}
	return fmt.Sprintf("The contractor goes unpaid for %s; %s.", p.Length(plan.GetLongestGap()), p.remedy("--max-gap"))
}

func (p Project) loss(plan *pb.Plan) string {
	terms := p.instance.GetTerms()
	if plan.GetContractorNpv() > -halfCent || terms.ContractorFloor != nil || !basis.Of(terms).Chosen() {
		return ""
	}
	return "The contractor's NPV is negative; --floor 0 prevents that."
}

// heavyFunding is for named stages, which the client's best plan puts off as far as the rules let it.
func (p Project) heavyFunding(plan *pb.Plan) string {
	const mostShare = 0.5
	if len(plan.GetStages()) == 0 || p.instance.GetTerms().FundingLimit != nil || plan.GetPeakFunding() <= mostShare*p.price {
		return ""
	}
	return fmt.Sprintf("The contractor must fund up to %s of the price, and will add that to its bid; --funding-limit sets a limit, and propose weighs the cost.",
		Percent(math.Round(100*plan.GetPeakFunding()/p.price)/100))
}

func (p Project) remedy(flag string) string {
	terms := p.instance.GetTerms()
	rate := terms.GetDiscountRate()
	if terms.ContractorDiscountRate != nil {
		rate = terms.GetContractorDiscountRate()
	}
	if rate == 0 {
		flag += ", with a contractor's rate above 0,"
	}
	if !basis.Of(terms).Chosen() {
		return flag + " makes a rule of that"
	}
	return flag + " prevents that"
}

// PaidAhead says when and by how much a draft has paid most ahead of the work done.
// It is empty for a plan that never does.
func (p Project) PaidAhead(plan *pb.Plan) string {
	var most *pb.Payment
	for _, payment := range plan.GetPayments() {
		if payment.GetPaidAhead() >= max(halfCent, most.GetPaidAhead()+halfCent) {
			most = payment
		}
	}
	if most == nil {
		return ""
	}
	when := p.Moment(most.GetTime())
	if most.GetName() != "" {
		when += ", with “" + Isolate(most.GetName()) + "”,"
	}
	return fmt.Sprintf("By %s the draft has paid %s ahead of the work done, which weakens the contractor's reason to finish early.", when, p.Sum(most.GetPaidAhead()))
}
