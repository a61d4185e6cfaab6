package plantable

import (
	"slices"

	"github.com/paysched/paysched/formats/internal/idcell"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/wording"
)

// LongestCell is the most characters that a cell of a spreadsheet holds.
const LongestCell = 32_767

// What stands in place of a list of ids that is too long for its cell.
const (
	seeAnnex           = "see Annex"
	seeAnnexAndEarlier = "see Annex, and earlier stages"
)

// Line is a line of the payment schedule.
type Line struct {
	*pb.ExhibitLine
	// Payment is what the plan expects, with damages and bonus.
	Payment *pb.Payment
	// Number is that of the plan's payment, and 0 for the advance and the late retention.
	Number int32
	// Simulated is when the payment falls due in a simulation, if there is one.
	Simulated *pb.Distribution

	// idCell has what makes the line fall due beside its packages, as a draft gives it.
	idCell string
}

// IsInterim reports whether the line is a payment before the last.
func (l Line) IsInterim() bool { return l.GetKind() == pb.ExhibitLineKind_EXHIBIT_LINE_KIND_INTERIM }

// IsFinal reports whether the line is the last payment.
func (l Line) IsFinal() bool { return l.GetKind() == pb.ExhibitLineKind_EXHIBIT_LINE_KIND_FINAL }

func (p *Plan) numberLines() []Line {
	plan := p.Evaluation.GetPlan()
	var lines []Line
	number := int32(0)
	room := p.roomForIDs()
	for _, exhibited := range p.Evaluation.GetExhibit() {
		line := Line{ExhibitLine: exhibited}
		switch {
		case line.IsInterim() || line.IsFinal():
			line.Payment = plan.GetPayments()[number]
			number++
			line.Number = number
		case number == 0:
			line.Payment = plan.GetAdvance()
		default:
			line.Payment = plan.GetLateRetention()
		}
		line.idCell = p.idCellOf(line, room)
		room -= len(line.idCell)
		lines = append(lines, line)
	}
	return lines
}

// EventsOf lists what a line waits for beside its packages.
func (p *Plan) EventsOf(line Line) []string {
	switch {
	case !line.IsInterim() || p.Basis.Trigger != basis.AtNamedWork:
		return line.GetEvents()
	case p.Basis.Amount == basis.AsDrafted:
		return p.Instance.GetTerms().GetMilestones()[line.Payment.GetStage()].GetEvents()
	}
	var events []string
	for _, id := range line.GetNamedActivities() {
		events = append(events, p.byID[id].EndsAt())
	}
	return events
}

// OwnEventsOf leaves out those events of a cut that an earlier stage waits for too.
func (p *Plan) OwnEventsOf(line Line) []string {
	if !line.IsInterim() || p.Basis.Trigger != basis.AtCut {
		return p.EventsOf(line)
	}
	deciding := setOf(line.GetEvents())
	var events []string
	for _, id := range line.GetActivities() {
		if event := p.byID[id].EndsAt(); len(deciding) == 0 || deciding[event] {
			events = append(events, event)
		}
	}
	return events
}

// idsOf names an event by the activity that ends there. An event at which many end, or
// none, goes by its own id.
func (p *Plan) idsOf(line Line) []string {
	var ids []string
	listed := make(map[string]bool)
	for _, event := range p.EventsOf(line) {
		if listed[event] {
			continue
		}
		listed[event] = true
		if ending := p.endingAt[event]; len(ending) > 0 && len(ending) <= wording.MostAtAnEvent {
			for _, w := range ending {
				ids = append(ids, w.GetId())
			}
		} else if _, ambiguous := p.byID[event]; ambiguous {
			ids = append(ids, "event:"+event)
		} else {
			ids = append(ids, event)
		}
	}
	return ids
}

// roomForIDs bounds the lists of all cuts together. Each repeats the earlier work that
// nothing later implies, so they could grow with the project times the payments.
func (p *Plan) roomForIDs() int {
	const repeats = 16
	room := 2 * LongestCell
	for _, w := range p.Work {
		room += repeats * len(w.GetId())
	}
	return room
}

func (p *Plan) idCellOf(line Line, room int) string {
	list := idcell.Join(p.idsOf(line))
	fits := len(list) <= LongestCell
	switch {
	case line.IsInterim() && p.Basis.Trigger == basis.AtCut && (list == "" || !fits || len(list) > room):
		return seeAnnexAndEarlier
	case !fits:
		return seeAnnex
	}
	return list
}

// inStageOrder reports whether the payments fall due in the order that fixes their
// amounts.
func (p *Plan) inStageOrder() bool {
	var stages []int32
	for _, line := range p.Lines {
		if line.IsInterim() {
			stages = append(stages, line.Payment.GetStage())
		}
	}
	return slices.IsSorted(stages)
}
