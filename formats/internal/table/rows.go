package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
)

// readRows makes an entry of each row, or adds it to one as a further mode.
func (r *reader) readRows() {
	byKey := make(map[string]*entry)
	var sums tally
	r.fillMerges(fieldID)
	for _, row := range r.rows {
		if r.file.Hopeless() {
			return
		}
		if len(r.entries) > 5*source.MaxActivities {
			r.file.Fault("", "the table has far more rows than the limit of %d activities", source.MaxActivities)
			return
		}
		if slices.Equal(row.Cells, r.header.Cells) { // repeated on each printed page
			continue
		}
		if r.isDeleted(row) {
			continue
		}
		if label, isSum := r.isSumRow(row, &sums); isSum {
			r.leaveOutSum(row, label)
			sums.startSection()
			r.afterSum = true
			continue
		}
		sums.add(r.peekCost(row))
		r.checkWidth(row)
		e := r.newEntry(row)
		key := e.ID
		if !r.has(fieldID) && (r.has(fieldMode) || r.has(fieldLabel) && r.has(fieldName)) {
			key = cmp.Or(r.get(row, fieldLabel), e.Name)
		}
		first := byKey[key]
		if last := len(r.entries) - 1; last >= 0 && r.continues(r.entries[last], e) {
			first = r.entries[last]
		}
		if first != nil && (e.timed || e.costed || r.hasLinks(row) || r.get(row, fieldResource) != "") {
			r.merge(first, e)
			continue
		}
		e.afterSum, r.afterSum = r.afterSum, false
		r.entries = append(r.entries, e)
		if key != "" && e.timed {
			byKey[key] = e
		}
	}
}

// isSumRow knows a row of sums by its label, or by having only the sum so far. Links, or an
// id with a duration, mark work whatever it is called.
func (r *reader) isSumRow(row Row, sums *tally) (label sumLabel, isSum bool) {
	id, name := r.get(row, fieldID), r.get(row, fieldName)+r.get(row, fieldLabel)
	if r.hasLinks(row) && id+name != "" && labelOf(id+name) != plainSum || r.get(row, fieldStartEvent) != "" && r.get(row, fieldEndEvent) != "" {
		return noSum, false
	}
	timed := !isNone(r.get(row, fieldDuration)) || !isNone(r.get(row, fieldLikely)) || r.byDates && !r.grid.parseDate(r.get(row, fieldStart), r.dayFirst).IsZero()
	if timed && id != "" && labelOf(id) == noSum && labelOf(name) != plainSum {
		return noSum, false
	}
	label = r.sumLabel(row)
	cost := r.peekCost(row)
	switch {
	case label == noSum:
		return label, id+name+r.get(row, fieldMode)+r.get(row, fieldResource) == "" && sums.isSum(cost)
	case !timed:
		return label, !isYes(r.get(row, fieldMilestone)) && !r.isSummaryRow(row, label)
	case label == plainSum && (id == "" || labelOf(id) == plainSum):
		return label, true
	}
	return label, label != taxSum && (sums.isSum(cost) || id == "" && r.has(fieldID) && sums.sectionRows == 1 && cost == sums.section)
}

// isSummaryRow reports a row such as "Shell total" that has a place in the outline.
func (r *reader) isSummaryRow(row Row, label sumLabel) bool {
	return label == likelySum && (r.get(row, fieldLevel) != "" || isYes(r.get(row, fieldSummary)) || r.has(fieldParent) && r.get(row, fieldID) != "")
}

// leaveOutUnlabelledSums finds the rows that only repeat the cost of those above, under
// the name of their section. It must follow the search for summaries, which precede theirs.
func (r *reader) leaveOutUnlabelledSums() {
	var sums tally
	for _, e := range r.entries {
		cost := e.Modes[0].Cost
		isLoose := !e.timed && !e.linked && !e.Milestone && e.StartEvent == "" && e.opens.IsZero()
		if e.afterSum {
			sums.startSection()
		}
		switch {
		case e.Role == schedule.Summary || e.isHeading():
			sums.startSection()
		case e.Role != schedule.Work:
		case isLoose && sums.isSum(cost) && !allowance.MatchString(text.Fold(e.Name)):
			e.Role = schedule.Omitted
			r.file.Warn(source.TotalRows, cmp.Or(e.Name, e.rows[0].firstText()))
			sums.startSection()
		default:
			sums.add(cost)
		}
	}
}

func (r *reader) newEntry(row Row) *entry {
	e := &entry{rows: []Row{row}, Task: &schedule.Task{
		ID: r.get(row, fieldID), Name: r.get(row, fieldName), Place: r.grid.place(row),
		StartEvent: r.get(row, fieldStartEvent), EndEvent: r.get(row, fieldEndEvent),
	}}
	var mode schedule.Mode
	e.opens, e.closes = r.datesOf(row, r.dayFirst)
	mode.Duration, e.timed = r.plannedDuration(row)
	mode.Range = r.rangeOf(row, mode.Duration)
	mode.Cost, e.costed = r.cost(row)
	e.Value, e.valued = r.signedMoney(row, fieldValue)
	// Only a row that takes no time can be a credit.
	for f, amount := range map[field]float64{fieldCost: mode.Cost, fieldValue: e.Value} {
		if amount < 0 && mode.Duration != (schedule.Span{}) && !r.has(fieldResource) {
			r.fault(row, f, "%s is negative", text.Quote(cmp.Or(r.get(row, f), strconv.FormatFloat(amount, 'f', -1, 64))))
		}
	}
	if _, err := strconv.ParseFloat(r.get(row, fieldMode), 64); err != nil {
		mode.Name = r.get(row, fieldMode)
	}
	e.Modes = []schedule.Mode{mode}
	r.addCrashMode(e, row)
	for _, fields := range r.laterModes {
		if duration, given := r.duration(row, fields[0]); given {
			e.Modes = append(e.Modes, schedule.Mode{Duration: duration, Cost: r.modeCost(row, fields[1])})
		}
	}

	kind := text.Fold(r.get(row, fieldType))
	e.Milestone = isYes(r.get(row, fieldMilestone)) || strings.Contains(kind, "milestone")
	if r.byDates && !e.Milestone {
		r.timeByDates(e)
	}
	switch {
	case isNo(r.get(row, fieldActive)):
		e.Role = schedule.Omitted
		r.file.Warn(source.InactiveTasks, e.Label())
	case kind == "level of effort" || kind == "loe" || kind == "wbs summary":
		e.Role = schedule.Overhead
		r.file.Warn(source.LevelOfEffort, e.Label())
	case isYes(r.get(row, fieldSummary)) || slices.Contains([]string{"summary", "summary task", "wbs", "group"}, kind):
		e.Role = schedule.Summary
	}
	return e
}
