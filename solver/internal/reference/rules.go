package reference

import (
	"math"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func (a *account) interim() []flow { return a.due[:len(a.due)-1] }

// leastPayment is infinite where the last payment is the only one.
func (a *account) leastPayment() float64 {
	least := math.Inf(1)
	for _, payment := range a.interim() {
		least = min(least, payment.amount)
	}
	return least
}

// largestPayment is 0 where the last payment is the only one.
func (a *account) largestPayment() (largest float64) {
	for _, payment := range a.interim() {
		largest = max(largest, payment.amount)
	}
	return largest
}

func (a *account) lastPayment() float64 { return a.due[len(a.due)-1].amount }

// waits lists the time up to each payment that counts, from the one before or from 0.
func (a *account) waits() (waits []int) {
	since := 0
	for k, payment := range a.due {
		if payment.amount > 1e-7*max(a.price, 1) || k == len(a.due)-1 {
			waits = append(waits, payment.time-since)
			since = payment.time
		}
	}
	return waits
}

func (a *account) longestGap() int { return slices.Max(a.waits()) }

// shortestGap is math.MaxInt32 where only one payment counts.
func (a *account) shortestGap() int { return slices.Min(append(a.waits()[1:], math.MaxInt32)) }

// needs is what the contractor spends less what it receives, at each time.
func (a *account) needs() []float64 {
	needs := make([]float64, slices.MaxFunc(a.received, inTimeOrder).time+1)
	copy(needs, a.spent)
	for _, f := range a.received {
		needs[f.time] -= f.amount
	}
	return needs
}

func (a *account) peakFunding() float64 {
	sum, peak := 0.0, 0.0
	for _, need := range a.needs() {
		sum += need
		peak = max(peak, sum)
	}
	return peak
}

type miss struct {
	rule          pb.Rule
	limit, actual float64
}

// misses lists the floor and the rules that are missed by more than the slack.
func (a *account) misses(slack float64) (misses []miss) {
	t := a.terms
	if t.ContractorFloor != nil && a.contractor < t.GetContractorFloor()-slack {
		misses = append(misses, miss{pb.Rule_RULE_CONTRACTOR_FLOOR, t.GetContractorFloor(), a.contractor})
	}
	if t.MinPayment != nil && a.leastPayment() < t.GetMinPayment()-slack {
		misses = append(misses, miss{pb.Rule_RULE_MIN_PAYMENT, t.GetMinPayment(), a.leastPayment()})
	}
	if t.MaxPaymentGap != nil && a.longestGap() > int(t.GetMaxPaymentGap()) {
		misses = append(misses, miss{pb.Rule_RULE_MAX_PAYMENT_GAP, float64(t.GetMaxPaymentGap()), float64(a.longestGap())})
	}
	if t.FundingLimit != nil && a.peakFunding() > t.GetFundingLimit()+slack {
		misses = append(misses, miss{pb.Rule_RULE_FUNDING_LIMIT, t.GetFundingLimit(), a.peakFunding()})
	}
	if t.MinPaymentGap != nil && a.shortestGap() < int(t.GetMinPaymentGap()) {
		misses = append(misses, miss{pb.Rule_RULE_MIN_PAYMENT_GAP, float64(t.GetMinPaymentGap()), float64(a.shortestGap())})
	}
	if t.MaxPayment != nil && a.largestPayment() > t.GetMaxPayment()+slack {
		misses = append(misses, miss{pb.Rule_RULE_MAX_PAYMENT, t.GetMaxPayment(), a.largestPayment()})
	}
	if t.MaxFinalPayment != nil && a.lastPayment() > t.GetMaxFinalPayment()+slack {
		misses = append(misses, miss{pb.Rule_RULE_MAX_FINAL_PAYMENT, t.GetMaxFinalPayment(), a.lastPayment()})
	}
	return misses
}
