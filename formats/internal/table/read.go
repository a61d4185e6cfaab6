package table

import (
	"cmp"
	"slices"
	"strings"
	"time"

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
	// byDates says that the duration comes from the dates.
	byDates bool
	// linked says that a link leads to or from the task.
	linked bool
	// itemised says that the cost is the sum of several rows.
	itemised bool
	// afterSum says that a row of sums stands just above.
	afterSum bool
	// opens and closes are the first row's two dates, which are zero if unknown.
	opens, closes time.Time
}

type reader struct {
	*sheet
	entries []*entry
	// laterModes are the duration and cost fields of modes 2 and up.
	laterModes        [][2]field
	anyCost, anyValue bool
	// costFields add up to the cost.
	costFields []field
	dating
	// shortCodes maps a code such as 1.1 to the 1.10 that lost its zero and looked like it.
	shortCodes map[string]string
	// wholeProgress is what stands for all of the work in a bare number: 1 or 100.
	wholeProgress float64
	bareLags      []bareLag
	// repeatedCost lists the rows of items that cost the same as their activity's first, and
	// itemsDiffer says that some other does not.
	repeatedCost []Row
	itemsDiffer  bool
	// itemOrMode is the first row that repeats an activity's duration with another cost, and
	// modesDiffer says that some other row shows the table to have modes.
	itemOrMode  *entry
	modesDiffer bool
	// codedByID says that dotted ids give the outline.
	codedByID bool
	// afterSum says that a row of sums was the last to be read.
	afterSum bool
}

// Read returns the grid's project, or nil if the file has faults.
func Read(file *source.File, grid *Grid) *schedule.Project {
	s := Schedule.open(file, grid)
	if s == nil {
		return nil
	}
	r := &reader{sheet: s}
	if r.settleColumns(); file.Failed() {
		return nil
	}
	r.restoreCodes()
	isEmpty := r.hasDates() && len(r.rows) == 0
	if r.settleDates(); !r.has(fieldDuration) && !r.has(fieldLikely) && !r.byDates && !isEmpty && !file.Failed() {
		r.refuseHeader()
	}
	if file.Failed() {
		return nil
	}
	r.readRows()
	r.checkItems()
	if file.Hopeless() {
		return nil
	}
	indexes := r.assignIDs()
	r.readLinks(indexes)
	named := r.parentsByColumn(indexes)
	if file.Failed() {
		return nil
	}
	r.addP6Costs()
	r.dateEntries()
	r.settleLagUnit()
	hasSummaries := r.findSummaries(named)
	r.leaveOutUnlabelledSums()
	project := r.newProject()
	project.Packages = r.findPackages(hasSummaries)
	for _, e := range r.entries {
		r.settleBlanks(e)
		r.readProgress(e)
		project.Tasks = append(project.Tasks, e.Task)
	}
	r.reportAndWarn()
	if file.Options.GetHoursPerDay() == 0 && r.sawHours != (file.Options.GetPeriod() == pb.PeriodUnit_PERIOD_UNIT_HOUR) {
		file.Default("hours_per_day", "8")
	}
	return project
}

func (r *reader) refuseHeader() {
	const byLetter = "or by letter, as in --column duration=B, which also serves a table without a header"
	place, headings := "", r.headings(r.grid)
	if header := r.likeliestHeader(r.grid); header.Number > 0 {
		place = r.grid.place(header)
	}
	if r.body == 0 {
		r.file.Fault(place, "this is no known schedule format, or a table without a known heading (%s); map the headings as in --column duration=HEADING, %s", headings, byLetter)
		return
	}
	r.file.Fault(place, "no heading means duration among %s, and no two columns hold start and finish dates; name one with --column duration=HEADING, %s", headings, byLetter)
}

// move gives one field's column to another that has none.
func (l *layout) move(from, to field) {
	if l.has(from) && !l.has(to) {
		l.columns[to] = l.columns[from]
		delete(l.columns, from)
	}
}

// settleColumns decides what the columns mean that could mean several things.
func (r *reader) settleColumns() {
	r.settleIDs()
	if r.has(fieldID) {
		r.move(fieldLabel, fieldName)
	}
	r.settleLinkColumns()
	r.settleRanges()
	hasLinks := slices.ContainsFunc(linkFields, r.has)
	if r.holdsDates(fieldStartEvent) {
		r.move(fieldStartEvent, fieldStart)
		r.move(fieldEndEvent, fieldFinish)
	} else if !hasLinks && (r.has(fieldDuration) || r.has(fieldLikely)) && r.isFilled(fieldStart) && r.has(fieldFinish) && !r.holdsDates(fieldStart) {
		r.move(fieldStart, fieldStartEvent)
		r.move(fieldFinish, fieldEndEvent)
	}
	if !r.isFilled(fieldStartEvent) || !r.has(fieldEndEvent) || slices.ContainsFunc(linkFields, r.isFilled) {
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
	r.settleTimes()
	r.settleCosts()
	r.anyCost, r.anyValue = slices.ContainsFunc(r.costFields, r.isFilled), r.isFilled(fieldValue)
}

// settleBlanks judges a task's empty cells, once it is known to be no summary.
func (r *reader) settleBlanks(e *entry) {
	row := e.rows[0]
	isWork := e.linked || e.Modes[0].Cost != 0 || e.Value != 0 || e.StartEvent != ""
	if e.Role == schedule.Work && !e.timed && !e.Milestone && isWork {
		r.timeByDates(e)
	}
	switch {
	case e.Role != schedule.Work:
	case !e.timed && !e.Milestone && isWork && r.isAllowance(e):
		e.Role, e.ID = schedule.Overhead, ""
	case !e.timed && !e.Milestone && isWork:
		r.fault(row, fieldDuration, "%s has no duration; write 0 for a milestone, or mark a summary in a Summary, Outline level or WBS column", text.Quote(e.Label()))
	case !e.timed && !e.Milestone:
		e.Role = schedule.Omitted
		r.file.Warn(source.HeadingRows, cmp.Or(e.Name, text.Trim(strings.Join(row.Cells, " "))))
	default:
		if e.byDates {
			r.file.Warn(source.DatedDurations, e.ID)
		}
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
