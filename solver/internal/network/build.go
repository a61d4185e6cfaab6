package network

import (
	"cmp"
	"fmt"
	"math"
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

	n := &Network{Activities: make([]Activity, len(activities)), index: make(map[string]int32)}
	for i, a := range activities {
		n.Activities[i].ID = a.GetId()
	}
	n.Rigid = !slices.ContainsFunc(activities, func(a *pb.Activity) bool { return a.GetStartEvent() != "" || a.GetEndEvent() != "" })
	if n.Rigid {
		n.buildPrecedence(activities, byID, faults)
	} else {
		n.buildArrow(activities, faults)
	}
	checkTerms(terms, faults)
	n.findPayable(terms, faults)
	if faults.Any() {
		return nil
	}
	n.copyActivities(activities)
	n.copyTerms(terms)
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
	n.checkEnoughPayable(terms, faults)
}

// TermFaults checks other terms, with the same payable events, for this network.
func (n *Network) TermFaults(terms *pb.Terms) []Violation {
	var faults Violations
	checkTerms(terms, &faults)
	n.checkEnoughPayable(terms, &faults)
	return faults.List
}

func (n *Network) checkEnoughPayable(terms *pb.Terms, faults *Violations) {
	if k, most := int(terms.GetPayments()), len(n.Payable)+1; k > most && len(n.Events) > 0 {
		faults.Addf("terms.payments", "%d payments need %d payable events, but there are only %d, the end event included", k, k, most)
	}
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
		n.Price += a.GetEarnedValue()
		n.ByHead = append(n.ByHead, int32(i))
	}
	slices.SortStableFunc(n.ByHead, func(a, b int32) int { return cmp.Compare(n.Activities[a].Head, n.Activities[b].Head) })
}

func (n *Network) copyTerms(terms *pb.Terms) {
	n.Payments = int(terms.GetPayments())
	n.Ratio, n.Rate, n.Return = terms.GetPaymentRatio(), terms.GetDiscountRate(), terms.GetClientReturn()
	n.Deadline = terms.GetDeadline()
	n.StartShare, n.Floor = 0.5, math.Inf(-1)
	if terms.CostShareAtStart != nil {
		n.StartShare = terms.GetCostShareAtStart()
	}
	if terms.ContractorFloor != nil {
		n.Floor = terms.GetContractorFloor()
	}
	n.Discount = make([]float64, n.Deadline+1)
	for t := range n.Discount {
		n.Discount[t] = math.Exp(-n.Rate * float64(t))
	}

	// The model's tolerance is 1e-9 of the price. The other terms matter only
	// when the price is tiny, and keep the tolerance above rounding error.
	costs := 0.0
	for _, a := range n.Activities {
		costs += slices.MaxFunc(a.Modes, func(a, b Mode) int { return cmp.Compare(a.Cost, b.Cost) }).Cost
	}
	n.Tolerance = max(1e-9*n.Price, 1e-11*costs, 1e-13*n.Return, 1e-200)
}
