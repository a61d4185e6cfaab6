package plantable

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/paysched/paysched/formats/internal/idcell"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/wording"
)

// Annex lists each activity once: under the payment that is the first to pay for it or,
// as a schedule of values, in one part without a line.
type Annex struct {
	Title       string
	Explanation []string
	Parts       []Part
	ByPayment   bool
}

// Part is one payment's work.
type Part struct {
	Line  Line
	Items []Item
	// Value is that of its items.
	Value float64
}

// Item is an activity or, rarely, an event that no cell had room for.
type Item struct {
	// ID is fit for a cell.
	ID, Name, Package string
	Value             float64
	// Required marks what decides the payment's date; the rest cannot end later.
	Required bool

	// AlsoRequiredBy has the numbers of other payments that refer to the annex for it.
	AlsoRequiredBy []string

	isEvent bool
}

// hasScheduleOfValues holds where the work of each payment is only a forecast. The full
// export shows that forecast for payments at events.
func (p *Plan) hasScheduleOfValues() bool {
	return p.Basis.Valued() || p.ContractOnly && !p.Basis.Fixed()
}

// Annex lists activities by package, and then as they start.
func (p *Plan) Annex() Annex {
	var work []Work
	for _, node := range p.Outline(ByStart) {
		if node.Package == nil {
			work = append(work, node.Work)
		}
	}
	if p.hasScheduleOfValues() {
		return p.scheduleOfValues(work)
	}
	place := make([]int, len(work))
	for at, w := range work {
		place[w.Index] = at
	}
	annex := Annex{
		ByPayment: true,
		Title:     "Annex to the payment schedule: " + p.Title(),
		Explanation: []string{
			"Each activity of the project is listed once, under the first payment that pays for it. Its value is its part of the contract price.",
			"A required activity is one that the payment waits for, by name or as part of a named package. " +
				"The programme's links keep the payment's other activities from finishing later. The final payment waits for all the work.",
		},
	}
	for _, line := range p.Lines {
		if line.Number > 0 {
			annex.Parts = append(annex.Parts, p.part(line, place))
		}
	}
	p.addLongLists(annex.Parts)
	return annex
}

func (p *Plan) scheduleOfValues(work []Work) Annex {
	var part Part
	for _, w := range work {
		part.add(p.item(w))
	}
	return Annex{
		Title:       "Annex, schedule of values: " + p.Title(),
		Explanation: []string{"Each activity of the project is listed once. Its value is its part of the contract price, before retention."},
		Parts:       []Part{part},
	}
}

func (p *Plan) item(w Work) Item {
	return Item{ID: idcell.Escape(w.GetId()), Name: w.GetName(), Package: p.packageNames[w.GetPackage()], Value: w.GetEarnedValue()}
}

func (part *Part) add(item Item) {
	part.Items = append(part.Items, item)
	part.Value += item.Value
}

func (p *Plan) part(line Line, place []int) Part {
	var work []Work
	for _, id := range line.GetActivities() {
		work = append(work, p.byID[id])
	}
	slices.SortFunc(work, func(a, b Work) int { return cmp.Compare(place[a.Index], place[b.Index]) })
	events, packages := setOf(p.EventsOf(line)), setOf(line.GetNamedPackages())
	// An exhibit that had no room for a stage's events leaves all of its work required.
	all := len(events)+len(packages) == 0
	part := Part{Line: line}
	for _, w := range work {
		item := p.item(w)
		item.Required = line.IsInterim() && (all || events[w.EndsAt()] || p.isUnder(w, packages))
		part.add(item)
	}
	return part
}

func setOf(ids []string) map[string]bool {
	set := make(map[string]bool, len(ids))
	for _, id := range ids {
		set[id] = true
	}
	return set
}

// addLongLists completes the annex for the lines whose ids are too many for their cell or
// their condition.
func (p *Plan) addLongLists(parts []Part) {
	type position struct{ part, item int }
	positions := make(map[string]position)
	for k, part := range parts {
		for i, item := range part.Items {
			positions[item.ID] = position{k, i}
		}
	}
	for k, part := range parts {
		isLongDraft := p.Basis.Amount == basis.AsDrafted && len(p.EventsOf(part.Line))+len(part.Line.GetNamedPackages()) > wording.MostInACondition
		if part.Line.idCell != seeAnnex && !isLongDraft {
			continue
		}
		for _, id := range p.idsOf(part.Line) {
			at, isActivity := positions[idcell.Escape(id)]
			if !isActivity {
				parts[k].add(Item{ID: idcell.Escape(id), Required: true, isEvent: true})
			} else if at.part != k {
				item := &parts[at.part].Items[at.item]
				item.AlsoRequiredBy = append(item.AlsoRequiredBy, strconv.Itoa(int(part.Line.Number)))
			}
		}
	}
}

func (p *Plan) annex() Table {
	type row struct {
		*Item
		line *Line
	}
	annex := p.Annex()
	var rows []row
	sections := make(map[int]string)
	for k := range annex.Parts {
		part := &annex.Parts[k]
		if annex.ByPayment && len(part.Items) > 0 {
			sections[len(rows)] = fmt.Sprintf("No. %d, %s: work worth %s", part.Line.Number, wording.Brief(part.Line.GetName()), p.Words.ExactMoney(part.Value))
		}
		for i := range part.Items {
			rows = append(rows, row{&part.Items[i], &part.Line})
		}
	}
	byPayment := annex.ByPayment
	hasLongLists := slices.ContainsFunc(rows, func(r row) bool { return r.AlsoRequiredBy != nil })
	t := tableOf("Annex", rows,
		columnOf("No.", func(r row) any { return r.line.Number }).onlyIf(byPayment),
		columnOf("Package", func(r row) any { return r.Package }).onlyIf(len(p.packages) > 0),
		columnOf("Activity id", func(r row) any { return r.ID }),
		columnOf("Name", func(r row) any { return r.Name }),
		columnOf("Value of work", func(r row) any {
			if r.isEvent {
				return nil
			}
			return Money(r.Value)
		}),
		columnOf("Required", func(r row) any {
			if r.Required {
				return "yes"
			}
			return ""
		}).onlyIf(byPayment),
		columnOf("Also required by", func(r row) any { return strings.Join(r.AlsoRequiredBy, "; ") }).onlyIf(hasLongLists),
	)
	t.Preface = append([]string{annex.Title}, annex.Explanation...)
	t.Sections = sections
	t.Caption = "Annex, schedule of values. Value of work is each activity's part of the contract price."
	if byPayment {
		t.Preface = append(t.Preface, "No. is the payment's number in the payment schedule. The columns that name the work are those of the programme.")
		t.Caption = "Annex to the payment schedule. Each activity stands once, under the first payment that pays for it. " +
			"A payment waits for those marked Required; the rest cannot finish later."
	}
	t.setTotal(map[string]any{"Name": "Total", "Value of work": Money(p.Evaluation.GetContractPrice())})
	return t
}
