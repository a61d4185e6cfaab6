package table

import (
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
)

// An activity may have a row for each resource or bill item. Such rows share its duration,
// which modes do not.

// itemColumn finds a column that tells two rows apart as items, or gives -1.
func (s *sheet) itemColumn(a, b Row) int {
	if s.has(fieldResource) || s.isSettled(fieldResource) {
		if s.get(a, fieldResource) == s.get(b, fieldResource) && !s.isSettled(fieldResource) {
			return -1
		}
		return s.at(fieldResource)
	}
	for i := range s.titles {
		isRead := false
		for f, c := range s.columns {
			isRead = isRead || c.index == i && f != fieldLabel && f != fieldName
		}
		if cell := b.cell(i); !isRead && !isDigits(cell) && !strings.EqualFold(cell, a.cell(i)) {
			return i
		}
	}
	return -1
}

// repeatsForResource serves a table without ids, in which a name may also be used twice.
func (r *reader) repeatsForResource(above, row Row) bool {
	same := func(f field) bool { return r.get(above, f) == r.get(row, f) }
	differs := func(f field) bool { return !same(f) }
	return differs(fieldResource) && r.get(row, fieldLabel)+r.get(row, fieldName) != "" &&
		!slices.ContainsFunc([]field{fieldLabel, fieldName, fieldDuration, fieldPredecessors, fieldStart, fieldWBS, fieldPackage}, differs)
}

// isItemOf reports a further row of an activity that holds more of its cost.
func (r *reader) isItemOf(first, e *entry) bool {
	row := e.rows[0]
	sameTime := !e.timed || e.Modes[0].Duration == first.Modes[0].Duration
	if !sameTime || r.get(row, fieldMode) != "" {
		return false
	}
	if r.has(fieldResource) {
		// A table with a row for each link too repeats each resource.
		return !slices.ContainsFunc(first.rows[max(0, len(first.rows)-widestGuess):], func(earlier Row) bool {
			return r.get(earlier, fieldResource) == r.get(row, fieldResource) && r.peekCost(earlier) == r.peekCost(row)
		})
	}
	return e.costed && r.peekCost(row) != r.peekCost(first.rows[0]) && r.itemColumn(first.rows[0], row) >= 0
}

func (r *reader) addItem(first, e *entry) {
	row := e.rows[0]
	if !first.itemised {
		r.file.Warn(source.SummedRows, first.Label())
	}
	switch {
	case !e.costed:
	case e.Modes[0].Cost != 0 && r.peekCost(row) == r.peekCost(first.rows[0]):
		r.repeatedCost = append(r.repeatedCost, row)
	default:
		r.itemsDiffer = true
	}
	for i := range first.Modes {
		added := e.Modes[0]
		if len(e.Modes) == len(first.Modes) {
			added = e.Modes[i]
		}
		first.Modes[i].Cost = contract.Tidy(first.Modes[i].Cost + added.Cost)
	}
	// The same value on each row is the activity's, unless the costs are the same too.
	if r.get(row, fieldValue) != r.get(first.rows[0], fieldValue) || r.peekCost(row) == r.peekCost(first.rows[0]) {
		first.Value = contract.Tidy(first.Value + e.Value)
	}
	first.rows = append(first.rows, row)
	first.itemised = true
	first.costed = first.costed || e.costed
	first.valued = first.valued || e.valued
}

// checkItems refuses a table in which each resource's row has the same cost as the others,
// and one whose repeated rows differ in nothing but their cost.
func (r *reader) checkItems() {
	if e := r.itemOrMode; e != nil && !r.modesDiffer {
		r.fault(e.rows[0], fieldCost, "the row has the same duration as the activity's first but another cost, which may be a further resource to add or another mode; "+
			"add a Resource column, or a Mode column")
	}
	if len(r.repeatedCost) > 0 && !r.itemsDiffer && !r.isSettled(fieldResource) {
		r.fault(r.repeatedCost[0], fieldCost, "each row of an activity has the same cost, which may be that resource's or the activity's total; "+
			"give %s to add the rows up, or %s to count them once", r.kind.flag(fieldResource, letters(r.at(fieldResource))), r.kind.flag(fieldResource, "none"))
	}
}

// noteMode records whether a further row differs from the activity's first in its duration.
func (r *reader) noteMode(first, e *entry) {
	if e.Modes[0].Duration != first.Modes[0].Duration {
		r.modesDiffer = true
	} else if r.itemOrMode == nil {
		r.itemOrMode = e
	}
}

func sameMode(a, b schedule.Mode) bool { return a.Duration == b.Duration && a.Cost == b.Cost }
