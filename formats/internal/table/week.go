package table

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/internal/wording"
)

// dating is how a table's dates are read.
type dating struct {
	dayFirst bool
	// exclusive says that a finish is the day after the work.
	exclusive bool
	// byDates says that the table has dates in place of durations.
	byDates bool
	// onlyStart is the project's start, where the other dates are in doubt.
	onlyStart time.Time
	// wholeDays works all day on each day of the week.
	wholeDays *schedule.Calendar
}

// weeks are tried in this order. The last ones are those of the Middle East.
var weeks = [][]time.Weekday{schedule.MondayToFriday, {1, 2, 3, 4, 5, 6}, {1, 2, 3, 4, 5, 6, 0}, {0, 1, 2, 3, 4}, {6, 0, 1, 2, 3, 4}}

// sampleRows is how many rows judge a week.
const sampleRows = 500

func (r *reader) setWeek(week []time.Weekday) {
	r.week, r.wholeDays = week, schedule.PlainCalendar(24, week)
}

// endOf is the moment at which work ends that finishes on a date.
func (r *reader) endOf(finish time.Time) time.Time {
	if r.exclusive {
		return finish
	}
	return finish.AddDate(0, 0, 1)
}

func (r *reader) daysBetween(start, finish time.Time) float64 {
	return r.wholeDays.HoursBetween(start, r.endOf(finish)) / 24
}

// reading is one way to take a table's dates, and how well it suits them.
type reading struct {
	dayFirst, exclusive bool
	week                []time.Weekday
	// dates counts the cells that are dates in this order, less the rows that end
	// before they start. fits counts the rows whose dates and duration agree.
	dates, fits int
	first       time.Time
}

// settleDates reads 03/04/2027 in whichever order suits more of the table's dates,
// and takes the week in which they agree with its durations.
func (r *reader) settleDates() {
	r.setWeek(r.allowedWeeks()[0])
	if !r.has(fieldStart) {
		delete(r.columns, fieldFinish)
		return
	}
	timed := r.has(fieldDuration) || r.has(fieldLikely)
	best, other := r.read(true, timed), r.read(false, timed)
	if other.dates > best.dates || other.dates == best.dates && timed && other.fits > best.fits {
		best, other = other, best
	}
	inDoubt := best.dates == other.dates && (!timed || best.fits == other.fits) && slices.ContainsFunc(r.rows, func(row Row) bool {
		start, finish := r.datesOf(row, true)
		otherStart, otherFinish := r.datesOf(row, false)
		return !start.Equal(otherStart) || !finish.Equal(otherFinish)
	})
	switch {
	case best.first.IsZero():
	case inDoubt && !timed && r.has(fieldFinish):
		r.file.Fault(r.grid.place(r.header), "the durations must come from the dates, which may have the day or the month first; write them as YYYY-MM-DD, or name a column with --column duration=HEADING")
	case inDoubt && best.first.Equal(other.first):
		r.onlyStart = best.first
		r.file.Note("ambiguous_dates", best.dates, "%s left out but for the earliest, as they may have the day or the month first; write them as YYYY-MM-DD", wording.Count(best.dates, "date"))
	case inDoubt:
		r.file.Note("ambiguous_dates", best.dates, "%s left out, as the start may be %s or %s; --start-date gives it",
			wording.Count(best.dates, "date"), best.first.Format(time.DateOnly), other.first.Format(time.DateOnly))
	default:
		r.adopt(best, !timed && r.has(fieldFinish))
		return
	}
	r.setWeek(r.allowedWeeks()[0])
	r.exclusive = false
	delete(r.columns, fieldStart)
	delete(r.columns, fieldFinish)
}

func (r *reader) adopt(best reading, byDates bool) {
	r.dayFirst, r.exclusive, r.byDates = best.dayFirst, best.exclusive, byDates
	if r.setWeek(best.week); !slices.Equal(best.week, r.allowedWeeks()[0]) {
		r.file.Note("guessed_week", 1, "the dates show a week of %d working days, %s to %s; --days-per-week sets their number",
			len(best.week), best.week[0], best.week[len(best.week)-1])
	}
	for _, row := range r.rows {
		for _, f := range []field{fieldStart, fieldFinish} {
			if cell := r.get(row, f); strings.ContainsAny(cell, "0123456789") && r.grid.parseDate(cell, r.dayFirst).IsZero() {
				r.file.Warn(source.UnreadDates, cell)
			}
		}
	}
}

func (r *reader) allowedWeeks() [][]time.Weekday {
	days := int(r.file.Options.GetDaysPerWeek())
	return slices.DeleteFunc(slices.Clone(weeks), func(week []time.Weekday) bool { return days != 0 && len(week) != days })
}

type datedRow struct {
	Row
	start, finish time.Time
}

// read tries each week with one order of day and month.
func (r *reader) read(dayFirst, timed bool) reading {
	best := reading{dayFirst: dayFirst, week: r.allowedWeeks()[0]}
	var sample []datedRow
	for _, row := range r.rows {
		start, finish := r.datesOf(row, dayFirst)
		for _, date := range []time.Time{start, finish} {
			if !date.IsZero() {
				best.dates++
			}
		}
		switch best.first = schedule.Earlier(best.first, start); {
		case start.IsZero():
		case !finish.IsZero() && finish.Before(start):
			best.dates--
		case len(sample) < sampleRows:
			sample = append(sample, datedRow{row, start, finish})
		}
	}
	// Trials must not leave their faults and warnings behind.
	file, sawHours := r.file, r.sawHours
	defer func() { r.file, r.sawHours = file, sawHours }()
	allowed := r.allowedWeeks()
	r.file = file.Trial()
	try := func(week []time.Weekday, exclusive bool) int {
		r.setWeek(week)
		r.exclusive = exclusive
		return r.fits(sample, timed)
	}
	best.fits = try(best.week, false)
	// Ten days from date to date may be nine of a six-day week, or nine and the next.
	abutting := 0
	for i := 1; i < len(sample); i++ {
		if sample[i].start.Equal(sample[i-1].finish) {
			abutting++
		}
	}
	nextDay := 2*abutting >= len(sample)
	for _, exclusive := range []bool{nextDay, !nextDay} {
		for _, week := range allowed {
			// Another week must suit most rows, and clearly more than the usual one.
			if fits := try(week, exclusive); (timed || !exclusive) && fits > best.fits+len(sample)/10 && 2*fits > len(sample) {
				best.fits, best.week, best.exclusive = fits, week, exclusive
			}
		}
	}
	return best
}

// fits counts the rows that start and end on working days, as far apart as their
// duration.
func (r *reader) fits(sample []datedRow, timed bool) (count int) {
	for _, row := range sample {
		if !slices.Contains(r.week, row.start.Weekday()) || !row.finish.IsZero() && !r.exclusive && !slices.Contains(r.week, row.finish.Weekday()) {
			continue
		}
		span, given := r.plannedDuration(row.Row)
		gap := r.daysBetween(row.start, row.finish) - r.days(span)
		if span.ElapsedDays != 0 {
			gap = float64(r.endOf(row.finish).Unix()-row.start.Unix())/(24*3600) - span.ElapsedDays
		}
		// Work of part of a day may touch one more.
		isWhole := r.days(span) == math.Trunc(r.days(span))
		if !timed || !given || row.finish.IsZero() || span == (schedule.Span{}) || gap > -0.01 && (gap < 1 || !isWhole && gap < 2) {
			count++
		}
	}
	return count
}
