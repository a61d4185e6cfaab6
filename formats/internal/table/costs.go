package table

import (
	"cmp"

	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// SetCosts gives activities the costs and earned values in a table of ids. An
// activity's rows are its modes in order, and a single row prices all its modes.
// It returns how many activities it found.
func SetCosts(file *source.File, grid *Grid, activities []*pb.Activity) int {
	l := findLayout(grid, nil)
	idField := fieldID
	if !l.has(fieldID) {
		idField = fieldLabel
	}
	if l.check(file, grid, nil); !l.has(idField) || !l.has(fieldCost) {
		file.Fault("", `it needs columns headed "ID" and "Cost", but has %s`, l.headings(grid))
	}
	if file.Failed() {
		return 0
	}
	r := &reader{sheet: newSheet(file, grid, l)}
	byID := make(map[string]*pb.Activity, len(activities))
	for _, a := range activities {
		byID[loosen(a.GetId())] = a
	}
	for _, a := range activities {
		byID[a.GetId()] = a
	}
	rowsOf := make(map[*pb.Activity]int)
	for _, row := range r.rows {
		id := r.get(row, idField)
		a := cmp.Or(byID[id], byID[loosen(id)])
		if file.Hopeless() || a == nil && r.isTotal(row, 0) {
			continue
		}
		r.checkWidth(row)
		cost, costed := r.money(row, fieldCost)
		value, valued := r.money(row, fieldValue)
		switch {
		case !costed && !valued:
			continue
		case a == nil:
			r.fault(row, idField, "the project has no activity %s", text.Quote(id))
			continue
		case rowsOf[a] >= len(a.Modes):
			r.fault(row, idField, "activity %s has more rows than its %s", text.Quote(id), text.Count(len(a.Modes), "mode"))
			continue
		}
		if valued {
			a.EarnedValue = value
		}
		for _, mode := range a.Modes[rowsOf[a]:] {
			if costed {
				mode.Cost = cost
			}
		}
		rowsOf[a]++
	}
	return len(rowsOf)
}
