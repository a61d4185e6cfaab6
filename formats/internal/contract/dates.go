package contract

import (
	"strconv"
	"strings"
	"time"

	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/internal/workdays"
)

const (
	// planned, as a target, is the baseline's finish.
	planned = "planned"
	// slackPercent is the room that the default deadline leaves.
	slackPercent = 10

	// shownDate is the layout in which the product shows a date.
	shownDate = "2 Jan 2006"
	dateForms = "of the form YYYY-MM-DD or 31 Dec 2027"
)

// parseDate takes only forms in which the day cannot be mistaken for the month.
func parseDate(given string) (day time.Time, err error) {
	given = strings.Join(strings.Fields(given), " ")
	for _, layout := range []string{time.DateOnly, shownDate, "2 January 2006", "2-Jan-2006", "Jan 2, 2006", "January 2, 2006"} {
		day, err = time.Parse(layout, given)
		if err == nil {
			break
		}
	}
	return day, err
}

func (d deal) setStartDate() {
	given := text.Trim(d.given.GetStartDate())
	if given == "" {
		if d.blank && d.instance.GetCalendar().GetStartDate() == "" {
			d.file.Default("start_date", "none, so plans show periods and no dates")
		}
		return
	}
	day, err := parseDate(given)
	if err != nil {
		d.fault("start_date", "%s is not a date %s", text.Quote(given), dateForms)
		return
	}
	if d.instance.Calendar == nil {
		d.instance.Calendar = &pb.Calendar{}
	}
	d.instance.Calendar.StartDate = day.Format(time.DateOnly)
}

func (d deal) setDeadline() {
	if given := text.Trim(d.given.GetDeadline()); given != "" {
		d.instance.Terms.Deadline = d.timeOf("deadline", given)
	} else if d.blank {
		d.setDefaultDeadline()
	}
}

func (d deal) targetFinish(given string) int32 {
	if given = text.Trim(given); strings.EqualFold(given, planned) {
		return int32(min(d.baseline().Finish, maxPeriods))
	}
	return d.timeOf("target_finish", given)
}

// timeOf reads a number of periods, or a date, which means the end of that day.
func (d deal) timeOf(term, given string) int32 {
	if periods, err := strconv.Atoi(given); err == nil {
		if periods < 0 || periods > maxPeriods {
			d.fault(term, "%s must be from 0 to %d periods, not %d", labelOf(term), maxPeriods, periods)
		}
		return int32(periods)
	}
	day, err := parseDate(given)
	if err != nil {
		d.fault(term, "%s is neither a whole number of periods nor a date %s", text.Quote(given), dateForms)
		return 0
	}
	switch dates := d.dates(); {
	case d.file.Failed():
	case dates == nil:
		d.fault(term, "a date needs the project's start date, which the file lacks; give --start-date, or a number of periods")
	case day.Before(dates.Day(0)):
		d.fault(term, "%s is before the project starts on %s", given, dates.StartDate(0))
	default:
		return int32(dates.PeriodsThrough(day))
	}
	return 0
}

// dates is nil without a start date, and after a fault.
func (d deal) dates() *workdays.Calendar {
	dates, err := workdays.New(d.instance.Calendar)
	if err != nil {
		d.file.Fault("", "calendar.%v", err)
	}
	return dates
}

// moment gives a time in periods, and its date if it has one.
func (d deal) moment(t int32) string {
	words := wording.Count(int(t), "period")
	if dates, _ := workdays.New(d.instance.Calendar); dates.FinishDate(t) != "" {
		words += ", " + dates.FinishDate(t)
	}
	return words
}

// setDefaultDeadline starts from a schedule that exists, so it can be met.
func (d deal) setDefaultDeadline() {
	base := d.baseline().Finish
	if base > maxPeriods {
		base = d.baseline().CriticalPath
	}
	if base > maxPeriods {
		d.file.Fault("", "the project takes %d periods, above the limit of %d", base, maxPeriods)
		return
	}
	deadline := int32(min(base+(base*slackPercent+99)/100, maxPeriods))
	d.instance.Terms.Deadline = deadline
	d.file.Default("deadline", "%s (%d as planned, plus %d%%)", d.moment(deadline), base, slackPercent)
}
