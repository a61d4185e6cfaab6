package xer

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
)

// readCalendars sets the project's calendar to the one that most activities
// use, and returns the hours in a day of each task.
func (r *reader) readCalendars(tasks []record) []float64 {
	calendars, dayHours := make(map[string]record), make(map[string]float64)
	main := r.project.get("clndr_id")
	for _, calendar := range r.tables["CALENDAR"] {
		calendars[calendar.get("clndr_id")] = calendar
	}
	for _, calendar := range r.tables["CALENDAR"] {
		id := calendar.get("clndr_id")
		if dayHours[id] = calendar.number(r.file, "day_hr_cnt"); dayHours[id] < 1 || dayHours[id] > 24 {
			var week schedule.Week
			readCalendarData(&week, calendar.get("clndr_data"))
			dayHours[id] = min(week.LongestDay(), 24)
		}
		if calendars[main].table == nil && calendar.get("default_flag") == "Y" {
			main = id
		}
	}
	uses := make(map[string]int)
	for _, task := range tasks {
		if id := task.get("clndr_id"); calendars[id].table != nil && isActivity(task) {
			if uses[id]++; uses[id] > uses[main] {
				main = id
			}
		}
	}
	mainHours := dayHours[main]
	if mainHours == 0 {
		mainHours = 8
		r.file.Default("hours_per_day", "8, as the file does not say")
	}
	r.dayHours = cmp.Or(dayHours[r.project.get("clndr_id")], mainHours)

	var week schedule.Week
	readCalendarData(&week, calendars[calendars[main].get("base_clndr_id")].get("clndr_data"))
	readCalendarData(&week, calendars[main].get("clndr_data"))
	r.out.Calendar = week.Calendar(r.file, r.startDate(tasks), mainHours)

	hours := make([]float64, len(tasks))
	for i, task := range tasks {
		id := task.get("clndr_id")
		hours[i] = cmp.Or(dayHours[id], mainHours)
		switch {
		case id == "" || !isActivity(task):
		case calendars[id].table == nil:
			r.file.Warn(source.MissingCalendar, task.get("task_code"))
		case id != main:
			r.file.Warn(source.Calendars, task.get("task_code"))
		}
	}
	return hours
}

func (r *reader) startDate(tasks []record) time.Time {
	start := schedule.Day(r.project.get("plan_start_date"))
	if !start.IsZero() {
		return start
	}
	for _, task := range tasks {
		start = schedule.Earlier(start, schedule.Day(cmp.Or(task.get("target_start_date"), task.get("early_start_date"))))
	}
	return start
}

// calendarNode matches the name and attributes of a node in clndr_data, which
// nests nodes of the form (0||name(key|value|...)(children)). A weekday has no
// attributes, an exception has a day number, and the shifts of each follow it.
var calendarNode = regexp.MustCompile(`\|\|(\w+)\(([^()]*)\)`)

func readCalendarData(week *schedule.Week, data string) {
	var (
		section string
		hours   float64
		set     = func(float64) {}
	)
	for match := calendarNode.FindStringSubmatchIndex(data); match != nil; match = calendarNode.FindStringSubmatchIndex(data) {
		name, attributes := data[match[2]:match[3]], data[match[4]:match[5]]
		data = data[match[1]:]
		number, err := strconv.Atoi(name)
		serial, _ := strconv.ParseUint(attribute(attributes, "d"), 10, 17)
		switch {
		case err != nil:
			section, set = name, func(float64) {}
		case attribute(attributes, "s") != "":
			hours += schedule.ShiftHours(attribute(attributes, "s"), attribute(attributes, "f"))
		case section == "DaysOfWeek" && number >= 1 && number <= 7:
			hours, set = 0, func(h float64) { week.Hours[number-1] = h }
		case section == "Exceptions" && serial > 0:
			hours, set = 0, func(h float64) { week.Except(schedule.SerialDay(int(serial)), h) }
		}
		set(hours)
	}
}

func attribute(attributes, key string) string {
	_, rest, _ := strings.Cut("|"+attributes, "|"+key+"|")
	value, _, _ := strings.Cut(rest, "|")
	return value
}
