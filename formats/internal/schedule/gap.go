package schedule

import (
	"fmt"
	"math"
	"time"

	"github.com/paysched/paysched/formats/internal/text"
	"github.com/paysched/paysched/internal/workdays"
)

// fileFinish is the last day of work by the file's own dates.
func (b *builder) fileFinish() time.Time {
	if b.lastFinish.IsZero() || !b.dated {
		return time.Time{}
	}
	// What ends at midnight ends on the day before.
	return workdays.Midnight(Later(b.firstStart, b.lastFinish.Add(-time.Second)))
}

// cause is the likeliest reason why the schedule does not end with the file's.
func (b *builder) cause() string {
	switch {
	case b.fileFinish().IsZero():
		return ""
	case math.Abs(b.position(b.lastFinish)-b.closes) <= roundingSlack:
		return "the file's last date is on a day off, or before that day's work begins, and a plan shows the last day worked"
	case b.begun && !b.remaining:
		return "the file's dates follow its progress, and --remaining plans what is left"
	case b.file.Options.GetIgnoreDates():
		return "--ignore-dates leaves out the dates that hold the file's work in place"
	case b.lastFinish.After(b.lastTask.ends):
		return b.causeOfEarlyEnd()
	}
	// The fault lies where the chain that ends the project first runs late.
	task := b.lastTask
	for steps := 0; steps < len(b.work) && task.driver != nil && task.driver.from.isLate(); steps++ {
		task = task.driver.from
	}
	name, own := text.Quote(task.Label()), b.ownStart(task)
	switch {
	case b.remaining && !own.IsZero() && own.Before(b.floor):
		return fmt.Sprintf("the file has unfinished work before its data date, such as %s", name)
	case b.GuessedWeek && task.driver != nil && task.driver.lag > 0 && !own.IsZero() && task.begins.After(own.AddDate(0, 0, 1)):
		return fmt.Sprintf("the dates of %s do not fit the lag before it, perhaps as that is in another unit", name)
	case b.GuessedWeek:
		return fmt.Sprintf("the dates of %s do not fit its links and duration, perhaps as the week differs (--days-per-week)", name)
	case !own.IsZero() && task.clock.between(own, task.Finish) < (&Calendar{Week: task.clock.Week}).between(own, task.Finish),
		task.driver != nil && !own.IsZero() && len(task.clock.hours().On(own)) == 0:
		return fmt.Sprintf("the file's dates ignore its calendar's holidays, first at %s", name)
	}
	return fmt.Sprintf("the file was not rescheduled after its last change, as its dates for %s are earlier than links and duration allow", name)
}

func (task *Task) isLate() bool {
	return !task.Finish.IsZero() && task.clock.between(task.Finish, task.ends) > 0
}

func (b *builder) causeOfEarlyEnd() string {
	for _, task := range b.work {
		switch {
		case !task.Finish.Equal(b.lastFinish):
		case b.isOver(task):
			return fmt.Sprintf("the file's last activity, %s, is already finished", text.Quote(task.Label()))
		case b.GuessedWeek:
			return fmt.Sprintf("the dates of %s lie further apart than its duration, perhaps over holidays, which a table does not list", text.Quote(task.Label()))
		default:
			return fmt.Sprintf("the dates of %s lie further apart than its duration, so the file may not have been rescheduled", text.Quote(task.Label()))
		}
	}
	return "no activity in the file ends on that date, so it may be out of date"
}
