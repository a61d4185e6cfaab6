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
// them if stages on any names can, and otherwise loosens them by as little as it finds. Then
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
	if loose.Names {
		f.keepToAmpleNames(milestones)
	}
	f.feasible, f.all = fastest.Schedule, NewCatalogue(&trial)

	stages := f.all.evenLayout(f.all.completions(f.feasible), net.Payments-1, stopped).stages
	if loose.Payments {
		trial.Payments = len(stages) + 1
	}
	if len(stages) < trial.Payments-1 {
		return f.result(false)
	}
	return f.loosen(milestones)
}

type fitting struct {
	// net has the rules as they stand.
	net      *network.Network
	loose    Loose
	stopped  func() bool
	feasible network.Schedule
	all      *Catalogue
	// hasAmpleNames says that net names packages and milestones only.
	hasAmpleNames bool
	// kept is the latest plan that kept the rules.
	kept *network.Plan
}

func (f *fitting) result(found bool) Fitted {
	n := f.net
	fitted := Fitted{
		Found: found, Payments: n.Payments, MinGap: n.MinGap, MaxGap: n.MaxGap,
		MinPayment: n.MinPayment, MaxPayment: n.MaxPayment, MaxFinalPayment: n.MaxFinalPayment,
	}
	if f.hasAmpleNames {
		fitted.Packages, fitted.Activities = n.PayablePackages, n.PayableActivities
	}
	return fitted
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
