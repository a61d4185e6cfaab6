// Package schedule is a project as planning tools hold it, with summary rows
// and times in hours or days. It works out the earliest schedule in the file's
// own calendars, and turns that into an instance by rounding its dates.
package schedule

import (
	"time"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Project is what a reader found.
type Project struct {
	Name, Currency string
	// Calendar serves the tasks that have none. Nil is five days of eight hours.
	Calendar *Calendar
	// DayHours is the length of a Span's day. 0 means 8.
	DayHours float64
	// Start is the earliest that work may begin, DataDate is how far progress is
	// recorded, and Finish is the end that the file states. Each may be zero.
	Start, DataDate, Finish time.Time
	// AlwaysScheduled says that the tool reschedules after every change, so that
	// dates which break a link show something that the file does not spell out.
	AlwaysScheduled bool
	// GuessedWeek says that the file has dates but no calendar.
	GuessedWeek bool
	Tasks       []*Task
	// Packages are the nodes of a breakdown that has no summary rows. They form no cycle.
	Packages []*Package
}

// Role says what becomes of a task.
type Role int

// The roles. Work with tasks under it is a Summary, whatever its reader says.
const (
	// Work is an activity.
	Work Role = iota
	// Summary repeats the money of the tasks under it, and passes its links on.
	Summary
	// Overhead spans other work, which gets its money. Its links only say which.
	Overhead
	// Omitted is left out with its money and links. Its reader warns of it.
	Omitted
)

// Task is one row of a schedule.
type Task struct {
	ID, Name string
	// Place locates the task in its file, for errors.
	Place  string
	Parent *Task
	// Code is the WBS code, and may be empty.
	Code string
	// Package holds a task that is under no summary, and may be nil.
	Package   *Package
	Role      Role
	Milestone bool
	// StartEvent and EndEvent are set in arrow form.
	StartEvent, EndEvent string
	// Modes has at least one entry.
	Modes []Mode
	Value float64
	// FixedCost is a summary's own money, where the file gives that apart from its total.
	FixedCost float64
	Links     []Link
	// Calendar is nil for the project's.
	Calendar *Calendar
	Dates
	// Covers, if set, picks the activities that an overhead spans.
	Covers func(*Task) bool

	children []*Task
	// The activities at or under the task are those numbered first to last-1.
	first, last int
	slot
}

// Dates are what a file says of a task's place in time, beyond its links.
type Dates struct {
	// Start and Finish are the file's own, actual or forecast. They may be zero.
	Start, Finish time.Time
	Constraints   []Constraint
	// Delay is the wait that levelling puts after the links.
	Delay Span
	// Manual holds the task at its Start.
	Manual bool
	// Firm says that the task's own dates may overrule its links.
	Firm bool
	// Late says that the task is scheduled as late as possible.
	Late   bool
	Extent Extent

	Progress Progress
	// Remaining is the duration that is left of work under way, and Resume is when
	// the file has it go on.
	Remaining Span
	Resume    time.Time
}

// Constraint bounds a task's start from below, unless it says otherwise.
type Constraint struct {
	Date           time.Time
	Finish, Latest bool
}

// Constrain bounds a task's start or its finish by a timestamp, from below, above
// or both. It reports whether the timestamp is one.
func (d *Dates) Constrain(timestamp string, finish, earliest, latest bool) bool {
	date := Moment(timestamp)
	if finish {
		date = End(timestamp)
	}
	if earliest && !date.IsZero() {
		d.Constraints = append(d.Constraints, Constraint{Date: date, Finish: finish})
	}
	if latest && !date.IsZero() {
		d.Constraints = append(d.Constraints, Constraint{Date: date, Finish: finish, Latest: true})
	}
	return !date.IsZero()
}

// Extent says whether a task's duration or its dates tell how long it takes.
type Extent int

// The extents.
const (
	// ByDuration takes the duration.
	ByDuration Extent = iota
	// MaySplit takes the dates if they lie further apart, as the work may pause.
	MaySplit
	// ByDates takes the dates, as where resources' calendars decide them.
	ByDates
)

// Progress is how far a task has come.
type Progress int

// The stages.
const (
	NotStarted Progress = iota
	UnderWay
	Done
)

// Mode is one way to do a task.
type Mode struct {
	Name     string
	Duration Span
	Cost     float64
	Range    Range
}

// Link leads to a task from a predecessor.
type Link struct {
	From *Task
	Type pb.LinkType
	Lag  Span
	// Calendar counts the lag. Nil is the successor's.
	Calendar *Calendar
}

// Span is a length of time, the sum of its parts.
type Span struct {
	// Periods are not converted.
	Periods     float64
	Days, Hours float64
	// ElapsedDays count weekends too.
	ElapsedDays float64
	// Percent is of the predecessor's duration, in a lag.
	Percent float64
}

// Label names a task in a warning.
func (t *Task) Label() string {
	if t.ID != "" {
		return t.ID
	}
	return t.Name
}

// Outline finds parents from outline levels, for tasks given in order.
type Outline struct {
	tasks  []*Task
	levels []int
}

// Parent returns the nearest earlier task of a lower level, or nil.
func (o *Outline) Parent(task *Task, level int) (parent *Task) {
	n := len(o.tasks)
	for n > 0 && o.levels[n-1] >= level {
		n--
	}
	if n > 0 {
		parent = o.tasks[n-1]
	}
	o.tasks, o.levels = append(o.tasks[:n], task), append(o.levels[:n], level)
	return parent
}
