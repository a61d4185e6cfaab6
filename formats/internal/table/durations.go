package table

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	catalogue "github.com/paysched/paysched/internal/terms"
	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/internal/workdays"
)

// Durations is a table of the time that activities really took.
var Durations = &Kind{
	Name: "durations", rowNoun: "activity",
	fields:     []field{fieldID, fieldDuration, fieldStart, fieldFinish},
	figures:    []field{fieldDuration, fieldFinish},
	understand: understandReal, score: scoreAttachment,
}

//nolint:misspell // Many are not English.
var (
	realPattern = wordPattern(`actuals?|act|real|as[- ]built|tracked|recorded|observed|taken|achieved|at completion|`+
		`ist|tatsächliche?r?|réel(?:le)?|effettiv[ao]|werkelijke?|фактическ\pL+|rzeczywisty`, `实际|實際`)
	plannedPattern = wordPattern(`plan|planned|original|orig|baseline|estimated|expected|normal|target|previst[ao]|estimad[ao]|soll`, `计划|原定`)
	periodsPattern = wordPattern(`periods?`, `期数`)
)

// The ranks of a column of times, by what its heading says of them.
const (
	realRank = iota
	unsaidRank
	plannedRank
)

// understandReal prefers an actual duration to the planned one beside it.
func understandReal(heading string) meaning {
	isTime := func(m meaning) bool {
		return m.field == fieldDuration || m.field == fieldStart || m.field == fieldFinish
	}
	folded := text.Fold(wordBreak.ReplaceAllString(heading[:min(len(heading), 2*longestHeading)], "$1$3 $2$4"))
	rest, rank := folded, unsaidRank
	if realPattern.MatchString(folded) {
		rest, rank = realPattern.ReplaceAllString(folded, "$1 $2"), realRank
	} else if plannedPattern.MatchString(folded) {
		rank = plannedRank
	}
	rest = periodsPattern.ReplaceAllString(rest, "$1 $2")
	found := understand(rest)
	if rest != folded && !slices.ContainsFunc(words(rest), func(word string) bool { return !isUnitWord(word) }) { // "Actual (d)"
		found = meaning{field: fieldDuration, unit: unitIn(words(rest))}
	}
	if !isTime(found) {
		return understand(heading)
	}
	found.rank = rank
	return found
}

type durationReader struct {
	*reader
	Project
	// dates is set where the durations come from dates.
	dates *workdays.Calendar
}

// ReadDurations gives whole periods by activity id. It returns nil if the file has faults.
func ReadDurations(file *source.File, grid *Grid, project Project) *pb.GivenDurations {
	s := Durations.open(file, grid)
	if s == nil {
		return nil
	}
	r := &durationReader{reader: &reader{sheet: s}, Project: project}
	r.week = project.workingDays()
	r.settleDurationColumns()
	if file.Failed() {
		return nil
	}
	periods := r.readDurationRows()
	if len(periods) == 0 && !file.Failed() {
		file.Fault("", "no row gives the duration of an activity")
	}
	if file.Failed() {
		return nil
	}
	reading := r.report()
	remark := "it gives all " + wording.Count(len(periods), "activity") + " a duration"
	if rest := len(project.Instance.Activities) - len(periods); rest > 0 {
		remark = "it gives the duration of " + wording.Count(len(periods), "activity") + ", and leaves " + wording.Whole(int32(rest)) + " as planned"
	}
	reading.Remarks = append(reading.Remarks, remark)
	return &pb.GivenDurations{Periods: periods}
}

func (r *durationReader) settleDurationColumns() {
	r.chooseWorkColumn(fieldID, r.Index)
	hasDates := r.holdsDates(fieldStart) && r.holdsDates(fieldFinish)
	read := []field{fieldID, fieldDuration}
	switch {
	case r.file.Failed():
	case !r.has(fieldID) || !r.has(fieldDuration) && !hasDates:
		r.file.Fault("", `it needs columns headed "ID" and "Duration", but has %s; or name them, as with %s`, r.headings(r.grid), Durations.flag(fieldDuration, "HEADING"))
	case hasDates && (!r.has(fieldDuration) || r.columns[fieldFinish].rank < r.columns[fieldDuration].rank && r.columns[fieldFinish].rank <= realRank):
		read = []field{fieldID, fieldStart, fieldFinish}
		r.settleDateOrder()
	case r.columns[fieldDuration].rank == plannedRank:
		r.file.Note("planned_durations", 1, "the duration table's %s seems to hold planned durations, not real ones", r.named(r.at(fieldDuration)))
	}
	maps.DeleteFunc(r.columns, func(f field, _ column) bool { return !slices.Contains(read, f) })
	if c, ok := r.columns[fieldDuration]; ok && c.unit == (unit{}) {
		c.unit, c.doubtful = unitDay, false
		if periodsPattern.MatchString(strings.ToLower(r.titles[c.index])) {
			c.unit = unit{days: 1 / r.periods(1)}
		}
		r.columns[fieldDuration] = c
	}
}

