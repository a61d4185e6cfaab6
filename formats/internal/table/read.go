package table

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// entry is a task and the rows that it came from.
type entry struct {
	*schedule.Task
	rows []Row
	// timed, costed and valued say which of the first row's cells were filled.
	timed, costed, valued bool
	// linked says that a link leads to or from the task.
	linked bool
}

type reader struct {
	*sheet
	entries []*entry
	// laterModes are the duration and cost fields of modes 2 and up.
	laterModes        [][2]field
	anyCost, anyValue bool
	// numbered says that the ids are row numbers.
	numbered bool
}

// Read returns the grid's project, or nil if the file has faults.
func Read(file *source.File, grid *Grid) *schedule.Project {
	mapping := file.Options.GetColumns()
	l := findLayout(grid, mapping)
	if l.check(file, grid, mapping); file.Failed() {
		return nil
	}
	if l.body == 0 {
		file.Fault("", "this is no known schedule format, or a table without a known heading in its first rows (%s); map the headings as in --column duration=HEADING",
			l.headings(grid))
	} else if !l.has(fieldDuration) {
		file.Fault(grid.place(grid.Rows[l.body-1]), "no heading means duration among %s; name it with --column duration=HEADING", l.headings(grid))
	}
	if file.Failed() {
		return nil
	}
	r := &reader{sheet: newSheet(file, grid, l)}
	r.settleColumns()
	r.readRows()
	if !file.Hopeless() {
		r.readLinks()
	}
	if file.Failed() {
		return nil
	}
	dates := r.readDates()
	r.findSummaries(dates)
	project := &schedule.Project{Calendar: &pb.Calendar{StartDate: r.startDate(dates), HoursPerDay: file.Options.GetHoursPerDay()}}
	for _, e := range r.entries {
		r.settleBlanks(e)
		project.Tasks = append(project.Tasks, e.Task)
	}
	r.warnOfUnusedColumns()
	if project.Calendar.HoursPerDay == 0 && r.sawHours != (file.Options.GetPeriod() == pb.PeriodUnit_PERIOD_UNIT_HOUR) {
		file.Default("hours_per_day", "8")
	}
	return project
}

// settleColumns decides what the columns mean that could mean several things.
func (r *reader) settleColumns() {
	move := func(from, to field) {
		if r.has(from) && !r.has(to) {
			r.columns[to] = r.columns[from]
			delete(r.columns, from)
		}
	}
	if r.has(fieldID) {
		move(fieldLabel, fieldName)
	}
	filled := func(f field) bool {
		return slices.ContainsFunc(r.rows, func(row Row) bool { return !isNone(r.get(row, f)) })
	}
	if filled(fieldPredecessors) {
		delete(r.columns, fieldSuccessors) // it says the same again
	}
	hasLinks := r.has(fieldPredecessors) || r.has(fieldSuccessors)
	if r.holdsDates(fieldStartEvent) {
		move(fieldStartEvent, fieldStart)
		move(fieldEndEvent, fieldFinish)
	} else if !hasLinks && filled(fieldStart) && r.has(fieldFinish) && !r.holdsDates(fieldStart) {
		move(fieldStart, fieldStartEvent)
		move(fieldFinish, fieldEndEvent)
	}
	if !filled(fieldStartEvent) || !r.has(fieldEndEvent) || filled(fieldPredecessors) || filled(fieldSuccessors) {
		delete(r.columns, fieldStartEvent)
		delete(r.columns, fieldEndEvent)
	}
	// Microsoft Project's spare fields Duration2 and Cost2 are no mode unless both are there.
	for n := 2; n <= source.MaxModes; n++ {
		if duration, cost := numbered(fieldDuration, n), numbered(fieldCost, n); !r.has(duration) || !r.has(cost) {
			delete(r.columns, duration)
			delete(r.columns, cost)
		} else {
			r.laterModes = append(r.laterModes, [2]field{duration, cost})
		}
	}
	if !r.has(fieldCrashDuration) {
		delete(r.columns, fieldCrashCost)
		delete(r.columns, fieldCrashSlope)
	}
	r.anyCost, r.anyValue = filled(fieldCost), filled(fieldValue)
}

// settleBlanks judges a task's empty cells, once it is known to be no summary.
func (r *reader) settleBlanks(e *entry) {
	row := e.rows[0]
	switch {
	case e.Role != schedule.Work:
	case !e.timed && !e.Milestone && (e.linked || e.Modes[0].Cost != 0 || e.Value != 0 || e.StartEvent != ""):
		r.fault(row, fieldDuration, "%s has no duration; write 0 for a milestone, or mark a summary in a Summary, Outline level or WBS column", text.Quote(e.Label()))
	case !e.timed && !e.Milestone:
		e.Role = schedule.Omitted
		r.file.Warn(source.HeadingRows, cmp.Or(e.Name, text.Trim(strings.Join(row.Cells, " "))))
	default:
		instant := !slices.ContainsFunc(e.Modes, func(m schedule.Mode) bool { return m.Duration != schedule.Span{} })
		if !e.costed && r.anyCost && !instant {
			r.file.Warn(source.MissingCosts, e.ID)
		}
		if !e.valued && r.anyValue && !instant {
			r.file.Warn(source.MissingValues, e.ID)
		}
		// In arrow form, an activity without duration is a dummy.
		e.Milestone = e.Milestone || instant && e.StartEvent == "" && !isNo(r.get(row, fieldMilestone))
	}
}

func (r *reader) warnOfUnusedColumns() {
	unused := make(map[int]bool)
	for _, row := range r.rows {
		for i := range row.Cells {
			if !unused[i] && row.cell(i) != "" {
				unused[i] = true
			}
		}
	}
	for _, c := range r.columns {
		delete(unused, c.index)
	}
	for _, i := range slices.Sorted(maps.Keys(unused)) {
		r.file.Warn(source.UnusedColumns, cmp.Or(Row{Cells: r.titles}.cell(i), letters(i)))
	}
}
