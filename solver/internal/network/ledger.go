package network

import (
	"math"
	"slices"
)

// Ledger is a plan as dated cash flows, and all that follows from them. It is the
// model's definition of money, written for plainness before speed.
type Ledger struct {
	// Payments are in time order. The last settles the price, damages and bonus.
	Payments               []Payment
	Advance, LateRetention Payment
	Damages, Bonus         float64
	// Flows has an entry for each time at which money moves, in time order.
	Flows []Flow

	Client, Contractor float64
	// Cost is all that the contractor spends, and PresentCost the same discounted.
	Cost, PresentCost float64
	PresentReturn     float64
	PeakFunding       float64

	net      *Network
	schedule Schedule
}

// Flow is the money that moves at one time, not discounted.
type Flow struct {
	Time                  int64
	Cost, Receipt, Return float64
	// Client and Contractor are the NPVs of the flows so far, this one included.
	Client, Contractor float64
}

// MaxRunningTime is the latest time that a ledger takes where costs run from period
// to period, since it then has an entry for each.
const MaxRunningTime = 10 * maxDeadline

// HasRunningCosts reports whether MaxRunningTime applies.
func (n *Network) HasRunningCosts() bool { return n.SpreadCosts || n.Overhead > 0 }

// NewLedger values a schedule, which need not be feasible, under a payment set. For
// a plan, which may have stages instead, see LedgerOf.
func (n *Network) NewLedger(set Set, schedule Schedule) *Ledger {
	l := &Ledger{net: n, schedule: schedule, Payments: n.payments(set, n.Gates(set, nil), schedule)}
	last := l.Payments[len(l.Payments)-1]
	l.Damages, l.Bonus = n.Settlement(schedule.Finish())
	l.Advance = Payment{Event: NoEvent, Amount: n.Advance()}
	l.LateRetention = Payment{Event: NoEvent, Time: int32(min(int64(last.Time)+int64(n.DefectsPeriod), math.MaxInt32)), Amount: n.LateRetention()}
	l.enterFlows()
	l.total()
	return l
}

// Network is the one whose payments these are. For a plan with stages it is their draft.
func (l *Ledger) Network() *Network { return l.net }

// Arrival is when the money of a payment other than the advance arrives.
func (n *Network) Arrival(p Payment) int64 { return int64(p.Time) + int64(n.Delay) }

func (l *Ledger) enterFlows() {
	n, times := l.net, l.schedule.Times
	days := l.newDiary()
	days.at(0).Receipt += l.Advance.Amount
	for _, p := range l.Payments {
		days.at(n.Arrival(p)).Receipt += p.Amount
	}
	days.at(int64(l.schedule.Finish())).Return = n.Return
	days.spend(n.Overhead*float64(l.schedule.Finish()), 0, l.schedule.Finish())
	for i := range n.Activities {
		a := &n.Activities[i]
		cost := a.Modes[l.schedule.Modes[i]].Cost
		start := times[a.Tail]
		finish := times[a.Head]
		if n.SpreadCosts && finish > start {
			days.spend(cost, start, finish)
		} else {
			days.at(int64(start)).Cost += cost * n.StartShare
			days.at(int64(finish)).Cost += cost * (1 - n.StartShare)
		}
	}
	days.at(n.Arrival(l.LateRetention)).Receipt += l.LateRetention.Amount
	l.Flows = days.close()
}

func (l *Ledger) total() {
	client := &l.net.Client
	contractor := &l.net.Contractor
	balance := 0.0
	for i := range l.Flows {
		f := &l.Flows[i]
		ours, theirs := client.DiscountAt(f.Time), contractor.DiscountAt(f.Time)
		l.Client += (f.Return - f.Receipt) * ours
		l.Contractor += (f.Receipt - f.Cost) * theirs
		f.Client, f.Contractor = l.Client, l.Contractor
		l.Cost += f.Cost
		l.PresentCost += f.Cost * theirs
		l.PresentReturn += f.Return * ours
		balance += f.Receipt - f.Cost
		l.PeakFunding = max(l.PeakFunding, -balance)
	}
}

// Receipts is what the price, without damages and bonus, is worth to a party.
func (l *Ledger) Receipts(p *Party) float64 {
	n := l.net
	worth := l.Advance.Amount + l.LateRetention.Amount*p.DiscountAt(n.Arrival(l.LateRetention))
	for _, payment := range l.Payments {
		worth += payment.Amount * p.DiscountAt(n.Arrival(payment))
	}
	return worth + (l.Damages-l.Bonus)*p.DiscountAt(n.Arrival(l.Payments[len(l.Payments)-1]))
}

// newDiary makes room for every time at which this ledger can have an entry.
func (l *Ledger) newDiary() *diary {
	times := l.schedule.Times
	first, last := int64(min(0, slices.Min(times))), int64(max(0, slices.Max(times)))
	d := &diary{first: first}
	if l.net.HasRunningCosts() || last-first <= int64(8*len(times)) {
		d.reserveAll(last)
	} else {
		d.others = append(d.others, 0)
		for _, t := range times {
			d.others = append(d.others, int64(t))
		}
	}
	for _, p := range l.Payments {
		d.reserve(l.net.Arrival(p))
	}
	d.reserve(l.net.Arrival(l.LateRetention))
	d.open()
	return d
}
