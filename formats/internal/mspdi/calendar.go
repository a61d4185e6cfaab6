package mspdi

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/internal/workdays"
)

// maxExceptionDays bounds the work of spelling out ranges of dates.
const maxExceptionDays = 100_000

// calendarReader reads the project's calendar on top of its base calendar.
type calendarReader struct {
	file     *source.File
	week     schedule.Week
	dayHours float64
	days     int
}

func (r *reader) readCalendar() {
	c := calendarReader{file: r.file, dayHours: r.number("", "MinutesPerDay", r.doc.MinutesPerDay) / 60}
	if c.dayHours == 0 {
		c.dayHours = 8
		r.file.Default("hours_per_day", "8, as the file does not say")
	} else if c.dayHours < 1.0/60 || c.dayHours > 24 {
		r.file.Fault("", "MinutesPerDay is %g, but a day has from 1 to 1440", 60*c.dayHours)
	}
	c.week.Hours = [7]float64{0, c.dayHours, c.dayHours, c.dayHours, c.dayHours, c.dayHours, 0}
	if main := r.findCalendar(cmp.Or(r.doc.CalendarUID, "1")); main != nil {
		if base := r.findCalendar(main.BaseCalendarUID); base != nil && base != main {
			c.read(base)
		}
		c.read(main)
	}
	start := schedule.Day(r.doc.StartDate)
	if start.IsZero() {
		for i := range r.doc.Tasks {
			start = schedule.Earlier(start, schedule.Day(r.doc.Tasks[i].Start))
		}
	}
	r.out.Calendar = c.week.Calendar(r.file, start, c.dayHours)
}

func (r *reader) findCalendar(uid string) *calendar {
	for i, c := range r.doc.Calendars {
		if uid != "" && strings.TrimSpace(c.UID) == strings.TrimSpace(uid) {
			return &r.doc.Calendars[i]
		}
	}
	return nil
}

func (c *calendarReader) read(cal *calendar) {
	for _, day := range cal.WeekDays {
		hours := c.hours(day.DayWorking, day.WorkingTimes)
		if number, _ := strconv.Atoi(strings.TrimSpace(day.DayType)); number >= 1 && number <= 7 {
			c.week.Hours[number-1] = hours
		} else {
			c.except(day.TimePeriod, hours, func(time.Time) bool { return true })
		}
	}
	if cal.Exceptions != nil {
		for _, e := range cal.Exceptions.Exception {
			c.readException(e)
		}
	}
	if cal.WorkWeeks != nil {
		for _, week := range cal.WorkWeeks.WorkWeek {
			c.file.Warn(source.CalendarDetail, week.Name)
		}
	}
}

// readException takes runs of days and yearly dates. A pattern such as "every
// last Monday" is left out, as its TimePeriod spans all the days between.
func (c *calendarReader) readException(e exception) {
	const daily, yearlyByDate, byDayCount = 1, 2, 7
	number := func(value string) int {
		n, _ := strconv.Atoi(strings.TrimSpace(value))
		return n
	}
	hours := c.hours(e.DayWorking, e.WorkingTimes)
	switch kind := number(e.Type); {
	case (kind <= daily || kind == byDayCount) && number(e.Period) <= 1:
		c.except(e.TimePeriod, hours, func(time.Time) bool { return true })
	case kind == yearlyByDate:
		c.except(e.TimePeriod, hours, func(day time.Time) bool {
			return int(day.Month()) == number(e.Month)+1 && day.Day() == number(e.MonthDay)
		})
	default:
		c.file.Warn(source.CalendarDetail, e.Name)
	}
}

func (c *calendarReader) except(period *timePeriod, hours float64, applies func(time.Time) bool) {
	if period == nil {
		return
	}
	last := schedule.Day(period.ToDate)
	for day := schedule.Day(period.FromDate); !day.IsZero() && !day.After(last); day = day.AddDate(0, 0, 1) {
		if c.days++; c.days > maxExceptionDays {
			c.file.Warn(source.CalendarDetail, period.FromDate)
			return
		}
		if applies(day) {
			c.week.Except(day, hours)
		}
	}
}

func (c *calendarReader) hours(working string, times *workingTimes) (hours float64) {
	if !isTrue(working) {
		return 0
	}
	if times != nil {
		for _, shift := range times.WorkingTime {
			hours += schedule.ShiftHours(shift.FromTime, shift.ToTime)
		}
	}
	return cmp.Or(hours, c.dayHours)
}

// durationFromDates serves files from tools that write dates and no durations.
func (r *reader) durationFromDates(t *task, out *schedule.Task) {
	if r.dates == nil {
		r.dates, _ = workdays.New(r.out.Calendar) // still in days; a faulty one is reported later
	}
	start, finish := schedule.Day(t.Start), schedule.Day(t.Finish)
	if r.dates == nil || start.IsZero() || finish.Before(start) || t.Start == t.Finish {
		r.file.Warn(source.MissingDurations, out.ID)
		return
	}
	out.Modes[0].Duration.Days = float64(r.dates.PeriodsThrough(finish) - r.dates.PeriodsThrough(start.AddDate(0, 0, -1)))
	r.file.Warn(source.DatedDurations, out.ID)
}
