package reference

import (
	"math"
	"slices"
	"strconv"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// TinyContract is Tiny with any of the money terms, dates, rules and bases. A third
// have one mode an activity.
func TinyContract(seed int64) *pb.Instance { return drawContract(seed, 1, 1_000) }

// SmallContract is to TinyContract as Small is to Tiny.
func SmallContract(seed int64) *pb.Instance { return drawContract(seed, 3, 20_000) }

func contractDice(seed int64, size int) dice { return sizedDice(seed, 100+size) }

func drawContract(seed int64, size, mostSchedules int) *pb.Instance {
	d := contractDice(seed, size)
	instance := d.project(seed, size)
	if d.oneIn(3) {
		for _, a := range instance.Activities {
			a.Modes = a.Modes[:1]
		}
	}
	if d.oneIn(3) {
		d.addDates(instance)
	}
	d.setDeadline(instance, mostSchedules)
	d.addMoney(instance)
	d.setBasis(instance, oneOf[pb.PaymentBasis](d, 0, 0, 0, 1, 2, 2, 2, 2, 3, 3, 4, 5, 5))
	d.addRules(instance)
	d.setFloor(instance)
	return instance
}

// Long draws a game of over 200,000 payment sets, on stages for an odd seed. It is a chain
// with one short job beside it and next to no slack, so Play takes about a second.
func Long(seed int64) *pb.Instance {
	const links, payments = 32, 6
	d := contractDice(seed, links)
	instance := &pb.Instance{Name: "seed " + strconv.FormatInt(seed, 10), Terms: &pb.Terms{
		Payments: payments, PaymentRatio: oneOf(d, 0.8, 0.95, 1), DiscountRate: oneOf(d, 0.004, 0.01), ClientReturn: 600,
	}}
	add := func(duration int32, predecessors ...*pb.Link) *pb.Activity {
		cost := float64(1 + d.rng.IntN(12))
		a := &pb.Activity{
			Id: strconv.Itoa(len(instance.Activities)), EarnedValue: cost + float64(d.rng.IntN(4)),
			Modes: []*pb.Mode{{Duration: duration, Cost: cost}}, Predecessors: predecessors,
		}
		instance.Activities = append(instance.Activities, a)
		return a
	}
	after := func(i int) *pb.Link { return &pb.Link{Activity: strconv.Itoa(i)} }
	add(2)
	for i := range links - 1 {
		add(oneOf[int32](d, 1, 2, 3), after(i))
	}
	from := d.rng.IntN(links - 6)
	job := add(1, after(from))
	joined := instance.Activities[from+3]
	joined.Predecessors = append(joined.Predecessors, &pb.Link{Activity: job.Id})
	if slow := instance.Activities[links-2]; d.oneIn(2) {
		slow.Modes = append(slow.Modes, &pb.Mode{Duration: slow.Modes[0].Duration + 1, Cost: max(0, slow.Modes[0].Cost-oneOf[float64](d, 1, 2, 4))})
	}
	// Only the last two activities can slip.
	early := newProject(instance).earliestSchedule()
	held := early.activities[links-3]
	held.LatestFinish = new(int32(early.times[held.head]))
	instance.Terms.Deadline = int32(early.finish) + 1

	d.addMoney(instance)
	instance.Terms.AdvanceRatio = min(instance.Terms.AdvanceRatio, 0.25)
	instance.Terms.ContractorDiscountRate = new(instance.Terms.DiscountRate * oneOf(d, 0.5, 1.5, 2))
	d.setBasis(instance, pb.PaymentBasis(1+seed%2))
	d.addRules(instance)
	// What a set of evenly spaced events gives makes a floor that binds.
	if p := newProject(instance); d.oneIn(2) {
		var a account
		a.open(p.earliestSchedule(), []int{p.index["4.finish"], p.index["10.finish"], p.index["15.finish"], p.index["20.finish"], p.index["26.finish"]})
		instance.Terms.ContractorFloor = new(a.contractor - oneOf(d, 0.5, 2))
	}
	return instance
}

// AddContract gives a project of any size dates that its first modes can keep, money terms
// and a basis, but no rules.
func AddContract(instance *pb.Instance, basis pb.PaymentBasis, seed int64) {
	d, p := contractDice(seed, 0), newProject(instance)
	early := p.earliestSchedule()
	instance.Terms.Deadline = max(instance.Terms.Deadline, int32(early.finish)+3)
	for _, a := range p.activities {
		if d.oneIn(10) && a.tail != p.start {
			a.EarliestStart = new(int32(early.times[a.tail]) + oneOf[int32](d, 0, 1, 2))
		} else if d.oneIn(10) {
			a.LatestFinish = new(int32(early.times[a.head]) + oneOf[int32](d, 2, 5, 20))
		}
	}
	d.addMoney(instance)
	instance.Terms.ContractorDiscountRate = new(instance.Terms.DiscountRate * oneOf(d, 0.5, 1.5))
	d.setBasis(instance, basis)
}

// addDates puts dates near the times of the earliest schedule, where they bind or cannot
// be kept.
func (d dice) addDates(instance *pb.Instance) {
	p := newProject(instance)
	early := p.earliestSchedule()
	near := func(event int, shifts ...int32) *int32 {
		return new(max(0, int32(early.times[event])+oneOf(d, shifts...)))
	}
	for range oneOf(d, 1, 1, 2, 3) {
		switch a := oneOf(d, p.activities...); d.rng.IntN(4) {
		case 0:
			a.EarliestStart = near(a.tail, 0, 1, 1, 2)
		case 1:
			a.LatestStart = near(a.tail, -1, 0, 0, 1, 2)
		case 2:
			a.EarliestFinish = near(a.head, 0, 1, 2, 3)
		default:
			a.LatestFinish = near(a.head, -1, 0, 1, 1, 2, 3)
		}
	}
}

// addMoney keeps to whole numbers on a project whose price is small.
func (d dice) addMoney(instance *pb.Instance) {
	p, t := newProject(instance), instance.Terms
	unit := max(1, math.Floor(p.price/float64(1+t.Deadline)/10))
	if d.oneIn(2) {
		t.ContractorDiscountRate = new(oneOf(d, 0, 0.01, 0.1, 0.3, t.DiscountRate/2, t.DiscountRate, t.DiscountRate*1.5))
	}
	t.PaymentDelay = oneOf[int32](d, 0, 0, 1, 3)
	t.AdvanceRatio = min(t.PaymentRatio, oneOf(d, 0, 0, 0, 0, 0.1, 0.25, 0.25, 1))
	t.DefectsShare, t.DefectsPeriod = oneOf(d, 0, 0, 0.5, 1), oneOf[int32](d, 0, 2, 5)
	if d.oneIn(2) {
		t.TargetFinish = new(max(0, t.Deadline-oneOf[int32](d, -1, 0, 1, 2, 3, 5, 8)))
		t.DamagesPerPeriod = unit * oneOf[float64](d, 0, 1, 2, 12)
		t.BonusPerPeriod = unit * oneOf[float64](d, 0, 0, 1, 3)
		t.DamagesCap = oneOf(d, nil, nil, nil, new(0.0), new(2*unit), new(20*unit))
	}
	t.OverheadPerPeriod = unit * oneOf(d, 0, 0, 0, 0.25, 1)
	t.SpreadCosts = p.rigid && d.oneIn(2)
}

func (d dice) setBasis(instance *pb.Instance, basis pb.PaymentBasis) {
	p, t := newProject(instance), instance.Terms
	t.Basis = basis
	if basis == pb.PaymentBasis_PAYMENT_BASIS_MEASURED_WORK && !p.rigid {
		t.Basis = pb.PaymentBasis_PAYMENT_BASIS_COMPLETED_WORK
	}
	switch {
	case ClientChooses(t):
		return
	case basis == pb.PaymentBasis_PAYMENT_BASIS_MILESTONES:
		// A draft may pay out all that there is, the retention that is due at the end too.
		room := p.price * (1 - t.AdvanceRatio - t.DefectsShare*(1-t.PaymentRatio))
		for range oneOf(d, 0, 1, 1, 2, 2, 3, 4) {
			m := &pb.Milestone{Amount: max(0, oneOf(d, 0, math.Floor(room/4), math.Floor(room/2), room/3, room))}
			for range oneOf(d, 1, 1, 2, 3) {
				m.Events = append(m.Events, oneOf(d, p.events...))
			}
			t.Milestones = append(t.Milestones, m)
			room -= m.Amount
		}
	default:
		step := 1 + t.Deadline/20
		t.ValuationTimes = []int32{step * oneOf[int32](d, 0, 1, 2, 3)}
		for extra := oneOf[int32](d, 0, 0, 3); slices.Max(t.ValuationTimes) < t.Deadline+extra; {
			t.ValuationTimes = append(t.ValuationTimes, slices.Max(t.ValuationTimes)+step*oneOf[int32](d, 1, 2, 2, 3, 4))
		}
	}
	t.Payments = oneOf(d, 0, t.Payments)
}

// addRules puts each limit at, just inside or just outside what the response to some set has.
func (d dice) addRules(instance *pb.Instance) {
	p, t := newProject(instance), instance.Terms
	if p.contractorRate() == 0 || d.oneIn(2) {
		return
	}
	set := p.payable()
	d.rng.Shuffle(len(set), func(i, j int) { set[i], set[j] = set[j], set[i] })
	best := p.bestAccount(set[:p.setSize()])
	if best == nil {
		t.MaxPaymentGap = new(int32(3))
		return
	}
	if d.oneIn(2) {
		t.MinPayment = new(max(0, min(best.leastPayment(), p.price)+oneOf(d, -0.01, 0, 0, 0.01)))
	}
	if d.oneIn(2) {
		t.MaxPaymentGap = new(max(0, int32(best.longestGap())+oneOf[int32](d, -1, 0, 0, 1)))
	}
	if d.oneIn(2) {
		t.FundingLimit = new(max(0, best.peakFunding()+oneOf(d, -0.01, 0, 0, 0.01)))
	}
}
