package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/source"
)

// P6's Excel export has a sheet for each of its tables. The first row of each
// names the database's columns, and the second gives titles in the user's language,
// with the unit of time.

// P6Sheets are the sheets that are read with the activities, or hold nothing to read.
var P6Sheets = []string{"TASKPRED", "TASKRSRC", "PROJCOST", "RSRC", "USERDATA"}

// fieldDeleted marks a row that P6 is to delete on import.
const fieldDeleted field = "deleted"

// p6Columns gives each field's columns, the most telling first.
type p6Columns map[field]string

var (
	p6Activities = p6Columns{
		fieldID: "task_code", fieldName: "task_name", fieldType: "task_type", fieldStatus: "status_code", fieldDone: "complete_pct",
		fieldDuration: "target_drtn_hr_cnt total_drtn_hr_cnt", fieldRemaining: "remain_drtn_hr_cnt", fieldCost: "target_cost target_total_cost total_cost",
		fieldStart: "start_date early_start_date target_start_date", fieldFinish: "end_date early_end_date target_end_date",
		fieldWBS: "wbs_id", fieldPackage: "wbs_name",
		fieldPredecessors: "pred_list", fieldPredecessorDetails: "pred_details", fieldSuccessors: "succ_list", fieldSuccessorDetails: "succ_details",
	}
	p6Links = p6Columns{fieldID: "task_id", fieldPredecessors: "pred_task_id", fieldLinkType: "pred_type", fieldLag: "lag_hr_cnt"}
	// p6Marks are names that nobody else would give a column.
	p6Marks = []string{"status_code", "wbs_id", "target_drtn_hr_cnt", "delete_record_flag", "pred_task_id", "target_cost", "rsrc_id", "cost_name", "task__status_code"}
	p6Costs = p6Columns{fieldID: "task_id", fieldCost: "target_cost total_cost"}
)

// IsP6Export reports the sheet of activities in P6's export.
func IsP6Export(grid *Grid) bool { return p6Activities.layout(grid) != nil }

// layout is nil for any other table.
func (columns p6Columns) layout(grid *Grid) *layout {
	var names []string
	at := slices.IndexFunc(grid.Rows[:min(max(0, len(grid.Rows)-1), HeaderRows)], func(row Row) bool {
		names = names[:0]
		for i := range min(len(row.Cells), maxColumns) {
			names = append(names, strings.ReplaceAll(strings.ToLower(row.cell(i)), " ", "_"))
		}
		return slices.Contains(names, columns[fieldID]) && slices.ContainsFunc(names, func(name string) bool { return slices.Contains(p6Marks, name) })
	})
	// A dump of the database has the same names, but data in place of the titles.
	if at < 0 || slices.ContainsFunc(grid.Rows[at+1].Cells, func(title string) bool { return digits.MatchString(title) && !strings.Contains(title, " ") }) {
		return nil
	}
	l := (&Kind{understand: understand, rowNoun: "activity"}).newLayout(Row{}, grid.Rows[at+1], nil)
	for i := len(l.titles); i < len(names); i++ {
		l.titles = append(l.titles, names[i])
	}
	l.body = at + 2
	l.fixed, l.fromP6 = true, true
	for f, spellings := range columns {
		for _, name := range slices.Backward(strings.Fields(spellings)) {
			if i := slices.Index(names, name); i >= 0 {
				l.put(f, i, meaning{unit: unitIn(words(l.titles[i]))})
			}
		}
	}
	if i := slices.Index(names, "delete_record_flag"); i >= 0 {
		l.put(fieldDeleted, i, meaning{})
	}
	return l
}

func (s *sheet) isDeleted(row Row) bool { return strings.EqualFold(s.get(row, fieldDeleted), "d") }

// sibling is nil unless the export has that sheet.
func (r *reader) sibling(name string, columns p6Columns) *sheet {
	if !r.fromP6 || r.grid.Sibling == nil {
		return nil
	}
	grid := r.grid.Sibling(name)
	if grid == nil || len(grid.Rows) <= 2 {
		return nil
	}
	l := columns.layout(grid)
	if l == nil {
		r.file.Fault(grid.place(grid.Rows[0]), "the sheet does not begin with P6's two header rows, with a column %s", columns[fieldID])
		return nil
	}
	s := newSheet(r.file, grid, l)
	s.week, s.rows = r.week, slices.DeleteFunc(s.rows, s.isDeleted)
	return s
}

// addP6Links prefers the sheet of links to a column, which may lack types and lags.
func (r *reader) addP6Links(indexes []index) {
	s := r.sibling("TASKPRED", p6Links)
	if s == nil {
		return
	}
	if len(s.rows) > source.MaxLinks {
		r.file.Fault("", "the links are above the limit of %d", source.MaxLinks)
		return
	}
	if lag, ok := s.columns[fieldLag]; ok {
		lag.unit = cmp.Or(lag.unit, r.columns[fieldDuration].unit)
		s.columns[fieldLag] = lag
	}
	r.bareLags = nil
	for _, e := range r.entries {
		e.Links = nil
	}
	for _, row := range s.rows {
		before, after := indexes[0].find(s.get(row, fieldPredecessors)), indexes[0].find(s.get(row, fieldID))
		if before == nil || after == nil {
			r.file.Warn(source.ExternalLinks, s.get(row, fieldID))
			continue
		}
		s.addLink(after, row, fieldPredecessors, reference{other: before})
	}
}

// addP6Costs sums assignments and expenses, where the activities have no cost.
func (r *reader) addP6Costs() {
	if !r.fromP6 || r.anyCost {
		return
	}
	ids := newIndex(r.entries, func(_ int, e *entry) string { return e.ID })
	for _, name := range []string{"TASKRSRC", "PROJCOST"} {
		s := r.sibling(name, p6Costs)
		if s == nil {
			continue
		}
		for _, row := range s.rows {
			if e := ids.find(s.get(row, fieldID)); e != nil {
				cost, _ := s.signedMoney(row, fieldCost)
				e.Modes[0].Cost += cost
			}
		}
	}
}
