package mspdi

import (
	"fmt"
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/plantable"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/wording"
)

// addPayments keeps amounts out of Cost, which stays the contractor's. The notes of
// the final payment hold the contract.
func (w *writer) addPayments() {
	// A cut waits for the stage before it, which spares it links to all earlier work.
	var stageBefore []link
	for _, line := range w.plan.Lines {
		t := w.addPayment(line)
		if line.Number == 0 {
			continue
		}
		t.PredecessorLink = w.triggers(line)
		if line.IsInterim() && w.plan.Basis.Trigger == basis.AtCut {
			t.PredecessorLink = append(t.PredecessorLink, stageBefore...)
			stageBefore = []link{w.link(t.UID, pb.LinkType_LINK_TYPE_FINISH_TO_START, 0)}
		}
	}
}

func (w *writer) addPayment(line plantable.Line) *task {
	label := fmt.Sprintf("Payment %d", line.Number)
	if line.Number == 0 {
		label = line.GetName()
	}
	amount := line.Payment.GetAmount()
	t := w.add(strings.ToLower(label), fmt.Sprintf("%s: %.2f", label, amount), 0, line.GetTime(), line.GetTime())
	t.ExtendedAttribute = append(t.ExtendedAttribute, attribute{FieldID: costField, Value: cents(amount)})
	notes := []string{wording.Isolate(line.GetName()) + ". " + line.GetCondition()}
	if typed := line.GetTypedCondition(); typed != "" {
		notes = append(notes, wording.Isolate(typed))
	}
	if line.IsFinal() {
		notes = append(notes, w.plan.Remarks()...)
	}
	t.Notes = strings.Join(notes, "\n")
	return t
}

func (w *writer) triggers(line plantable.Line) (links []link) {
	for _, id := range line.GetNamedPackages() {
		links = append(links, w.packages[id])
	}
	linked := make(map[string]bool)
	for _, event := range w.plan.OwnEventsOf(line) {
		trigger, known := w.events[event]
		switch {
		case !known:
		case !linked[trigger.PredecessorUID]:
			linked[trigger.PredecessorUID] = true
			links = append(links, trigger)
		case strings.HasSuffix(event, ".finish"):
			// Project holds one link between two tasks, and a finish implies the start.
			at := slices.IndexFunc(links, func(l link) bool { return l.PredecessorUID == trigger.PredecessorUID })
			links[at] = trigger
		}
	}
	return links
}
