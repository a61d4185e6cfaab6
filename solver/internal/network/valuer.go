package network

import (
	"math"
	"slices"
)

// Valuer finds the NPVs of feasible schedules under one payment set, quickly and
// without allocating. It serves one goroutine.
type Valuer struct {
	net   *Network
	Set   Set
	Gates []Gate
	due   []int32
}

// NewValuer returns a valuer that has no set yet.
func (n *Network) NewValuer() *Valuer { return &Valuer{net: n} }

// Use changes the payment set.
func (v *Valuer) Use(set Set) { v.Set, v.Gates = set, v.net.Gates(set, v.Gates) }

// NPVs returns the client's and the contractor's.
func (v *Valuer) NPVs(s Schedule) (client, contractor float64) {
	n := v.net
	paid, received := v.progress(s)
	return n.Client.AtFinish[s.Finish()] - paid, n.Contractor.AtFinish[s.Finish()] + received - n.PresentCost(s)
}

// Worth is NPVs with the shortfall against the rules.
func (v *Valuer) Worth(s Schedule) Worth {
	n := v.net
	var w Worth
	w.Client, w.Contractor = v.NPVs(s)
	switch {
	case !math.IsInf(n.FundingLimit, 1):
		w.Shortfall = n.NewLedger(v.Set, s).Judge().Shortfall
	case n.HasRules: // the other rules need no flows
		w.Shortfall = n.PaymentShortfall(n.payments(v.Set, v.Gates, s))
	}
	return w
}

// progress is the present value of the progress payments to each party.
func (v *Valuer) progress(s Schedule) (paid, received float64) {
	n := v.net
	ours := &v.net.Client
	theirs := &v.net.Contractor
	switch {
	case n.Basis.Valued():
		for i := range n.Activities {
			a := &n.Activities[i]
			finish, periods := s.Times[a.Head], n.Accrual(a.Modes[s.Modes[i]])
			paid += a.Value * ours.Valuation(finish, periods)
			received += a.Value * theirs.Valuation(finish, periods)
		}
		return paid, received
	case n.Basis.Fixed():
		v.due = n.DueTimes(v.Gates, s.Times, v.due)
		for k, t := range v.due {
			paid += v.Gates[k].Amount * ours.Discount[t]
			received += v.Gates[k].Amount * theirs.Discount[t]
		}
		rest := n.AfterGates(v.Gates)
		return ours.Delayed * (paid + rest*ours.Discount[s.Finish()]), theirs.Delayed * (received + rest*theirs.Discount[s.Finish()])
	}
	v.due = v.due[:0]
	for _, event := range v.Set {
		v.due = append(v.due, s.Times[event])
	}
	slices.Sort(v.due)
	v.due = append(v.due, s.Finish())
	for event, value := range n.Value {
		if value > 0 {
			k, _ := slices.BinarySearch(v.due, s.Times[event])
			paid += value * ours.Discount[v.due[k]]
			received += value * theirs.Discount[v.due[k]]
		}
	}
	return ours.PerValue * paid, theirs.PerValue * received
}

// AfterGates is the part of Progress that gates leave to the last payment.
func (n *Network) AfterGates(gates []Gate) float64 {
	rest := n.Progress
	for _, gate := range gates {
		rest -= gate.Amount
	}
	return max(0, rest)
}
