package network

import (
	"cmp"
	"math"
	"slices"

	"github.com/paysched/paysched/internal/basis"
)

// Outline lays out one feasible schedule so that valuing it under a payment set takes
// a step for each payment, not for each event. It is for the bases where the client
// chooses events, and is never changed once built.
type Outline struct {
	Schedule Schedule
	// Offers has one for each event.
	Offers []Offer
	// Unpaid is the schedule's worth with no payment before the end.
	Unpaid Worth

	net *Network
	// spentBy holds the costs up to each time, where there is a funding limit.
	spentBy []float64
}

// Offer is what a payment at an event would come to.
type Offer struct {
	// Time is when it would fall due, and Earned the value that it would cover
	// together with the payments before it.
	Time   int32
	Earned float64
}

// Compare orders offers as their payments would fall.
func (a Offer) Compare(b Offer) int {
	return cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(a.Earned, b.Earned))
}

// Worth is both NPVs, with how far the rules are missed. A miss of the funding limit
// counts at every payment that it precedes, where a ledger counts only the worst.
type Worth struct {
	Client, Contractor, Shortfall float64
}

// Plus adds two worths.
func (w Worth) Plus(other Worth) Worth {
	return Worth{w.Client + other.Client, w.Contractor + other.Contractor, w.Shortfall + other.Shortfall}
}

// NewOutline keeps the schedule without copying it.
func (n *Network) NewOutline(s Schedule) *Outline {
	o, finish := &Outline{net: n, Schedule: s, Offers: n.offers(s.Times)}, s.Finish()
	o.Unpaid.Client = n.ClientUnpaid(finish)
	o.Unpaid.Contractor = n.Contractor.AtFinish[finish] + n.Contractor.Delayed*n.Progress*n.Contractor.Discount[finish] - n.PresentCost(s)
	if math.IsInf(n.FundingLimit, 1) {
		return o
	}
	o.spentBy = make([]float64, finish+1)
	for _, f := range n.NewLedger(nil, s).Flows {
		o.spentBy[min(f.Time, int64(finish))] += f.Cost
	}
	for t := range finish {
		o.spentBy[t+1] += o.spentBy[t]
	}
	return o
}

func (n *Network) offers(times []int32) []Offer {
	offers := make([]Offer, len(times))
	if s := &n.stages; n.Basis.Trigger == basis.AtCut {
		complete := make([]int32, len(s.ends)+1)
		for k, event := range s.ends {
			complete[k+1] = max(complete[k], times[event])
		}
		for event, k := range s.reach {
			offers[event] = Offer{Time: complete[k], Earned: s.value[k]}
		}
		return offers
	}
	earnedBy := make([]float64, times[n.End()]+1)
	for event, value := range n.Value {
		earnedBy[times[event]] += value
	}
	for t := 1; t < len(earnedBy); t++ {
		earnedBy[t] += earnedBy[t-1]
	}
	for event, t := range times {
		offers[event] = Offer{Time: t, Earned: earnedBy[t]}
	}
	return offers
}

// Step is what a payment adds when it comes next after another. The zero Offer stands
// for the start.
func (o *Outline) Step(from, to Offer) Worth {
	n := o.net
	value := to.Earned - from.Earned
	finish := o.Schedule.Finish()
	return Worth{
		Client:     n.Client.PerValue * value * (n.Client.Discount[finish] - n.Client.Discount[to.Time]),
		Contractor: n.Contractor.PerValue * value * (n.Contractor.Discount[to.Time] - n.Contractor.Discount[finish]),
		Shortfall:  n.sizeShortfall(n.ProgressRatio()*value) + o.wait(from, to.Time),
	}
}

// Close is what the last payment adds when it comes next after another.
func (o *Outline) Close(from Offer) Worth {
	n, finish := o.net, o.Schedule.Finish()
	amount := n.LastAmount(n.ProgressRatio()*from.Earned, finish)
	return Worth{Shortfall: n.excess(amount, n.MaxFinalPayment) + o.wait(from, finish)}
}

// wait is the shortfall from one payment until the next falls due.
func (o *Outline) wait(from Offer, until int32) float64 {
	n := o.net
	shortfall := n.GapShortfall(until - from.Time)
	if from.Earned > 0 { // the wait for the first payment is free
		shortfall += n.crowding(until - from.Time)
	}
	if eve := min(until+n.Delay-1, o.Schedule.Finish()); o.spentBy != nil && eve >= 0 {
		shortfall += n.FundingShortfall(o.spentBy[eve] - n.Advance() - n.ProgressRatio()*from.Earned)
	}
	return shortfall
}

// Under is the schedule's worth under a payment set.
func (o *Outline) Under(set Set) Worth {
	offers := make([]Offer, len(set))
	for k, event := range set {
		offers[k] = o.Offers[event]
	}
	slices.SortFunc(offers, Offer.Compare)
	worth, last := o.Unpaid, Offer{}
	for _, offer := range offers {
		if amount := o.net.ProgressRatio() * (offer.Earned - last.Earned); o.net.IsEmpty(amount) {
			worth.Shortfall += o.net.sizeShortfall(amount)
		} else {
			worth, last = worth.Plus(o.Step(last, offer)), offer
		}
	}
	return worth.Plus(o.Close(last))
}
