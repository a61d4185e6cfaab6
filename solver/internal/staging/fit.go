package staging

import (
	"math"

	"github.com/paysched/paysched/solver/internal/network"
)

// Loose says which terms may give way.
type Loose struct {
	Payments                                bool
	MinPayment, MaxPayment, MaxFinalPayment bool
	MinGap, MaxGap                          bool
	// Names lets Fit limit the activities that stages may name.
	Names bool
}

// Fitted is a shape that the project can keep.
type Fitted struct {
	// Found says that a search under these terms has a plan at its first attempt. Otherwise a
	// term that may not give way is in the way, and the others are loosened as far as helped.
	Found                                   bool
	Payments                                int
	MinPayment, MaxPayment, MaxFinalPayment float64
	MinGap, MaxGap                          int32
	// Packages and Activities are what stages may name. Both are nil for all.
	Packages, Activities []int32
}

// Fit starts from a network on deliverables whose rules are those that are wanted. It keeps
// them if stages on any names can, and otherwise loosens them to the closest list found. Then
// it limits the names to those that an inspector knows best and that still keep the rules:
// packages and milestones, and as few and as large other activities as will do.
//
// The floor and the funding limit play no part. Its effort is counted, so it gives the same
// answer on any machine, unless it is stopped.
func Fit(net *network.Network, loose Loose, milestones []bool, stopped func() bool) Fitted {
	trial := *net
	trial.Floor, trial.FundingLimit = math.Inf(-1), math.Inf(1)
	f := &fitting{net: &trial, loose: loose, stopped: stopped}
	fastest := net.FindFastest(stopped)
	if !fastest.Feasible {
		return f.result(false)
	}
	f.feasible, f.all = fastest.Schedule, NewCatalogue(&trial)

	stages := f.all.evenLayout(f.all.completions(f.feasible), net.Payments-1, stopped).stages
	if loose.Payments {
		trial.Payments = len(stages) + 1
	}
	if len(stages) < trial.Payments-1 {
		return f.result(false)
	}
	if !f.loosen() {
		return f.result(false)
	}
	fitted := f.result(true)
	if loose.Names {
		fitted.Packages, fitted.Activities = f.fewestNames(milestones)
	}
	return fitted
}

type fitting struct {
	// net has the rules as they stand.
	net      *network.Network
	loose    Loose
	stopped  func() bool
	feasible network.Schedule
	all      *Catalogue
	// kept is the latest plan that kept the rules.
	kept *network.Plan
}

func (f *fitting) result(found bool) Fitted {
	n := f.net
	return Fitted{
		Found: found, Payments: n.Payments, MinGap: n.MinGap, MaxGap: n.MaxGap,
		MinPayment: n.MinPayment, MaxPayment: n.MaxPayment, MaxFinalPayment: n.MaxFinalPayment,
	}
}

// keeps reports whether the first attempt of a search on some names passes the rules.
func (f *fitting) keeps(names *Catalogue) bool {
	plan := names.Opening(f.net, f.feasible, f.stopped)
	if plan == nil || !f.net.Accepts(plan) {
		return false
	}
	f.kept = plan
	return true
}

// loosen reports whether the rules can be kept in the end.
func (f *fitting) loosen() bool {
	const (
		mostTurns     = 6
		closestEffort = 2e8
	)
	guess := f.all.NewGuess(f.net, f.feasible)
	for turn := range int64(mostTurns) {
		if f.keeps(f.all) {
			return true
		}
		if f.stopped() {
			return false
		}
		// With nothing to gain, the annealer seeks only to miss the rules by little.
		nothing := func(*Layout, network.Worth) float64 { return 0 }
		annealer := &Annealer{Guess: guess, Objective: nothing, Random: NewRandom(0, turn), Stopped: f.stopped, binding: f.binding()}
		closest := annealer.Attempt(guess.EvenLayout(func() bool { return false }), FromScratch.Lasting(guess.Steps(closestEffort)))
		f.admit(f.net.LedgerOf(closest).Payments, turn)
	}
	return f.keeps(f.all)
}

// binding has only the rules that may not give way.
func (f *fitting) binding() *network.Network {
	n := *f.net
	if f.loose.MinPayment {
		n.MinPayment = 0
	}
	if f.loose.MaxPayment {
		n.MaxPayment = math.Inf(1)
	}
	if f.loose.MaxFinalPayment {
		n.MaxFinalPayment = math.Inf(1)
	}
	if f.loose.MinGap {
		n.MinGap = 0
	}
	if f.loose.MaxGap {
		n.MaxGap = math.MaxInt32
	}
	return &n
}

// admit loosens each rule that some payments miss, to a round figure that lets them pass. If
// looser rules have been too tight for a search before, it adds that many steps of room.
func (f *fitting) admit(payments []network.Payment, room int64) {
	n := f.net
	largeStep := 0.01 * n.Price
	timeStep := int32(room) * max(1, f.feasible.Finish()/100)
	roundUp := func(sum float64) float64 { return toCents((math.Ceil(sum/largeStep) + float64(room)) * largeStep) }

	paidAt := int32(0)
	for k, payment := range payments {
		last, gap := k == len(payments)-1, payment.Time-paidAt
		paidAt = payment.Time
		if f.loose.MaxGap && gap > n.MaxGap {
			n.MaxGap = gap + timeStep
		}
		if f.loose.MinGap && k > 0 && gap < n.MinGap {
			n.MinGap = max(0, gap-timeStep)
		}
		if f.loose.MaxFinalPayment && last && payment.Amount > n.MaxFinalPayment {
			n.MaxFinalPayment = roundUp(payment.Amount)
		}
		if f.loose.MaxPayment && !last && payment.Amount > n.MaxPayment {
			n.MaxPayment = roundUp(payment.Amount)
		}
		if f.loose.MinPayment && !last && payment.Amount < n.MinPayment {
			n.MinPayment = twoDigitsDown(payment.Amount)
		}
	}
}

func toCents(sum float64) float64 { return math.Ceil(100*sum) / 100 }

// twoDigitsDown turns 12,345.67 into 12,000. The sum is above 0.
func twoDigitsDown(sum float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(sum))-1)
	return math.Floor(math.Floor(sum/unit)*unit*100) / 100
}
