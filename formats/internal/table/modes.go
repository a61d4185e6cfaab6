package table

import (
	"cmp"
	"strings"

	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
)

// modeCost refuses to make a further mode free by an oversight.
func (r *reader) modeCost(row Row, f field) float64 {
	cost, given := r.money(row, f)
	if !given && !isNone(r.get(row, fieldCost)) {
		r.fault(row, f, "a further mode has a duration but no cost")
	}
	return cost
}

func (r *reader) addCrashMode(e *entry, row Row) {
	duration, given := r.duration(row, fieldCrashDuration)
	normal := &e.Modes[0]
	if !given || duration == normal.Duration {
		return
	}
	crash := schedule.Mode{Name: "crash", Duration: duration}
	if slope, ok := r.money(row, fieldCrashSlope); ok && isNone(r.get(row, fieldCrashCost)) {
		per := cmp.Or(r.columns[fieldCrashSlope].unit, r.columns[fieldDuration].unit, unitDay)
		crash.Cost = normal.Cost + slope*(r.days(normal.Duration)-r.days(duration))/r.days(r.spanOf(per))
	} else if !r.has(fieldCrashCost) && !r.has(fieldCrashSlope) {
		delete(r.columns, fieldCrashDuration) // no mode without a price, so the column is reported as unused
		return
	} else if crash.Cost = r.modeCost(row, fieldCrashCost); crash.Cost < normal.Cost {
		r.file.Warn(source.CheapCrashes, e.Label())
	}
	normal.Name = cmp.Or(normal.Name, "normal")
	e.Modes = append(e.Modes, crash)
}

// continues reports a row that leaves out what it shares with the row above.
func (r *reader) continues(above, e *entry) bool {
	row := e.rows[0]
	if !r.has(fieldID) && r.repeatsForResource(above.rows[len(above.rows)-1], row) {
		return true
	}
	named := r.has(fieldID) || r.has(fieldName) || r.has(fieldLabel)
	return above.timed && (named || r.has(fieldMode) && r.has(fieldStartEvent)) &&
		e.ID+r.get(row, fieldLabel)+e.StartEvent == "" && (e.Name == "" || r.has(fieldID) && e.Name == above.Name)
}

func (r *reader) merge(first, e *entry) {
	row := e.rows[0]
	differs := func(a, b string) bool { return b != "" && !strings.EqualFold(a, b) }
	sameName := !differs(first.Name, e.Name)
	if (sameName || r.has(fieldResource)) && !differs(first.StartEvent, e.StartEvent) && r.isItemOf(first, e) {
		r.addItem(first, e)
		return
	}
	switch {
	case r.has(fieldResource) && first.itemised && (!e.timed || e.Modes[0].Duration == first.Modes[0].Duration): // only a link
	case !r.has(fieldMode) && differs(first.Name, e.Name):
		r.fault(row, fieldID, "the id is repeated from row %d under another name; give it its own id or, if it is a mode, add a Mode column", first.rows[0].Number)
	case differs(first.StartEvent, e.StartEvent) || differs(first.EndEvent, e.EndEvent):
		r.fault(row, fieldStartEvent, "the events differ from those of the same activity in row %d", first.rows[0].Number)
	case e.valued && first.valued && e.Value != first.Value:
		r.fault(row, fieldValue, "the earned value differs from that in row %d, but an activity has one for all its modes", first.rows[0].Number)
	case !e.timed && e.costed:
		r.fault(row, fieldDuration, "a further mode has a cost but no duration")
	case e.timed && !e.costed && first.costed:
		r.fault(row, fieldCost, "a further mode has a duration but no cost")
	case len(first.Modes)+len(e.Modes) > source.MaxModes:
		r.fault(row, fieldDuration, "the activity has more than the limit of %d modes", source.MaxModes)
	case e.timed && (r.has(fieldMode) || !sameMode(e.Modes[0], first.Modes[0])): // otherwise the row only adds a link
		first.Modes = append(first.Modes, e.Modes...)
		if !r.has(fieldMode) {
			r.file.Warn(source.RepeatedRows, first.Label())
			r.noteMode(first, e)
		}
	}
	first.rows = append(first.rows, row)
	first.Value, first.valued = cmp.Or(first.Value, e.Value), first.valued || e.valued
}
