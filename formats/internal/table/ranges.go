package table

import (
	"cmp"
	"strings"

	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
)

// settleRanges reads a minimum beside a maximum as a range, unless it has a price as a crash mode.
func (r *reader) settleRanges() {
	if !r.has(fieldLongest) || r.has(fieldPessimistic) {
		delete(r.columns, fieldLongest)
		return
	}
	r.move(fieldLongest, fieldPessimistic)
	if !r.has(fieldCrashCost) && !r.has(fieldCrashSlope) && !r.isSettled(fieldCrashDuration) {
		r.move(fieldCrashDuration, fieldOptimistic)
	}
}

// rangeOf takes the planned duration for an end that is empty. A range that cannot be read
// is no fault, as only a simulation needs it.
func (r *reader) rangeOf(row Row, planned schedule.Span) (own schedule.Range) {
	if isNone(r.get(row, fieldOptimistic)) && isNone(r.get(row, fieldPessimistic)) {
		return own
	}
	shortest, shortErr := r.rangeEnd(row, fieldOptimistic, planned)
	longest, longErr := r.rangeEnd(row, fieldPessimistic, planned)
	if shortErr != nil || longErr != nil {
		r.file.Warn(source.BadRanges, cmp.Or(r.get(row, fieldID), r.get(row, fieldLabel), r.get(row, fieldName)))
		return own
	}
	return schedule.Range{Given: true, Shortest: shortest, Longest: longest}
}

// rangeEnd also takes a share of the planned duration, as in 90% or +20%.
func (r *reader) rangeEnd(row Row, f field, planned schedule.Span) (schedule.Span, error) {
	cell := minuses.Replace(r.get(row, f))
	if isNone(cell) {
		return planned, nil
	}
	if strings.Contains(r.format(row, f).code, "%") {
		return planned.Times(shareOfPlanned(f, r.peek(cell), cell)), nil
	}
	if r.columns[f].percent && !strings.HasSuffix(cell, "%") {
		cell += "%"
	}
	span, err := r.span(row, f, strings.TrimLeft(cell, "+-"))
	switch {
	case span.Percent != 0 && strings.HasPrefix(cell, "-"):
		return planned.Times(shareOfPlanned(f, -span.Percent/100, cell)), err
	case strings.HasSuffix(cell, "%"):
		return planned.Times(shareOfPlanned(f, span.Percent/100, cell)), err
	case strings.IndexAny(cell, "+-") == 0:
		return span, errNotTime
	}
	return span, err
}

// shareOfPlanned takes a figure with a sign for a change, and so too one that could not be
// the share itself.
func shareOfPlanned(f field, figure float64, cell string) float64 {
	if figure <= 0 || strings.HasPrefix(cell, "+") || f == fieldPessimistic && figure < 1 {
		return 1 + figure
	}
	return figure
}
