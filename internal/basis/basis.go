// Package basis says, once for each way to pay, what the client chooses, when payments
// fall due and what they come to. Other code asks for these properties, and not which
// basis it has.
package basis

import pb "github.com/paysched/paysched/gen/paysched/v1"

// Choice is what the client decides.
type Choice uint8

// The choices.
const (
	// ChoosesNothing leaves one contract, whose response is judged.
	ChoosesNothing Choice = iota
	// ChoosesEvents is the choice of a payment set.
	ChoosesEvents
	// ChoosesStages is the choice of the packages and activities that each stage names.
	ChoosesStages
)

// Trigger is what makes a payment before the last fall due.
type Trigger uint8

// The triggers.
const (
	// AtEvent is the payment's own event.
	AtEvent Trigger = iota
	// AtCut is the end of all work up to a cut of the baseline.
	AtCut
	// AtNamedWork is the end of the work that the payment names.
	AtNamedWork
	// AtValuation is a date.
	AtValuation
)

// Amount is what a payment before the last comes to.
type Amount uint8

// The amounts.
const (
	// ByFinishedWork is a share of the value of the activities finished by then.
	ByFinishedWork Amount = iota
	// ByMeasuredWork also counts work under way, in proportion to time. It needs the
	// precedence form.
	ByMeasuredWork
	// ByPlannedWork is fixed at signing, as a share of the value of work that is sure to be
	// done when the payment falls due.
	ByPlannedWork
	// AsDrafted is fixed by the terms' milestones, and may pay ahead of the work.
	AsDrafted
)

// Basis is one way to pay.
type Basis struct {
	ID pb.PaymentBasis
	// Name is the basis in a sentence. With hyphens for spaces it is a flag's value.
	Name string
	// Payment is what one of its payments is called.
	Payment string

	Choice  Choice
	Trigger Trigger
	Amount  Amount
}

// The bases.
var (
	EarnedValue   = Basis{pb.PaymentBasis_PAYMENT_BASIS_EARNED_VALUE, "earned value", "Payment", ChoosesEvents, AtEvent, ByFinishedWork}
	Stages        = Basis{pb.PaymentBasis_PAYMENT_BASIS_STAGES, "stages", "Stage", ChoosesEvents, AtCut, ByPlannedWork}
	Deliverables  = Basis{pb.PaymentBasis_PAYMENT_BASIS_DELIVERABLES, "deliverables", "Stage", ChoosesStages, AtNamedWork, ByPlannedWork}
	Milestones    = Basis{pb.PaymentBasis_PAYMENT_BASIS_MILESTONES, "milestones", "Milestone", ChoosesNothing, AtNamedWork, AsDrafted}
	CompletedWork = Basis{pb.PaymentBasis_PAYMENT_BASIS_COMPLETED_WORK, "completed work", "Valuation", ChoosesNothing, AtValuation, ByFinishedWork}
	MeasuredWork  = Basis{pb.PaymentBasis_PAYMENT_BASIS_MEASURED_WORK, "measured work", "Valuation", ChoosesNothing, AtValuation, ByMeasuredWork}
)

// All lists the bases in the order that people see them.
var All = []Basis{EarnedValue, Stages, Deliverables, Milestones, CompletedWork, MeasuredWork}

// Find returns the default, earned value, for an id that is unset or not known.
func Find(id pb.PaymentBasis) (b Basis, known bool) {
	for _, b := range All {
		if b.ID == id {
			return b, true
		}
	}
	return EarnedValue, id == pb.PaymentBasis_PAYMENT_BASIS_UNSPECIFIED
}

// Of is the basis of some terms.
func Of(terms *pb.Terms) Basis {
	b, _ := Find(terms.GetBasis())
	return b
}

// Chosen reports whether the client has anything to decide, and so a number of payments.
func (b Basis) Chosen() bool { return b.Choice != ChoosesNothing }

// Fixed reports whether the contract states each payment's amount.
func (b Basis) Fixed() bool { return b.Amount == ByPlannedWork || b.Amount == AsDrafted }

// Valued reports whether payments fall due by date.
func (b Basis) Valued() bool { return b.Trigger == AtValuation }
