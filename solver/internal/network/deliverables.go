package network

import (
	"fmt"
	"math"
	"slices"

	"github.com/paysched/paysched/internal/basis"
)

// Stage is a payment on deliverables: the packages and single activities, by index,
// that must be complete. It is never changed once it is shared.
type Stage struct {
	Packages   []int32 `json:"packages,omitempty"`
	Activities []int32 `json:"activities,omitempty"`
}

// Names is the number of deliverables that the stage names.
func (s Stage) Names() int { return len(s.Packages) + len(s.Activities) }

// Equal reports whether two stages name the same, in the same order.
func (s Stage) Equal(other Stage) bool {
	return slices.Equal(s.Packages, other.Packages) && slices.Equal(s.Activities, other.Activities)
}

// StageEvents lists, ascending, the end events of all that a stage names.
func (n *Network) StageEvents(stage Stage) []int32 {
	var events []int32
	for _, i := range stage.Activities {
		events = append(events, n.Activities[i].Head)
	}
	for _, p := range stage.Packages {
		for _, i := range n.Packages[p].Activities {
			events = append(events, n.Activities[i].Head)
		}
	}
	slices.Sort(events)
	return slices.Compact(events)
}

// Implied marks the activities that must be complete once the events have occurred:
// those from whose end a path of length 0 or more leads to one of them, counting lags
// and shortest durations.
func (n *Network) Implied(events []int32) []bool {
	// lead[e] is the longest path from e to a given event. No path makes up for noPath.
	const noPath = math.MinInt64 / 2
	lead := slices.Repeat([]int64{noPath}, len(n.Events))
	for _, event := range events {
		lead[event] = 0
	}
	implied := make([]bool, len(n.Activities))
	link, arc := len(n.Links)-1, len(n.ByHead)-1
	for event := n.End(); event > Start; event-- {
		for ; link >= 0 && n.Links[link].Head == event; link-- {
			l := n.Links[link]
			lead[l.Tail] = max(lead[l.Tail], lead[event]+int64(l.Lag))
		}
		for ; arc >= 0 && n.Activities[n.ByHead[arc]].Head == event; arc-- {
			a := &n.Activities[n.ByHead[arc]]
			lead[a.Tail] = max(lead[a.Tail], lead[event]+int64(a.shortest()))
			implied[n.ByHead[arc]] = lead[event] >= 0
		}
	}
	return implied
}

func (a *Activity) shortest() int32 {
	shortest := a.Modes[0].Duration
	for _, mode := range a.Modes[1:] {
		shortest = min(shortest, mode.Duration)
	}
	return shortest
}

// impliedAmounts gives each gate its share of the work that it implies and no earlier
// gate does.
func (n *Network) impliedAmounts(gates []Gate) []float64 {
	amounts := make([]float64, len(gates))
	paid := make([]bool, len(n.Activities))
	for k, gate := range gates {
		value := 0.0
		for i, implied := range n.Implied(gate.Events) {
			if implied && !paid[i] {
				paid[i] = true
				value += n.Activities[i].Value
			}
		}
		amounts[k] = n.ProgressRatio() * value
	}
	return amounts
}

func (n *Network) stageGates(stages []Stage) []Gate {
	gates := make([]Gate, len(stages))
	for k, stage := range stages {
		gates[k] = Gate{Events: n.StageEvents(stage), Cut: NoEvent}
	}
	for k, amount := range n.impliedAmounts(gates) {
		gates[k].Amount = amount
	}
	return gates
}

// WithStages returns the project, on any basis, as a draft whose milestones are the
// stages in their order. It takes one pass over the network for each stage and one
// over the periods, and shares all else. The draft has no fingerprint of its own.
func (n *Network) WithStages(stages []Stage) *Network {
	draft := *n
	draft.Basis = basis.Milestones
	draft.Payments = 1
	draft.Payable = nil
	draft.Valuations = nil
	draft.Milestones = n.stageGates(stages)
	draft.compileParties()
	return &draft
}

// StageFaults words what keeps stages, whose indices exist, from being a choice that
// the terms allow.
func (n *Network) StageFaults(stages []Stage) []string {
	var faults []string
	addf := func(format string, args ...any) { faults = append(faults, fmt.Sprintf(format, args...)) }
	if len(stages) != n.Payments-1 {
		addf("the terms call for %d payments, and so for %d stages before the last, not %d", n.Payments, n.Payments-1, len(stages))
	}
	for k, gate := range n.stageGates(stages) {
		stage := stages[k]
		if stage.Names() == 0 {
			addf("stage %d names nothing", k+1)
			continue
		}
		if stage.Names() > n.MaxDeliverables {
			addf("stage %d names %d deliverables, but the terms allow %d", k+1, stage.Names(), n.MaxDeliverables)
		}
		for _, i := range stage.Packages {
			if n.isEmptyPackage(i) {
				addf("stage %d names package %s, which has no activities", k+1, Quote(n.Packages[i].ID))
			} else if !Set(n.PayablePackages).Has(i) {
				addf("stage %d names package %s, which is not payable", k+1, Quote(n.Packages[i].ID))
			}
		}
		for _, i := range stage.Activities {
			if !Set(n.PayableActivities).Has(i) {
				addf("stage %d names activity %s, which is not payable", k+1, Quote(n.Activities[i].ID))
			}
		}
		if gate.Amount <= 0 {
			addf("stage %d pays nothing: it implies no work of value beyond that of earlier stages", k+1)
		}
	}
	return faults
}

// CheckStageSize refuses stages that are too large to value.
func (n *Network) CheckStageSize(field string, stages []Stage, faults *Violations) {
	if len(stages) >= maxPayments {
		faults.Addf(field, "%d stages are above the limit of %d", len(stages), maxPayments-1)
	}
	named := 0
	for _, stage := range stages {
		named += len(stage.Activities)
		for _, i := range stage.Packages {
			named += len(n.Packages[i].Activities)
		}
	}
	if named > maxNamedWork {
		faults.Addf(field, "the named packages hold %d activities, counted each time that they are named, above the limit of %d", named, maxNamedWork)
	}
}

// AreStages reports whether stages from outside, such as a checkpoint, are a choice
// that the terms allow.
func (n *Network) AreStages(stages []Stage) bool {
	outside := func(indices []int32, count int) bool {
		return slices.ContainsFunc(indices, func(i int32) bool { return i < 0 || int(i) >= count })
	}
	for _, stage := range stages {
		if outside(stage.Packages, len(n.Packages)) || outside(stage.Activities, len(n.Activities)) {
			return false
		}
	}
	return len(stages) == n.Payments-1 && len(n.StageFaults(stages)) == 0
}
