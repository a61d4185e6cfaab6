package schedule

import (
	"maps"
	"regexp"
	"slices"
	"time"

	"github.com/paysched/paysched/formats/internal/source"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Week gathers a planning tool's calendar, a base calendar first.
type Week struct {
	// Hours are the working hours by time.Weekday.
	Hours [7]float64
	// exceptions give the working hours of particular days.
	exceptions map[time.Time]float64
}

// Except gives one day its own working hours.
func (w *Week) Except(day time.Time, hours float64) {
	if w.exceptions == nil {
		w.exceptions = make(map[time.Time]float64)
	}
	w.exceptions[day] = hours
}

// LongestDay is 0 if the week has no work.
func (w *Week) LongestDay() float64 { return slices.Max(w.Hours[:]) }

// Calendar keeps the working weekdays, and the days off from the start on. The
// start may be zero.
func (w *Week) Calendar(file *source.File, start time.Time, hoursPerDay float64) *pb.Calendar {
	calendar := &pb.Calendar{HoursPerDay: hoursPerDay}
	if w.LongestDay() == 0 {
		w.Hours = [7]float64{0, hoursPerDay, hoursPerDay, hoursPerDay, hoursPerDay, hoursPerDay, 0}
	}
	uneven := 0
	for day := 1; day <= 7; day++ {
		if hours := w.Hours[day%7]; hours > 0 {
			calendar.WorkingWeekdays = append(calendar.WorkingWeekdays, int32(day))
			if hours < hoursPerDay-0.1 || hours > hoursPerDay+0.1 {
				uneven++
			}
		}
	}
	if uneven > 0 {
		file.Note("uneven_days", uneven, "the calendar's hours differ on %d of its weekdays from the %g hours that make a day, so dates may differ from the file's", uneven, hoursPerDay)
	}
	if start.IsZero() {
		return calendar
	}
	calendar.StartDate = start.Format(time.DateOnly)
	for _, day := range slices.SortedFunc(maps.Keys(w.exceptions), time.Time.Compare) {
		switch hours := w.exceptions[day]; {
		case hours == w.Hours[day.Weekday()]:
		case hours == 0:
			calendar.Holidays = append(calendar.Holidays, day.Format(time.DateOnly))
		case !day.Before(start):
			file.Warn(source.CalendarDetail, day.Format(time.DateOnly))
		}
	}
	return calendar
}

var yearFirst = regexp.MustCompile(`^\s*(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:$|\D)`)

// Day reads the date at the start of a year-first timestamp, whose month and day
// may have one digit. It returns zero if there is none.
func Day(timestamp string) time.Time {
	match := yearFirst.FindStringSubmatch(timestamp)
	if match == nil {
		return time.Time{}
	}
	day, _ := time.Parse("2006-1-2", match[1]+"-"+match[2]+"-"+match[3])
	return day
}

// SerialDay is the date of a spreadsheet's day number, which P6 uses too.
func SerialDay(serial int) time.Time { return time.Date(1899, 12, 30+serial, 0, 0, 0, 0, time.UTC) }

// ShiftHours is the length of a shift between two times of day. One that ends
// at or before its start runs past midnight.
func ShiftHours(from, to string) float64 {
	var clock [2]float64
	for i, value := range []string{from, to} {
		match := timeOfDay.FindStringSubmatch(value)
		if match == nil {
			return 0
		}
		since, _ := time.ParseDuration(match[1] + "h" + match[2] + "m")
		clock[i] = since.Hours()
	}
	if clock[1] <= clock[0] {
		clock[1] += 24
	}
	return max(0, clock[1]-clock[0])
}

var timeOfDay = regexp.MustCompile(`^\s*(\d\d?):(\d\d)`)

// Earlier returns the earlier of two days, passing over one that is zero.
func Earlier(a, b time.Time) time.Time {
	if a.IsZero() || !b.IsZero() && b.Before(a) {
		return b
	}
	return a
}
