package network

import (
	"cmp"
	"slices"
	"sort"
)

// Plan is a payment set with a schedule and what both are worth.
type Plan struct {
	Set        Set      `json:"set"`
	Schedule   Schedule `json:"schedule"`
	Client     float64  `json:"client"`
	Contractor float64  `json:"contractor"`
	// Proven says that Schedule is the contractor's best response to Set.
	Proven bool `json:"proven"`
	// Bound, if Bounded, is a contractor NPV that no response to Set exceeds.
	Bound   float64 `json:"bound"`
	Bounded bool    `json:"bounded"`
}

// Payment is an amount, not discounted, paid at an event.
type Payment struct {
	Event, Time int32
	Amount      float64
}

// NewPlan values a schedule under a payment set. It keeps both without copying.
func (n *Network) NewPlan(set Set, schedule Schedule) Plan {
	received := n.PresentPayments(set, schedule.Times)
	return Plan{
		Set:        set,
		Schedule:   schedule,
		Client:     n.Return*n.DiscountAt(schedule.Finish()) - received,
		Contractor: received - n.PresentCost(schedule),
	}
}

// PresentCost is the discounted cost of a schedule.
func (n *Network) PresentCost(s Schedule) float64 {
	total := 0.0
	for i := range n.Activities {
		a := &n.Activities[i]
		discount := n.StartShare*n.DiscountAt(s.Times[a.Tail]) + (1-n.StartShare)*n.DiscountAt(s.Times[a.Head])
		total += a.Modes[s.Modes[i]].Cost * discount
	}
	return total
}

// PresentPayments is the discounted sum of the payments.
func (n *Network) PresentPayments(set Set, times []int32) float64 {
	total := 0.0
	for _, p := range n.PaymentsFor(set, times) {
		total += p.Amount * n.DiscountAt(p.Time)
	}
	return total
}

// PaymentsFor lists the payments in time order, the end event's last.
func (n *Network) PaymentsFor(set Set, times []int32) []Payment {
	payments := make([]Payment, len(set), len(set)+1)
	for i, event := range set {
		payments[i] = Payment{Event: event, Time: times[event]}
	}
	slices.SortStableFunc(payments, func(a, b Payment) int { return cmp.Compare(a.Time, b.Time) })

	paid := 0.0
	for event, value := range n.Value {
		if value == 0 {
			continue
		}
		t := times[event]
		if k := sort.Search(len(payments), func(k int) bool { return payments[k].Time >= t }); k < len(payments) {
			payments[k].Amount += n.Ratio * value
			paid += n.Ratio * value
		}
	}
	return append(payments, Payment{Event: n.End(), Time: times[n.End()], Amount: max(0, n.Price-paid)})
}
