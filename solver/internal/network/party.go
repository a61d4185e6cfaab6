package network

import (
	"cmp"
	"math"
	"slices"

	"github.com/paysched/paysched/internal/basis"
)

// Party holds the terms as one side discounts them. With P the present value of the
// progress payments at a party's own rate, the NPVs of a plan that ends at T are
//
//	client:     AtFinish[T] − P
//	contractor: AtFinish[T] + P − Σ activities' present costs
//
// Only the costs and P are a sum of one sign times Discount. AtFinish may rise or
// fall with T.
type Party struct {
	Rate float64
	// Discount[t] is exp(-Rate·t), for t up to the deadline.
	Discount []float64
	// Delayed is what a sum of 1 is worth when it falls due, and PerValue the same
	// for an earned value of 1.
	Delayed, PerValue float64
	// AtFinish holds all that follows from the finish time alone: the return, the
	// advance, retention, damages, bonus and overhead.
	AtFinish []float64
	// With valuations, valued[t] is the present value of an earned value of 1 at time
	// t, and accrued[t] the sum of those from time 1 to t.
	valued, accrued []float64
}

// DiscountAt is the discount factor at any time, also outside the horizon.
func (p *Party) DiscountAt(t int64) float64 {
	if t >= 0 && t < int64(len(p.Discount)) {
		return p.Discount[t]
	}
	return math.Exp(-p.Rate * float64(t))
}

// Valuation is what the valuations make of an earned value of 1 that ends at a
// time. It accrues over the given periods before that, which are 0 unless work is
// measured.
func (p *Party) Valuation(finish, periods int32) float64 {
	if periods == 0 {
		return p.valued[finish]
	}
	return (p.accrued[finish] - p.accrued[finish-periods]) / float64(periods)
}

// ClientUnpaid is the client's NPV if all progress payments fall due at the finish. Without
// valuations none falls due later, so no plan with that finish gives it more.
func (n *Network) ClientUnpaid(finish int32) float64 {
	return n.Client.AtFinish[finish] - n.Client.Delayed*n.Progress*n.Client.Discount[finish]
}

// Accrual is the number of periods over which a mode earns its activity's value.
func (n *Network) Accrual(mode Mode) int32 {
	if n.Basis.Amount == basis.ByMeasuredWork {
		return mode.Duration
	}
	return 0
}

// compile works out the coefficients that the searches read.
func (n *Network) compile(clientRate, contractorRate float64) {
	n.Client, n.Contractor = n.newParty(clientRate), n.newParty(contractorRate)
	costs := n.compileParties()
	for _, a := range n.Activities {
		for q := range a.Modes {
			n.compileMode(&a.Modes[q])
		}
		costs += slices.MaxFunc(a.Modes, func(a, b Mode) int { return cmp.Compare(a.Cost, b.Cost) }).Cost
	}
	damages, _ := n.Settlement(n.Deadline)
	_, bonus := n.Settlement(0)
	// The model's tolerance is 1e-9 of the price. The other terms matter only
	// when the price is tiny, and keep the tolerance above rounding error.
	n.Tolerance = max(1e-9*n.Price, 1e-11*costs, 1e-13*max(n.Return, damages, bonus), 1e-200)
}

func (n *Network) newParty(rate float64) Party {
	p := Party{Rate: rate, Discount: make([]float64, n.Deadline+1)}
	for t := range p.Discount {
		p.Discount[t] = math.Exp(-rate * float64(t))
	}
	p.Delayed = p.DiscountAt(int64(n.Delay))
	p.PerValue = p.Delayed * n.ProgressRatio()
	return p
}

// compileParties works out what depends on the basis, in tables of its own. It returns
// the present cost of the overhead up to the deadline.
func (n *Network) compileParties() (overhead float64) {
	n.Progress = n.ProgressRatio() * n.Price
	if n.Basis.Amount == basis.AsDrafted {
		n.Progress = n.drafted()
	}
	n.compileReceipts(&n.Client)
	n.compileReceipts(&n.Contractor)
	for t, received := range n.Client.AtFinish {
		n.Client.AtFinish[t] = n.Return*n.Client.Discount[t] - received
		if t > 0 {
			overhead += n.Overhead * n.Contractor.Discount[t]
		}
		n.Contractor.AtFinish[t] -= overhead
	}
	return overhead
}

// compileReceipts leaves in AtFinish only what the contractor receives.
func (n *Network) compileReceipts(p *Party) {
	p.AtFinish = make([]float64, n.Deadline+1)
	p.valued = nil
	p.accrued = nil
	rest := max(0, n.Price-n.Advance()-n.Progress-n.LateRetention()) + n.LateRetention()*p.DiscountAt(int64(n.DefectsPeriod))
	accrued := 0.0
	for t := range n.Deadline + 1 {
		due := p.DiscountAt(int64(n.lastDue(t)))
		damages, bonus := n.Settlement(t)
		p.AtFinish[t] = n.Advance() + p.Delayed*due*(rest-damages+bonus)
		if n.Basis.Valued() {
			accrued += p.PerValue * due
			p.valued = append(p.valued, p.PerValue*due)
			p.accrued = append(p.accrued, accrued)
		}
	}
}

func (n *Network) compileMode(m *Mode) {
	rate, periods := n.Contractor.Rate, float64(m.Duration)
	switch {
	case !n.SpreadCosts:
		m.AtStart, m.AtEnd = m.Cost*n.StartShare, m.Cost*(1-n.StartShare)
	case rate == 0 || periods == 0:
		m.AtStart = m.Cost
	default: // the mean of the discount factors from 1 to the duration
		m.AtStart = m.Cost * -math.Expm1(-rate*periods) / (math.Expm1(rate) * periods)
	}
}

// PresentCost is what a feasible schedule's activities cost the contractor.
func (n *Network) PresentCost(s Schedule) float64 {
	discount, total := n.Contractor.Discount, 0.0
	for i := range n.Activities {
		a := &n.Activities[i]
		mode := &a.Modes[s.Modes[i]]
		total += mode.AtStart*discount[s.Times[a.Tail]] + mode.AtEnd*discount[s.Times[a.Head]]
	}
	return total
}
