package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/plantable"
	"github.com/paysched/paysched/internal/wording"
)

// longestGantt is the most rows that the report shows of a project with packages, before a
// reader asks for all.
const longestGantt = 250

// gantt is a table with a bar in each row, so that it breaks across pages under
// a repeated heading. Places are in percent of the time axis.
type gantt struct {
	Dated, Named, HasModes, HasFloat, HasPackages bool
	Ticks, Payments, PaymentLabels                []tick
	GridLines, PaymentLines                       string
	Rows                                          []ganttRow
}

type ganttRow struct {
	ID, Name, Mode, Start, Finish string
	IsPackage, OtherMode          bool
	Depth                         int
	Left, Width, Right, FloatEnd  float64
	// Payments marks those that name the row, at the end of its bar.
	Payments string
	MarkAt   float64
}

// Gantt is the schedule's chart, by packages.
func (p project) Gantt() gantt {
	payments := p.Evaluation.GetPayments()
	axis := p.axisTo(max(p.End(), payments[len(payments)-1].GetTime()))
	g := gantt{Dated: p.Dated()}
	for _, t := range axis.ticks(5) {
		g.Ticks = append(g.Ticks, tick{axis.place(int32(t.At)), t.Label})
	}
	for _, line := range p.Lines {
		if line.Number > 0 {
			g.Payments = append(g.Payments, tick{axis.place(line.GetTime()), wording.Whole(line.Number)})
		}
	}
	g.PaymentLabels = spacedOut(g.Payments)
	g.GridLines = verticals(g.Ticks)
	g.PaymentLines = verticals(g.Payments)
	byEvent, byPackage := p.paymentMarks()
	for _, node := range p.Outline(plantable.ByStart) {
		row := p.bar(node, axis)
		if node.Package != nil {
			row.IsPackage = true
			row.Name = wording.Brief(cmp.Or(node.Package.GetName(), node.Package.GetId()))
			row.Payments = numberList(byPackage[node.Package.GetId()])
		} else {
			p.describe(&row, node.Work, axis, byEvent)
		}
		g.add(row)
	}
	return g
}

func (g *gantt) add(row ganttRow) {
	g.Rows = append(g.Rows, row)
	g.Named = g.Named || row.Name != ""
	g.HasModes = g.HasModes || row.Mode != ""
	g.HasFloat = g.HasFloat || row.FloatEnd > row.Right
	g.HasPackages = g.HasPackages || row.IsPackage
}

// paymentMarks lists the payments that name each event and package. A payment that waits for
// many events is marked only on the one that it waits for longest.
func (p project) paymentMarks() (byEvent, byPackage map[string][]int32) {
	byEvent, byPackage = map[string][]int32{}, map[string][]int32{}
	for _, line := range p.Lines {
		if line.Number == 0 {
			continue
		}
		for _, id := range line.GetNamedPackages() {
			byPackage[id] = append(byPackage[id], line.Number)
		}
		events := p.EventsOf(line)
		if len(events) > wording.MostInACondition || len(events) > 1 && len(line.GetNamedActivities()) == 0 {
			events = []string{slices.MaxFunc(events, func(a, b string) int { return cmp.Compare(p.Times[a], p.Times[b]) })}
		}
		for _, event := range events {
			byEvent[event] = append(byEvent[event], line.Number)
		}
	}
	return byEvent, byPackage
}

func (p project) bar(node plantable.Node, axis timeAxis) ganttRow {
	const deepestIndent = 6
	start := wording.Day(p.Words.Dates().StartDate(node.Start))
	if start == "" || node.Start == node.Finish {
		start = p.When(node.Start)
	}
	return ganttRow{
		Depth:  min(node.Depth, deepestIndent),
		Start:  start,
		Finish: p.When(node.Finish),
		Left:   axis.place(node.Start),
		Width:  axis.place(node.Finish - node.Start),
		Right:  axis.place(node.Finish),
		MarkAt: axis.place(node.Finish),
	}
}

func (p project) describe(row *ganttRow, w plantable.Work, axis timeAxis, paidAt map[string][]int32) {
	row.ID = wording.Isolate(w.GetId())
	row.Name = wording.Isolate(w.GetName())
	row.OtherMode = w.Planned.GetMode() > 1
	if len(w.GetModes()) > 1 {
		row.Mode = cmp.Or(wording.Isolate(w.Mode.GetName()), fmt.Sprintf("Mode %d", w.Planned.GetMode()))
	}
	row.FloatEnd = axis.place(p.Times[w.EndsAt()])
	row.MarkAt = row.FloatEnd
	row.Payments = numberList(paidAt[w.EndsAt()])
	// In arrow form a start event belongs to the activities that enter it.
	if row.Payments == "" && w.GetStartEvent() == "" {
		row.MarkAt = row.Left
		row.Payments = numberList(paidAt[w.StartsAt()])
	}
}

func numberList(numbers []int32) string {
	const most = 3
	var texts []string
	for _, number := range numbers[:min(len(numbers), most)] {
		texts = append(texts, wording.Whole(number))
	}
	if len(numbers) > most {
		texts = append(texts, "…")
	}
	return strings.Join(texts, ", ")
}

// Overview is nil for a chart that is short enough to show whole. Otherwise it has the
// packages of as many levels as fit, and whatever a payment names.
func (g gantt) Overview() *gantt {
	if len(g.Rows) <= longestGantt || !g.HasPackages {
		return nil
	}
	// A marked row keeps the packages above it.
	needed := make([]bool, len(g.Rows))
	depth := 0
	for i, row := range slices.Backward(g.Rows) {
		if row.Payments != "" || row.IsPackage && row.Depth < depth {
			needed[i] = true
			depth = row.Depth
		}
	}
	var rows []ganttRow
	for levels := range slices.MaxFunc(g.Rows, func(a, b ganttRow) int { return a.Depth - b.Depth }).Depth {
		var kept []ganttRow
		for i, row := range g.Rows {
			if needed[i] || row.IsPackage && row.Depth <= levels {
				kept = append(kept, row)
			}
		}
		if rows != nil && len(kept) > longestGantt/2 {
			break
		}
		rows = kept
	}
	g.Rows = rows
	return &g
}

func verticals(ticks []tick) string {
	var path strings.Builder
	for _, t := range ticks {
		fmt.Fprintf(&path, "M%g 0v1", t.At)
	}
	return path.String()
}

// spacedOut gives payments that lie too close for a label each one label, such as 3–5.
func spacedOut(payments []tick) (labels []tick) {
	for _, payment := range payments {
		if last := len(labels) - 1; last >= 0 && payment.At-labels[last].At < 9 {
			first, _, _ := strings.Cut(labels[last].Label, "–")
			labels[last].Label = first + "–" + payment.Label
		} else {
			labels = append(labels, payment)
		}
	}
	return labels
}
