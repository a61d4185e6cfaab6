// Package shapes draws projects that are valid but awkward, for the server's tests
// and its load benchmark.
package shapes

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Shape describes a project. Its zero values are the plainest.
type Shape struct {
	Name       string
	Activities int
	// Reach links each activity to so many before it, up to 200,000 links in all.
	Reach int
	// IDBytes is the least length of an id.
	IDBytes int
	Modes   int
	// Deadline stretches the durations too. 0 means no slack beyond the fastest modes.
	Deadline int32
	// Payments counts the chosen events, the milestones or the valuations.
	Payments int
	Basis    pb.PaymentBasis
	// AllTerms sets every term for money, but no rule.
	AllTerms bool
}

const (
	mostLinks       = 200_000
	longestDuration = 4
)

// Instance draws the project. Its deadline can be met.
func (s Shape) Instance(seed uint64) *pb.Instance {
	random := rand.New(rand.NewPCG(seed, 0))
	depth := int32(1)
	if s.Reach > 0 {
		depth = int32(s.Activities)
	}
	stretch := max(1, s.Deadline/depth/longestDuration/2)
	instance := &pb.Instance{Name: s.Name, Calendar: &pb.Calendar{StartDate: "2027-01-04"}}
	var finish int32
	var price float64
	links := 0
	for i := range s.Activities {
		duration := stretch * (1 + random.Int32N(longestDuration))
		cost := float64(100 + random.IntN(900))
		activity := &pb.Activity{Id: fmt.Sprintf("a%0*d", max(0, s.IDBytes-1), i), EarnedValue: 1.25 * cost}
		for mode := range max(1, s.Modes) {
			activity.Modes = append(activity.Modes, &pb.Mode{Duration: duration + int32(mode), Cost: cost - float64(mode)})
		}
		for back := 1; back <= min(s.Reach, i) && links < mostLinks; back, links = back+1, links+1 {
			activity.Predecessors = append(activity.Predecessors, &pb.Link{Activity: instance.Activities[i-back].GetId()})
		}
		if s.Reach > 0 {
			duration += finish
		}
		finish = max(finish, duration)
		price += activity.GetEarnedValue()
		instance.Activities = append(instance.Activities, activity)
	}
	instance.Terms = s.terms(instance.GetActivities(), max(s.Deadline, finish), price)
	return instance
}

func (s Shape) terms(activities []*pb.Activity, deadline int32, price float64) *pb.Terms {
	count := cmp.Or(s.Payments, 4)
	terms := &pb.Terms{Basis: s.Basis, PaymentRatio: 0.9, DiscountRate: 0.3 / float64(deadline), ClientReturn: 1.5 * price, Deadline: deadline}
	switch s.Basis {
	case pb.PaymentBasis_PAYMENT_BASIS_MILESTONES:
		for i := 1; i < count; i++ {
			event := activities[i*len(activities)/count].GetId() + ".finish"
			terms.Milestones = append(terms.Milestones, &pb.Milestone{Events: []string{event}, Amount: price / 2 / float64(count)})
		}
	case pb.PaymentBasis_PAYMENT_BASIS_COMPLETED_WORK, pb.PaymentBasis_PAYMENT_BASIS_MEASURED_WORK:
		for i := 1; i <= count; i++ {
			terms.ValuationTimes = append(terms.ValuationTimes, int32(i*int(deadline)/count))
		}
		terms.ValuationTimes = slices.Compact(terms.ValuationTimes)
	default:
		terms.Payments = int32(count)
	}
	if s.AllTerms {
		terms.ContractorDiscountRate = new(1.5 * terms.GetDiscountRate())
		terms.SpreadCosts = true
		terms.PaymentDelay = deadline / 20
		terms.AdvanceRatio = 0.1
		terms.DefectsShare = 0.5
		terms.DefectsPeriod = deadline / 2
		daily := price / 100 / float64(deadline)
		terms.TargetFinish = new(deadline / 2)
		terms.DamagesPerPeriod = daily
		terms.DamagesCap = new(price / 100)
		terms.BonusPerPeriod, terms.OverheadPerPeriod = daily, daily
	}
	return terms
}

// PaymentEvents returns evenly spread events for Respond.
func PaymentEvents(instance *pb.Instance) (events []string) {
	activities, count := instance.GetActivities(), int(instance.GetTerms().GetPayments())
	for i := 1; i < count; i++ {
		events = append(events, activities[i*len(activities)/count-1].GetId()+".finish")
	}
	return events
}
