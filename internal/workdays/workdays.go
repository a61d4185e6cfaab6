// Package workdays turns periods into dates and back.
package workdays

import (
	"fmt"
	"math"
	"sort"
	"time"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// maxDays is how many working days have a date: the longest deadline, and one
// for the day after it.
const maxDays = 100_001

// Calendar counts working days from a start date. A nil Calendar has no dates.
// It is not safe for concurrent use.
type Calendar struct {
	working       [7]bool // by time.Weekday
	holidays      map[time.Time]bool
	periodsPerDay float64
	days          []time.Time // grows on demand
	next          time.Time
}

// FieldError names the field of a pb.Calendar that is wrong.
type FieldError struct {
	Field, Cause string
}

func (e *FieldError) Error() string { return e.Field + ": " + e.Cause }

// New checks a calendar. It returns nil, and no error, if there is no start date.
func New(calendar *pb.Calendar) (*Calendar, error) {
	c := &Calendar{holidays: make(map[time.Time]bool), periodsPerDay: 1}
	hours := calendar.GetHoursPerDay()
	if !(hours >= 0 && hours <= 24) {
		return nil, &FieldError{"hours_per_day", fmt.Sprintf("a day has up to 24 working hours, not %v", hours)}
	}
	if calendar.GetPeriod() == pb.PeriodUnit_PERIOD_UNIT_HOUR {
		if c.periodsPerDay = hours; hours == 0 {
			c.periodsPerDay = 8
		}
	}
	weekdays := calendar.GetWorkingWeekdays()
	if len(weekdays) == 0 {
		weekdays = []int32{1, 2, 3, 4, 5}
	}
	for i, day := range weekdays {
		if day < 1 || day > 7 {
			return nil, &FieldError{fmt.Sprintf("working_weekdays[%d]", i), fmt.Sprintf("a weekday is from 1 (Monday) to 7 (Sunday), not %d", day)}
		}
		c.working[day%7] = true
	}
	for i, text := range calendar.GetHolidays() {
		day, err := parse(fmt.Sprintf("holidays[%d]", i), text)
		if err != nil {
			return nil, err
		}
		c.holidays[day] = true
	}
	if calendar.GetStartDate() == "" {
		return nil, nil
	}
	var err error
	if c.next, err = parse("start_date", calendar.GetStartDate()); err != nil {
		return nil, err
	}
	return c, nil
}

func parse(field, text string) (time.Time, error) {
	day, err := time.Parse(time.DateOnly, text)
	if err != nil {
		return day, &FieldError{field, fmt.Sprintf("%.40q is not a date of the form YYYY-MM-DD", text)}
	}
	return day, nil
}

// Day returns the n-th working day, counted from 0.
func (c *Calendar) Day(n int) time.Time {
	for len(c.days) <= n {
		if c.working[c.next.Weekday()] && !c.holidays[c.next] {
			c.days = append(c.days, c.next)
		}
		c.next = c.next.AddDate(0, 0, 1)
	}
	return c.days[n]
}

// StartDate is the day on which work that starts at time t begins, as
// YYYY-MM-DD, or empty if there is none.
func (c *Calendar) StartDate(t int32) string {
	if c == nil {
		return ""
	}
	return c.format(math.Floor(float64(t) / c.periodsPerDay))
}

// FinishDate is the day on which work that ends at time t is completed, as
// YYYY-MM-DD, or empty if there is none.
func (c *Calendar) FinishDate(t int32) string {
	if c == nil || t <= 0 {
		return c.StartDate(t)
	}
	return c.format(math.Ceil(float64(t)/c.periodsPerDay) - 1)
}

func (c *Calendar) format(day float64) string {
	if day < 0 || day >= maxDays {
		return ""
	}
	return c.Day(int(day)).Format(time.DateOnly)
}

// PeriodsThrough counts the whole periods from the start to the end of a day,
// given as midnight UTC.
func (c *Calendar) PeriodsThrough(day time.Time) int {
	for len(c.days) < maxDays && !c.next.After(day) {
		c.Day(len(c.days))
	}
	days := sort.Search(len(c.days), func(n int) bool { return c.days[n].After(day) })
	return int(float64(days) * c.periodsPerDay)
}
