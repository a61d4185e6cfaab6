package network

import (
	"math"
	"slices"

	"github.com/paysched/paysched/internal/basis"
)

// Plan is the client's choice with a schedule and what both are worth.
type Plan struct {
	Set Set `json:"set"`
	// Stages stand in place of Set on deliverables, in the order that fixes their amounts.
	Stages     []Stage  `json:"stages,omitempty"`
	Schedule   Schedule `json:"schedule"`
	Client     float64  `json:"client"`
	Contractor float64  `json:"contractor"`
	// Shortfall is the Judgement's: 0 if the plan passes the rules.
	Shortfall float64 `json:"-"`
	// Proven says that Schedule is the contractor's best response to Set.
	Proven bool `json:"proven"`
	// Bound, if Bounded, is a contractor NPV that no response to Set exceeds.
	Bound   float64 `json:"bound"`
	Bounded bool    `json:"bounded"`
}

// NewPlan values a schedule under a payment set. It keeps both without copying.
func (n *Network) NewPlan(set Set, schedule Schedule) Plan {
	return *n.Booked(&Plan{Set: set, Schedule: schedule})
}

// PlanOnStages values a schedule under stages. It keeps both without copying.
func (n *Network) PlanOnStages(stages []Stage, schedule Schedule) Plan {
	return *n.Booked(&Plan{Stages: stages, Schedule: schedule})
}

// Under returns the network that a plan's payment set refers to: the draft of its
// stages, if it has any.
func (n *Network) Under(plan *Plan) *Network {
	if len(plan.Stages) == 0 {
		return n
	}
	return n.WithStages(plan.Stages)
}

// LedgerOf values a plan on any basis. A stage's index is its payment's Gate.
func (n *Network) LedgerOf(plan *Plan) *Ledger {
	return n.Under(plan).NewLedger(plan.Set, plan.Schedule)
}

// Booked returns a plan with its figures from the ledger.
func (n *Network) Booked(plan *Plan) *Plan {
	l := n.LedgerOf(plan)
	booked := *plan
	booked.Client = l.Client
	booked.Contractor = l.Contractor
	booked.Shortfall = 0
	if n.HasRules {
		booked.Shortfall = l.Judge().Shortfall
	}
	return &booked
}

// Revalue checks a plan from outside, such as a checkpoint, and gives it its own
// figures. If those were not the stored ones it is not sound, and loses its claims.
func (n *Network) Revalue(plan *Plan) (fits, sound bool) {
	if !n.allowsChoice(plan) || !n.Fits(plan.Schedule) {
		return false, false
	}
	own := n.Booked(plan)
	sound = math.Abs(own.Client-plan.Client) <= n.Tolerance && math.Abs(own.Contractor-plan.Contractor) <= n.Tolerance
	if !sound {
		own.Proven, own.Bounded = false, false
	}
	*plan = *own
	return true, sound
}

func (n *Network) allowsChoice(plan *Plan) bool {
	if n.Basis.Choice == basis.ChoosesStages {
		return len(plan.Set) == 0 && n.AreStages(plan.Stages)
	}
	return len(plan.Stages) == 0 && n.IsSet(plan.Set)
}

// SameChoice reports whether two plans have the same payment set or stages.
func (p *Plan) SameChoice(other *Plan) bool {
	return slices.Equal(p.Set, other.Set) && slices.EqualFunc(p.Stages, other.Stages, Stage.Equal)
}

// Margin is the least difference in NPV that makes one plan better than another.
func (n *Network) Margin() float64 { return 2 * n.Tolerance }

// Discerns reports whether it means something that no plan beats this one by the
// margin. That is a share of the undiscounted price, so it does not where discounting
// has left next to nothing of the sums that pass.
func (n *Network) Discerns(plan *Plan) bool {
	const coarsest = 0.01
	l := n.LedgerOf(plan)
	return n.Price == 0 || n.Margin() <= coarsest*min(l.PresentReturn+l.Receipts(&n.Client), l.PresentCost+l.Receipts(&n.Contractor))
}

// Worth returns the plan's.
func (p *Plan) Worth() Worth { return Worth{p.Client, p.Contractor, p.Shortfall} }
