package network

import (
	"cmp"
	"fmt"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Build checks an instance and indexes it. It returns nil if faults then holds
// anything.
func Build(instance *pb.Instance, faults *Violations) *Network {
	activities, terms := instance.GetActivities(), instance.GetTerms()
	checkSize(instance, faults)
	if faults.Any() {
		checkTerms(terms, faults)
		return nil
	}
	byID := checkActivities(activities, faults)

	n := &Network{Activities: make([]Activity, len(activities)), index: make(map[string]int32, 2*len(activities)+2), activityIndex: byID}
	for i, a := range activities {
		n.Activities[i].ID, n.Activities[i].Value = a.GetId(), a.GetEarnedValue()
		n.Price += a.GetEarnedValue()
	}
	n.Rigid = !slices.ContainsFunc(activities, func(a *pb.Activity) bool { return a.GetStartEvent() != "" || a.GetEndEvent() != "" })
	if n.Rigid {
		n.buildPrecedence(activities, byID, faults)
	} else {
		n.buildArrow(activities, faults)
	}
	n.buildPackages(instance, faults)
	checkUncertainty(instance.GetUncertainty(), faults)
	checkTerms(terms, faults)
	n.findPayable(terms, faults)
	n.findPayableDeliverables(terms.GetPayableDeliverables(), faults)
	n.checkFit(terms, faults)
	if faults.Any() {
		return nil
	}
	n.copyActivities(activities)
	n.copyDates(activities)
	n.copyTerms(terms)
	n.copyMilestones(terms.GetMilestones())
	// These two need the work that names imply, and so a sound network.
	n.checkDraftTotal(terms, n.drafted(), faults)
	n.checkStageCount(terms, faults)
	if faults.Any() {
		return nil
	}
	n.findBaseline()
	n.compile(terms.GetDiscountRate(), contractorRate(terms))
	n.laterTerms = laterTerms(terms)
	return n
}

func (n *Network) findPayable(terms *pb.Terms, faults *Violations) {
	listed := make(map[int32]bool)
	for i, id := range terms.GetPayableEvents() {
		field := func() string { return fmt.Sprintf("terms.payable_events[%d]", i) }
		event, known := n.index[id]
		switch {
		case !known:
			faults.Addf(field(), "%s", n.UnknownEvent(id))
		case listed[event]:
			faults.Addf(field(), "event %s is repeated", Quote(id))
		default:
			listed[event] = true
		}
	}
	for event := range n.End() {
		byDefault := !n.Rigid || (event != Start && event%2 == 0)
		if listed[event] || (len(terms.GetPayableEvents()) == 0 && byDefault) {
			n.Payable = append(n.Payable, event)
		}
	}
}

// TermFaults checks other terms, which differ only in the deadline, the floor or the
// number of payments, for this network.
func (n *Network) TermFaults(terms *pb.Terms) []Violation {
	var faults Violations
	checkTerms(terms, &faults)
	n.checkFit(terms, &faults)
	if !faults.Any() {
		n.checkStageCount(terms, &faults)
	}
	return faults.List
}

// UnknownEvent words the error for an id that names no event.
func (n *Network) UnknownEvent(id string) string {
	if _, ok := n.index[id+".finish"]; ok && n.Rigid {
		return fmt.Sprintf("there is no event %s; did you mean %s?", Quote(id), Quote(id+".finish"))
	}
	return fmt.Sprintf("there is no event %s", Quote(id))
}

func (n *Network) copyActivities(activities []*pb.Activity) {
	n.Value = make([]float64, len(n.Events))
	for i, a := range activities {
		modes := make([]Mode, len(a.GetModes()))
		for q, mode := range a.GetModes() {
			modes[q] = Mode{Duration: mode.GetDuration(), Cost: mode.GetCost()}
		}
		n.Activities[i].Modes = modes
		n.Value[n.Activities[i].Head] += a.GetEarnedValue()
		n.ByHead = append(n.ByHead, int32(i))
	}
	slices.SortStableFunc(n.ByHead, func(a, b int32) int { return cmp.Compare(n.Activities[a].Head, n.Activities[b].Head) })
}
