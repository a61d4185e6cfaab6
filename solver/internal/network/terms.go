package network

import (
	"cmp"
	"math"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	catalogue "github.com/paysched/paysched/internal/terms"
)

const usualDeliverables = 4

// Terms are the contract's, with a value in place of everything unset.
type Terms struct {
	Basis    basis.Basis
	Payments int // the last included; 1 where the client chooses none
	Deadline int32
	Return   float64

	Ratio, AdvanceRatio, DefectsShare float64
	Delay, DefectsPeriod              int32

	Target                     int32
	Damages, DamagesCap, Bonus float64

	StartShare, Overhead float64
	SpreadCosts          bool

	Floor float64 // -Inf when there is none
	// HasRules says that one of the next six is set.
	HasRules                                bool
	MinPayment, MaxPayment, MaxFinalPayment float64
	MinGap, MaxGap                          int32
	FundingLimit                            float64

	// MaxDeliverables is the most names in one stage.
	MaxDeliverables int

	Milestones []Gate
	Valuations []int32
}

func orElse[T any](value *T, unset T) T {
	if value == nil {
		return unset
	}
	return *value
}

func hasRules(terms *pb.Terms) bool {
	return slices.ContainsFunc(catalogue.All, func(t catalogue.Term) bool { return t.JudgesResponse && t.Sets.IsSet(terms) })
}

func contractorRate(terms *pb.Terms) float64 {
	return orElse(terms.ContractorDiscountRate, terms.DiscountRate)
}

func (n *Network) copyTerms(terms *pb.Terms) {
	n.Terms = Terms{
		Basis:    basis.Of(terms),
		Payments: 1,
		Deadline: terms.Deadline,
		Return:   terms.ClientReturn,

		Ratio:         terms.PaymentRatio,
		AdvanceRatio:  terms.AdvanceRatio,
		DefectsShare:  terms.DefectsShare,
		Delay:         terms.PaymentDelay,
		DefectsPeriod: terms.DefectsPeriod,

		Target:     terms.GetTargetFinish(),
		Damages:    terms.DamagesPerPeriod,
		DamagesCap: orElse(terms.DamagesCap, math.Inf(1)),
		Bonus:      terms.BonusPerPeriod,

		StartShare:  orElse(terms.CostShareAtStart, 0.5),
		Overhead:    terms.OverheadPerPeriod,
		SpreadCosts: terms.SpreadCosts,

		Floor:           orElse(terms.ContractorFloor, math.Inf(-1)),
		HasRules:        hasRules(terms),
		MinPayment:      terms.GetMinPayment(),
		MaxPayment:      orElse(terms.MaxPayment, math.Inf(1)),
		MaxFinalPayment: orElse(terms.MaxFinalPayment, math.Inf(1)),
		MinGap:          terms.GetMinPaymentGap(),
		MaxGap:          orElse(terms.MaxPaymentGap, math.MaxInt32),
		FundingLimit:    orElse(terms.FundingLimit, math.Inf(1)),

		MaxDeliverables: int(cmp.Or(terms.MaxDeliverables, usualDeliverables)),
		Valuations:      slices.Clone(terms.ValuationTimes),
	}
	if n.Basis.Chosen() {
		n.Payments = int(terms.Payments)
	}
	if n.Basis.Choice != basis.ChoosesEvents {
		n.Payable = nil
	}
}

// ProgressRatio is the share of newly earned value that a payment before the last
// hands over: what is left after retention and the recovery of the advance.
func (t *Terms) ProgressRatio() float64 { return t.Ratio - t.AdvanceRatio }

// Settlement is what an end at the given time takes off the last payment, and adds.
func (t *Terms) Settlement(finish int32) (damages, bonus float64) {
	late := float64(finish) - float64(t.Target)
	return min(t.Damages*max(0, late), t.DamagesCap), t.Bonus * max(0, -late)
}

// Advance is the sum that is paid at time 0.
func (n *Network) Advance() float64 { return n.AdvanceRatio * n.Price }

// LateRetention is the sum that is held through the defects period.
func (n *Network) LateRetention() float64 { return n.DefectsShare * (1 - n.Ratio) * n.Price }

// LastAmount is the last payment, after earlier ones that add up to paid.
func (n *Network) LastAmount(paid float64, finish int32) float64 {
	damages, bonus := n.Settlement(finish)
	rest := n.Price - n.Advance() - n.LateRetention() - paid
	return max(0, rest) - damages + bonus
}
