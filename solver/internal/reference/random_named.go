package reference

import (
	"math"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// TinyNamed is TinyContract with a work breakdown, and the rules on the largest payments and
// the shortest gap. About half are on deliverables, and drafts may name packages.
func TinyNamed(seed int64) *pb.Instance { return drawNamed(seed, 1, 100) }

// SmallNamed is to TinyNamed as Small is to Tiny.
func SmallNamed(seed int64) *pb.Instance { return drawNamed(seed, 2, 400) }

func drawNamed(seed int64, size, mostSchedules int) *pb.Instance {
	d := sizedDice(seed, 200+size)
	instance := d.project(seed, size)
	if d.oneIn(4) {
		d.addDates(instance)
	}
	d.setDeadline(instance, mostSchedules)
	d.addMoney(instance)
	d.addPackages(instance)
	if d.oneIn(2) {
		d.setDeliverables(instance)
	} else {
		d.setBasis(instance, oneOf[pb.PaymentBasis](d, 0, 2, 2, 3, 3, 4, 5))
		d.nameWorkInDraft(instance)
	}
	d.addShapeRules(instance)
	d.setFloor(instance)
	return instance
}

// addPackages may leave a package empty, and an activity outside all of them.
func (d dice) addPackages(instance *pb.Instance) {
	instance.Packages = []*pb.Package{
		{Id: "P", Name: "Shell"},
		{Id: "Q", Name: oneOf(d, "Shell", "Roof", ""), Parent: oneOf(d, "", "P")},
		{Id: "R", Name: "Fit-out", Parent: oneOf(d, "", "P", "Q")},
	}
	for _, a := range instance.Activities {
		a.Package = oneOf(d, "", "P", "Q", "Q", "R", "R")
		a.Name = oneOf(d, "", "Walls", "Walls", "Final payment")
	}
}

func (d dice) setDeliverables(instance *pb.Instance) {
	const mostLists = 300
	t := instance.Terms
	t.Basis = pb.PaymentBasis_PAYMENT_BASIS_DELIVERABLES
	t.MaxDeliverables = oneOf[int32](d, 0, 1, 1, 2, 2)
	if d.oneIn(3) {
		all := newProject(instance).payableNames()
		kept := oneOf(d, all.Activities...)
		all.Packages = slices.DeleteFunc(all.Packages, func(string) bool { return d.oneIn(3) })
		all.Activities = slices.DeleteFunc(all.Activities, func(id string) bool { return id != kept && d.oneIn(2) })
		t.PayableDeliverables = all
	}
	wanted := oneOf[int32](d, 2, 3, 3, 4)
	for t.Payments = 2; t.Payments <= wanted; t.Payments++ {
		if lists := len(newProject(instance).stageLists()); lists == 0 || lists > mostLists {
			break
		}
	}
	t.Payments--
}

func (d dice) nameWorkInDraft(instance *pb.Instance) {
	packages := newProject(instance).payableNames().Packages
	followsWork := d.oneIn(2)
	for _, m := range instance.Terms.Milestones {
		m.FollowsWork = followsWork
		if len(packages) > 0 && d.oneIn(2) {
			m.Packages = []string{oneOf(d, packages...)}
			m.Events = m.Events[1:]
		}
	}
}

// addShapeRules puts each limit at, just inside or just outside what the response to some
// choice has.
func (d dice) addShapeRules(instance *pb.Instance) {
	p, t := newProject(instance), instance.Terms
	if p.contractorRate() == 0 || d.oneIn(4) {
		return
	}
	best := p.bestAccount(oneOf(d, p.choices()...))
	if best == nil {
		return
	}
	near := func(sum float64) *float64 { return new(max(0, sum+oneOf(d, -0.01, 0, 0, 0.01))) }
	if d.oneIn(2) {
		t.MaxPayment = near(best.largestPayment())
	}
	if d.oneIn(2) {
		t.MaxFinalPayment = near(best.lastPayment())
	}
	if gap := best.shortestGap(); gap < math.MaxInt32 && d.oneIn(2) {
		t.MinPaymentGap = new(max(0, int32(gap)+oneOf[int32](d, -1, 0, 0, 1)))
	}
	if d.oneIn(4) {
		t.MinPayment = near(min(best.leastPayment(), p.price))
	}
	if d.oneIn(4) {
		t.MaxPaymentGap = new(int32(best.longestGap()))
	}
	if d.oneIn(4) {
		t.FundingLimit = near(best.peakFunding())
	}
}
