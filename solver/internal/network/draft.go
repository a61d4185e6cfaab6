package network

import (
	"fmt"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

const draftField = "terms.milestones"

func (n *Network) checkMilestones(terms *pb.Terms, faults *Violations) {
	milestones := terms.GetMilestones()
	names := 0
	for _, m := range milestones {
		names += len(m.GetEvents()) + len(m.GetPackages())
	}
	if len(milestones) >= maxPayments || names > maxLinks {
		faults.Addf(draftField, "%d milestones with %d events and packages are above the limits of %d and %d", len(milestones), names, maxPayments-1, maxLinks)
		return
	}
	total := 0.0
	named := make([]Stage, len(milestones))
	for i, m := range milestones {
		field := fmt.Sprintf("%s[%d]", draftField, i)
		named[i] = n.ReadStage(field, m.GetPackages(), nil, faults)
		n.checkMilestone(field, m, faults)
		if !m.GetFollowsWork() {
			total += m.GetAmount()
		}
	}
	n.CheckStageSize(draftField, named, faults)
	n.checkDraftTotal(terms, total, faults)
}

func (n *Network) checkMilestone(field string, m *pb.Milestone, faults *Violations) {
	if len(m.GetEvents())+len(m.GetPackages()) == 0 {
		faults.Addf(field+".events", "milestone %s needs at least one event or package", Quote(m.GetName()))
	}
	for k, id := range m.GetEvents() {
		if _, known := n.index[id]; !known {
			faults.Addf(fmt.Sprintf("%s.events[%d]", field, k), "%s", n.UnknownEvent(id))
		}
	}
	for k, id := range m.GetPackages() {
		if i, known := n.Package(id); known && n.isEmptyPackage(i) {
			faults.Addf(fmt.Sprintf("%s.packages[%d]", field, k), "milestone %s names package %s, which has no activities", Quote(m.GetName()), Quote(id))
		}
	}
	if !m.GetFollowsWork() && !isAmount(m.GetAmount()) {
		faults.Addf(field+".amount", "the amount of milestone %s %s", Quote(m.GetName()), amountFault(m.GetAmount()))
	}
}

func (n *Network) checkDraftTotal(terms *pb.Terms, total float64, faults *Violations) {
	// Amounts that are rounded to the cent may add up to a little more.
	rounding := 1e-9*n.Price + min(0.005, 1e-7*n.Price)
	room := n.Price * (1 - terms.GetAdvanceRatio() - terms.GetDefectsShare()*(1-terms.GetPaymentRatio()))
	if len(terms.GetMilestones()) > 0 && total > room+rounding {
		faults.Addf(draftField, "the milestones add up to %.2f, but the price of %.2f leaves only %.2f after the advance and the late retention", total, n.Price, room)
	}
}

// copyMilestones takes valid milestones, and works out the amounts that follow the work.
func (n *Network) copyMilestones(milestones []*pb.Milestone) {
	for _, m := range milestones {
		gate := Gate{Amount: m.GetAmount(), Cut: NoEvent}
		for _, id := range m.GetEvents() {
			gate.Events = append(gate.Events, n.index[id])
		}
		named := n.ReadStage(draftField, m.GetPackages(), nil, &Violations{})
		gate.Events = append(gate.Events, n.StageEvents(named)...)
		n.Milestones = append(n.Milestones, gate)
	}
	if !slices.ContainsFunc(milestones, (*pb.Milestone).GetFollowsWork) {
		return
	}
	for k, amount := range n.impliedAmounts(n.Milestones) {
		if milestones[k].GetFollowsWork() {
			n.Milestones[k].Amount = amount
		}
	}
}

// drafted is the sum of the milestones.
func (n *Network) drafted() float64 {
	total := 0.0
	for _, m := range n.Milestones {
		total += m.Amount
	}
	return total
}
