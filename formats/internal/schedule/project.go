// Package schedule is a project as planning tools hold it, with summary rows
// and times in hours or days, and turns it into an instance.
package schedule

import (
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Project is what a reader found.
type Project struct {
	Name, Currency string
	Calendar       *pb.Calendar
	Tasks          []*Task
}

// Role says what becomes of a task.
type Role int

// The roles. Work with tasks under it is a Summary, whatever its reader says.
const (
	// Work is an activity.
	Work Role = iota
	// Summary repeats the money of the tasks under it, and passes its links on.
	Summary
	// Overhead spans other work. Its money is kept and its links are not.
	Overhead
	// Omitted is left out with its money and links. Its reader warns of it.
	Omitted
)

// Task is one row of a schedule.
type Task struct {
	ID, Name string
	// Place locates the task in its file, for errors.
	Place     string
	Parent    *Task
	Role      Role
	Milestone bool
	// StartEvent and EndEvent are set in arrow form.
	StartEvent, EndEvent string
	// Modes has at least one entry.
	Modes []Mode
	Value float64
	Links []Link

	children []*Task
	// The activities at or under the task are those numbered first to last-1.
	first, last int
}

// Mode is one way to do a task.
type Mode struct {
	Name     string
	Duration Span
	Cost     float64
}

// Link leads to a task from a predecessor.
type Link struct {
	From *Task
	Type pb.LinkType
	Lag  Span
}

// Span is a length of time, the sum of its parts.
type Span struct {
	// Periods are not converted.
	Periods     float64
	Days, Hours float64
	// DayHours is how many of Hours make a day, if not the project's number.
	DayHours float64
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
