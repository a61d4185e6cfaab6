package solver

import (
	"cmp"
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	catalogue "github.com/paysched/paysched/internal/terms"
	"github.com/paysched/paysched/internal/workdays"
)

// This file turns an instance into another contract for the same work.

// repriced returns a copy of a valid instance at another price, with every sum that the
// client pays in proportion. Nothing is rounded, so a plan passes the same rules on the size
// of payments as before. An instance whose price is 0 stays as it is.
func repriced(instance *pb.Instance, price float64) *pb.Instance {
	instance = proto.CloneOf(instance)
	old := 0.0
	for _, a := range instance.Activities {
		old += a.EarnedValue
	}
	if old == 0 {
		return instance
	}
	factor := price / old
	for _, a := range instance.Activities {
		a.EarnedValue *= factor
	}
	for _, m := range instance.Terms.Milestones {
		m.Amount *= factor
	}
	for _, term := range catalogue.All {
		if term.Scales && term.Sets.IsSet(instance.Terms) {
			scaleTerm(instance, term.Sets, factor)
		}
	}
	return instance
}

// scaleTerm keeps a term's typed words where they give it as a share. Words that give a
// sum keep their old value, and so are no longer shown.
func scaleTerm(instance *pb.Instance, term catalogue.Stored, factor float64) {
	term.Set(instance.Terms, factor*term.Value(instance.Terms))
	for _, typed := range instance.TypedTerms {
		if typed.GetField() == term.Field && strings.Contains(typed.GetText(), "%") {
			typed.Value *= factor
		}
	}
}

// onBasis returns the terms on another basis, without what belongs to the old one.
func onBasis(terms *pb.Terms, basis pb.PaymentBasis) *pb.Terms {
	terms = proto.CloneOf(terms)
	terms.Basis = basis
	terms.Milestones = nil
	terms.ValuationTimes = nil
	return terms
}

// draftTerms returns the instance's terms on the basis of its own milestones.
func draftTerms(instance *pb.Instance) *pb.Terms {
	terms := proto.CloneOf(instance.Terms)
	terms.Basis, terms.ValuationTimes = pb.PaymentBasis_PAYMENT_BASIS_MILESTONES, nil
	return terms
}

// stagedPayments is the number of payments to seek stages for: the given one, or else the
// draft's, or else the usual one. It is no more than the project can fill.
func stagedPayments(given *pb.Terms, usual int32, mostStages int) int32 {
	payments := usual
	switch {
	case given.Payments > 0:
		payments = given.Payments
	case len(given.Milestones) > 0:
		payments = int32(len(given.Milestones)) + 1
	}
	return min(payments, int32(mostStages)+1)
}

// monthly returns the instance's terms with valuations at its own times, or at month
// ends. The rules on the size and spacing of payments are for stages, and are left out.
func monthly(instance *pb.Instance, basis pb.PaymentBasis) *pb.Terms {
	terms := onBasis(instance.Terms, basis)
	for _, term := range catalogue.All {
		if term.Shape {
			term.Sets.Clear(terms)
		}
	}
	terms.ValuationTimes = instance.Terms.ValuationTimes
	if len(terms.ValuationTimes) == 0 {
		terms.ValuationTimes = workdays.MonthEnds(instance.Calendar, terms.Deadline)
	}
	return terms
}

// asDraft returns the instance with a plan's stages, and their amounts, as its milestones.
// It shares everything but the terms with the instance.
func asDraft(instance *pb.Instance, stages []*pb.Stage) *pb.Instance {
	endEvents := make(map[string]string, len(instance.Activities))
	for _, a := range instance.Activities {
		endEvents[a.Id] = cmp.Or(a.EndEvent, a.Id+".finish")
	}
	terms := onBasis(instance.Terms, pb.PaymentBasis_PAYMENT_BASIS_MILESTONES)
	terms.Payments = int32(len(stages)) + 1
	for _, stage := range stages {
		milestone := &pb.Milestone{Name: stage.Name, Packages: slices.Clone(stage.Packages), Amount: stage.Amount}
		for _, id := range stage.Activities {
			if event := endEvents[id]; !slices.Contains(milestone.Events, event) {
				milestone.Events = append(milestone.Events, event)
			}
		}
		terms.Milestones = append(terms.Milestones, milestone)
	}
	return withTerms(instance, terms)
}
