package reference

import (
	"cmp"
	"math"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// flow is an amount at a time.
type flow struct {
	time   int
	amount float64
}

func (f flow) worth(rate float64) float64 { return f.amount * math.Exp(-rate*float64(f.time)) }

func (p *project) clientRate() float64 { return p.terms.GetDiscountRate() }

func (p *project) contractorRate() float64 {
	if p.terms.ContractorDiscountRate == nil {
		return p.clientRate()
	}
	return p.terms.GetContractorDiscountRate()
}

// schedule is a choice of modes and times, and what follows from it under any payments.
type schedule struct {
	*project
	modes, times []int
	finish       int
	// spent and earned are by time, and complete by event. The last two fill as needed.
	spent, earned []float64
	complete      []int
	presentCost   float64
}

const notYet = -1

func (p *project) newSchedule(modes, times []int) *schedule {
	finish := times[p.end]
	s := &schedule{
		project: p, modes: modes, times: times, finish: finish, spent: make([]float64, finish+1),
		earned: slices.Repeat([]float64{notYet}, finish+1), complete: slices.Repeat([]int{notYet}, len(times)),
	}
	for t := 1; t <= finish; t++ {
		s.spent[t] = p.terms.GetOverheadPerPeriod()
	}
	share := 0.5
	if p.terms.CostShareAtStart != nil {
		share = p.terms.GetCostShareAtStart()
	}
	for i, a := range p.activities {
		cost := a.GetModes()[modes[i]].GetCost()
		first := times[a.tail]
		last := times[a.head]
		if p.terms.GetSpreadCosts() && last > first {
			for t := first + 1; t <= last; t++ {
				s.spent[t] += cost / float64(last-first)
			}
		} else {
			s.spent[first] += share * cost
			s.spent[last] += (1 - share) * cost
		}
	}
	for t, amount := range s.spent {
		s.presentCost += flow{t, amount}.worth(p.contractorRate())
	}
	return s
}

// earnedBy is the value of the work done by a time up to the finish.
func (s *schedule) earnedBy(time int) float64 {
	if s.earned[time] == notYet {
		s.earned[time] = 0
		for _, a := range s.activities {
			switch first, last := s.times[a.tail], s.times[a.head]; {
			case last <= time:
				s.earned[time] += a.GetEarnedValue()
			case first < time && s.terms.GetBasis() == pb.PaymentBasis_PAYMENT_BASIS_MEASURED_WORK:
				s.earned[time] += a.GetEarnedValue() * float64(time-first) / float64(last-first)
			}
		}
	}
	return s.earned[time]
}

// stageEnd is when the last activity of the stage that an event cuts really ends.
func (s *schedule) stageEnd(cut int) int {
	if s.complete[cut] == notYet {
		s.complete[cut] = 0
		for _, a := range s.activities {
			if s.baseline.times[a.head] <= s.baseline.times[cut] {
				s.complete[cut] = max(s.complete[cut], s.times[a.head])
			}
		}
	}
	return s.complete[cut]
}

// reached is when a payment at a chosen event falls due, and the value that it covers
// together with those before it.
func (s *schedule) reached(event int) flow {
	if s.baseline != nil {
		return flow{s.stageEnd(event), s.baseline.earnedBy(s.baseline.times[event])}
	}
	return flow{s.times[event], s.earnedBy(s.times[event])}
}

// account is the money of a schedule under a payment set.
type account struct {
	*schedule
	// due lists the payments as they fall due, and received all that arrives: those, then
	// the late retention, then the advance.
	due, received      []flow
	damages, bonus     float64
	client, contractor float64
	// named lists the stages or milestones, if the basis has any.
	named []int
}

// bestAccount is that of a response, or nil if no schedule meets the deadline.
func (p *project) bestAccount(set []int) (best *account) {
	for modes, times := range p.schedules() {
		a := &account{}
		a.open(p.newSchedule(slices.Clone(modes), slices.Clone(times)), set)
		if best == nil || a.contractor > best.contractor {
			best = a
		}
	}
	return best
}

// open works the account out afresh, in the memory of the last.
func (a *account) open(s *schedule, set []int) {
	a.schedule = s
	terms := a.terms
	lastDue := a.listInterimPayments(set)

	late := float64(a.finish) - float64(terms.GetTargetFinish())
	a.damages = terms.GetDamagesPerPeriod() * max(0, late)
	a.bonus = terms.GetBonusPerPeriod() * max(0, -late)
	if terms.DamagesCap != nil {
		a.damages = min(a.damages, terms.GetDamagesCap())
	}
	advance := terms.GetAdvanceRatio() * a.price
	held := terms.GetDefectsShare() * (1 - terms.GetPaymentRatio()) * a.price
	rest := a.price - advance - held
	for _, payment := range a.due {
		rest -= payment.amount
	}
	a.due = append(a.due, flow{lastDue, rest - a.damages + a.bonus})

	a.received = append(append(a.received[:0], a.due...), flow{lastDue + int(terms.GetDefectsPeriod()), held})
	for i := range a.received {
		a.received[i].time += int(terms.GetPaymentDelay())
	}
	a.received = append(a.received, flow{0, advance})

	ours, theirs := a.clientRate(), a.contractorRate()
	a.client = flow{a.finish, terms.GetClientReturn()}.worth(ours)
	a.contractor = -a.presentCost
	for _, f := range a.received {
		a.client -= f.worth(ours)
		a.contractor += f.worth(theirs)
	}
}

func inTimeOrder(a, b flow) int {
	return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.amount, b.amount))
}

// listInterimPayments lists all payments but the last, and says when that falls due.
func (a *account) listInterimPayments(set []int) (lastDue int) {
	a.due, lastDue = a.due[:0], a.finish
	a.named = a.draft
	if a.onDeliverables() {
		a.named = set
	}
	if len(a.named) > 0 {
		for k := range a.named {
			a.due = append(a.due, a.namedPayment(a.named, k))
		}
		slices.SortFunc(a.due, inTimeOrder)
		return lastDue
	}
	for _, event := range set {
		a.due = append(a.due, a.reached(event))
	}
	for _, time := range a.terms.GetValuationTimes() {
		lastDue = int(time)
		if lastDue >= a.finish {
			break
		}
		a.due = append(a.due, flow{lastDue, a.earnedBy(lastDue)})
	}
	slices.SortFunc(a.due, inTimeOrder)
	before, ratio := 0.0, a.terms.GetPaymentRatio()-a.terms.GetAdvanceRatio()
	for k, f := range a.due {
		a.due[k].amount, before = ratio*(f.amount-before), f.amount
	}
	return lastDue
}
