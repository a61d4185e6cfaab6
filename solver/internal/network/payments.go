package network

import (
	"cmp"
	"slices"
	"sort"

	"github.com/paysched/paysched/internal/basis"
)

// Payment is an amount, not discounted, and when it falls due.
type Payment struct {
	// Event triggers it or cuts its stage. It may be NoEvent.
	Event, Time int32
	Amount      float64
	// Gate is its index among the set's Gates, on a basis that has them.
	Gate int
}

// payments lists all that fall due, in time order.
func (n *Network) payments(set Set, gates []Gate, s Schedule) []Payment {
	payments := n.interimPayments(set, gates, s.Times)
	paid := 0.0
	for _, p := range payments {
		paid += p.Amount
	}
	return append(payments, Payment{Event: n.End(), Time: n.lastDue(s.Finish()), Amount: n.LastAmount(paid, s.Finish())})
}

// interimPayments lists all but the last payment, in time order.
func (n *Network) interimPayments(set Set, gates []Gate, times []int32) []Payment {
	payments := make([]Payment, 0, len(set)+1)
	switch {
	case n.Basis.Fixed():
		for k, t := range n.DueTimes(gates, times, make([]int32, len(gates))) {
			payments = append(payments, Payment{Event: gates[k].Cut, Time: t, Amount: gates[k].Amount, Gate: k})
		}
	case n.Basis.Valued():
		before, _ := slices.BinarySearch(n.Valuations, times[n.End()])
		for _, t := range n.Valuations[:before] {
			payments = append(payments, Payment{Event: NoEvent, Time: t})
		}
	default:
		for _, event := range set {
			payments = append(payments, Payment{Event: event, Time: times[event]})
		}
	}
	slices.SortStableFunc(payments, func(a, b Payment) int { return cmp.Compare(a.Time, b.Time) })
	if !n.Basis.Fixed() {
		n.addEarned(payments, times, n.ProgressRatio())
	}
	return payments
}

// addEarned adds to each payment a share of the value earned since the one before.
func (n *Network) addEarned(payments []Payment, times []int32, share float64) {
	firstFrom := func(t int32) int {
		return sort.Search(len(payments), func(k int) bool { return payments[k].Time >= t })
	}
	// changes[k] is the work that starts or stops filling whole intervals at payment k.
	var changes []perPeriod
	if n.Basis.Amount == basis.ByMeasuredWork {
		changes = make([]perPeriod, len(payments)+1)
	}
	for i := range n.Activities {
		a := &n.Activities[i]
		if a.Value == 0 {
			continue
		}
		start := times[a.Tail]
		finish := times[a.Head]
		left := share * a.Value
		last := firstFrom(finish)
		if changes != nil && last > 0 && payments[last-1].Time > start {
			first, rate := firstFrom(start+1), left/(float64(finish)-float64(start))
			payments[first].Amount += rate * float64(payments[first].Time-start)
			changes[first+1].add(rate, 1)
			changes[last].add(-rate, -1)
			left = rate * float64(finish-payments[last-1].Time)
		}
		if last < len(payments) {
			payments[last].Amount += left
		}
	}
	var now perPeriod
	for k := 1; k < len(changes)-1; k++ {
		now.add(changes[k].sum, changes[k].items)
		payments[k].Amount += now.total() * float64(payments[k].Time-payments[k-1].Time)
	}
}

// lastDue is when the last payment falls due.
func (n *Network) lastDue(finish int32) int32 {
	if k, _ := slices.BinarySearch(n.Valuations, finish); k < len(n.Valuations) {
		return n.Valuations[k]
	}
	return finish
}

// PaidAhead says, for each of a ledger's payments, by how much those so far exceed
// the value of the work done.
func (l *Ledger) PaidAhead() []float64 {
	ahead := make([]float64, len(l.Payments))
	if l.net.Basis.Amount != basis.AsDrafted {
		return ahead
	}
	interim := l.Payments[:len(l.Payments)-1]
	earned := make([]Payment, len(interim))
	for k, p := range interim {
		earned[k].Time = p.Time
	}
	l.net.addEarned(earned, l.schedule.Times, 1)
	balance := 0.0
	for k, p := range interim {
		balance += p.Amount - earned[k].Amount
		if balance > l.net.negligible() {
			ahead[k] = balance
		}
	}
	return ahead
}