// settleDateOrder takes the order of day and month that suits more dates.
func (r *durationReader) settleDateOrder() {
	r.dates, _ = workdays.New(r.Instance.GetCalendar())
	if r.dates == nil {
		r.file.Fault(r.grid.place(r.header), "the durations must come from the dates, but the project has no calendar to count them in; give --start-date")
		return
	}
	votes, differ := 0, false
	for _, row := range r.rows {
		start, finish := r.datesOf(row, true)
		otherStart, otherFinish := r.datesOf(row, false)
		differ = differ || !start.Equal(otherStart) || !finish.Equal(otherFinish)
		if !start.IsZero() && !finish.Before(start) {
			votes++
		}
		if !otherStart.IsZero() && !otherFinish.Before(otherStart) {
			votes--
		}
	}
	if differ && votes == 0 {
		r.file.Fault(r.grid.place(r.header), "the dates may have the day or the month first; write them as YYYY-MM-DD")
	}
	r.dayFirst = votes >= 0
	r.explain(fieldFinish, "the last day of work")
}

func (r *durationReader) readDurationRows() map[string]int32 {
	periods, firstRows := make(map[string]int32), make(map[string]int)
	var sums tally
	for _, row := range r.rows {
		if r.file.Hopeless() {
			break
		}
		work, err := r.workOf(row, r.Project)
		figure := r.peek(r.get(row, fieldDuration))
		if err != nil && r.skips(row, r.Project, &sums, figure) {
			continue
		}
		if work.Package != "" {
			r.file.Warn(source.SummaryDurations, work.Package)
			continue
		}
		r.checkWidth(row)
		exact, given := r.periodsOf(row, work.Activity)
		if !given {
			continue
		}
		if err != nil {
			r.fault(row, fieldID, "%v", err)
			continue
		}
		id := work.Activity.GetId()
		whole := r.rounded(row, id, exact)
		if firstRows[id] == 0 {
			periods[id], firstRows[id] = whole, row.Number
			sums.add(figure)
		} else if periods[id] != whole {
			r.fault(row, fieldID, "activity %s has another duration in row %d", text.Quote(id), firstRows[id])
		}
	}
	return periods
}

// periodsOf is not given for work that has not finished. The activity may be nil.
func (r *durationReader) periodsOf(row Row, a *pb.Activity) (periods float64, given bool) {
	if r.dates == nil {
		span, given := r.duration(row, fieldDuration)
		return r.periods(r.days(span)), given
	}
	if r.isEmpty(row, fieldStart) || r.isEmpty(row, fieldFinish) {
		return 0, false
	}
	start, finish := r.datesOf(row, r.dayFirst)
	switch {
	case start.IsZero() || finish.IsZero():
		r.fault(row, fieldFinish, "%s to %s are not two dates; write them as YYYY-MM-DD", text.Quote(r.get(row, fieldStart)), text.Quote(r.get(row, fieldFinish)))
	case finish.Before(start):
		r.fault(row, fieldFinish, "the finish is before the start")
	case a.GetMilestone() && start.Equal(finish):
	default:
		return r.periods(float64(r.dates.DaysBefore(finish.AddDate(0, 0, 1)) - r.dates.DaysBefore(start))), true
	}
	return 0, true
}

// rounded gives any work at all one period, as a simulation's draws do.
func (r *durationReader) rounded(row Row, id string, exact float64) int32 {
	if !(exact <= catalogue.MaxDeadline) {
		r.fault(row, fieldDuration, "the duration is above the limit of %d periods", catalogue.MaxDeadline)
		return 0
	}
	whole := math.Round(exact)
	if exact > 0 {
		whole = max(1, whole)
	}
	if math.Abs(whole-exact) > 1e-6 {
		r.file.Warn(source.RoundedDurations, id)
	}
	return int32(whole)
}
