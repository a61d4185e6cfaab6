package network

import (
	"cmp"
	"math"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// This file is the one place that says whether a plan is acceptable. Each shortfall is
// 0 where its rule is kept, and otherwise about a share of the whole project.

// negligible is the sum up to which a payment counts as one of 0.
func (n *Network) negligible() float64 { return 1e-7 * max(n.Price, 1) }

// MeetsFloor reports whether a contractor NPV reaches the floor.
func (n *Network) MeetsFloor(contractor float64) bool { return contractor >= n.Floor-n.Tolerance }

// IsEmpty reports whether a payment of this amount leaves a gap unbroken.
func (n *Network) IsEmpty(amount float64) bool { return amount <= n.negligible() }

// AmountShortfall is how far a payment before the last is below the least payment.
func (n *Network) AmountShortfall(amount float64) float64 {
	if amount >= n.MinPayment-n.Tolerance {
		return 0
	}
	return (n.MinPayment - amount) / max(n.Price, n.MinPayment)
}

// excess is how far a sum is above its limit.
func (n *Network) excess(sum, limit float64) float64 {
	if sum <= limit+n.Tolerance {
		return 0
	}
	return (sum - limit) / max(n.Price, sum)
}

// sizeShortfall judges a payment before the last.
func (n *Network) sizeShortfall(amount float64) float64 {
	return n.AmountShortfall(amount) + n.excess(amount, n.MaxPayment)
}

// FundingShortfall is how far the contractor's peak funding is above the limit.
func (n *Network) FundingShortfall(peak float64) float64 { return n.excess(peak, n.FundingLimit) }

// GapShortfall is how far a wait for a payment is above the longest gap.
func (n *Network) GapShortfall(gap int32) float64 {
	if gap <= n.MaxGap {
		return 0
	}
	return float64(gap-n.MaxGap) / float64(max(1, n.Deadline))
}

// crowding is how far the time between two payments is below the shortest gap.
func (n *Network) crowding(gap int32) float64 {
	if gap >= n.MinGap || n.MinGap == 0 {
		return 0
	}
	return (float64(n.MinGap) - float64(gap)) / float64(max(n.MinGap, n.Deadline))
}

// breach is one payment's miss of one rule.
type breach struct {
	rule                     pb.Rule
	payment                  int
	limit, actual, shortfall float64
}

// judgePayments reports each breach of the rules on size and spacing. The payments
// are in time order, the last included.
func (n *Network) judgePayments(payments []Payment, report func(breach)) (longestGap int32) {
	check := func(b breach) {
		if b.shortfall > 0 {
			report(b)
		}
	}
	paidAt, paidBefore := int32(0), false
	for k, p := range payments {
		if k == len(payments)-1 {
			check(breach{pb.Rule_RULE_MAX_FINAL_PAYMENT, k, n.MaxFinalPayment, p.Amount, n.excess(p.Amount, n.MaxFinalPayment)})
		} else {
			check(breach{pb.Rule_RULE_MIN_PAYMENT, k, n.MinPayment, p.Amount, n.AmountShortfall(p.Amount)})
			check(breach{pb.Rule_RULE_MAX_PAYMENT, k, n.MaxPayment, p.Amount, n.excess(p.Amount, n.MaxPayment)})
			if n.IsEmpty(p.Amount) {
				continue
			}
		}
		gap := p.Time - paidAt
		longestGap = max(longestGap, gap)
		check(breach{pb.Rule_RULE_MAX_PAYMENT_GAP, k, float64(n.MaxGap), float64(gap), n.GapShortfall(gap)})
		if paidBefore {
			check(breach{pb.Rule_RULE_MIN_PAYMENT_GAP, k, float64(n.MinGap), float64(gap), n.crowding(gap)})
		}
		paidAt, paidBefore = p.Time, true
	}
	return longestGap
}

// PaymentShortfall is how far payments miss the rules on size and spacing. They are
// in time order, the last included.
func (n *Network) PaymentShortfall(payments []Payment) float64 {
	shortfall := 0.0
	n.judgePayments(payments, func(b breach) { shortfall += b.shortfall })
	return shortfall
}

// Miss is a rule that a plan does not meet, with its worst case.
type Miss struct {
	Rule          pb.Rule
	Limit, Actual float64
	// Payments are those at fault, by their place in the ledger. For a gap it is the later one.
	Payments []int32
}

// Judgement is how a ledger stands against the rules.
type Judgement struct {
	LongestGap int32
	// Misses has each rule that is missed, the floor included, in the order of their numbers.
	Misses []Miss
	// Shortfall adds up every miss but the floor's, for a search to steer by.
	Shortfall float64
}

// Judge holds a ledger against the floor and the rules.
func (l *Ledger) Judge() Judgement {
	n := l.net
	var j Judgement
	if !n.MeetsFloor(l.Contractor) {
		j.Misses = append(j.Misses, Miss{Rule: pb.Rule_RULE_CONTRACTOR_FLOOR, Limit: n.Floor, Actual: l.Contractor})
	}
	j.LongestGap = n.judgePayments(l.Payments, j.add)
	if shortfall := n.FundingShortfall(l.PeakFunding); shortfall > 0 {
		j.Shortfall += shortfall
		j.Misses = append(j.Misses, Miss{Rule: pb.Rule_RULE_FUNDING_LIMIT, Limit: n.FundingLimit, Actual: l.PeakFunding})
	}
	slices.SortFunc(j.Misses, func(a, b Miss) int { return cmp.Compare(a.Rule, b.Rule) })
	return j
}

func (j *Judgement) add(b breach) {
	j.Shortfall += b.shortfall
	i := slices.IndexFunc(j.Misses, func(m Miss) bool { return m.Rule == b.rule })
	if i < 0 {
		i = len(j.Misses)
		j.Misses = append(j.Misses, Miss{Rule: b.rule, Limit: b.limit, Actual: b.actual})
	}
	miss := &j.Misses[i]
	miss.Payments = append(miss.Payments, int32(b.payment))
	if math.Abs(b.actual-b.limit) > math.Abs(miss.Actual-b.limit) {
		miss.Actual = b.actual
	}
}

// Accepts reports whether a plan meets the floor and passes the rules.
func (n *Network) Accepts(plan *Plan) bool {
	return plan.Shortfall == 0 && n.MeetsFloor(plan.Contractor)
}

// Distance orders the plans that are not acceptable by how far they are from it.
func (n *Network) Distance(plan *Plan) float64 {
	return plan.Shortfall + max(0, n.Floor-plan.Contractor)/max(n.Price, n.Tolerance)
}

// RulesOutOfReach reports whether arithmetic alone shows that no choice of the client
// passes the rules.
func (n *Network) RulesOutOfReach(earliestFinish int32) bool {
	return n.Basis.Chosen() && (n.sizesOutOfReach() || n.gapsOutOfReach(earliestFinish))
}

// sizesOutOfReach compares what the payments before the last must come to with what
// they can. They must reach the least payments, and must leave no more than the last
// payment may be, even when the greatest damages come off it.
func (n *Network) sizesOutOfReach() bool {
	least, most := 0.0, 0.0
	if interim := float64(n.Payments - 1); interim > 0 {
		least = interim * (n.MinPayment - n.Tolerance)
		most = min(n.Progress, interim*(n.MaxPayment+n.Tolerance))
	}
	tooMuchLeft := n.LastAmount(most, n.Deadline) > n.MaxFinalPayment+2*n.Tolerance
	return least > most+n.Tolerance || tooMuchLeft
}

// gapsOutOfReach compares the gaps, end to end, with the project's length. The shortest
// gap says nothing where payments may be empty, as those do not count.
func (n *Network) gapsOutOfReach(earliestFinish int32) bool {
	payments := int64(n.Payments)
	if payments*int64(n.MaxGap) < int64(earliestFinish) {
		return true
	}
	if payments == 1 || n.IsEmpty(n.MinPayment-n.Tolerance) {
		return false
	}
	return n.MinGap > n.MaxGap || (payments-1)*int64(n.MinGap) > int64(n.Deadline)
}
