package mspdi

import "encoding/xml"

// These types serve both reading and writing, so their fields are in the order
// that the schema demands. Values stay text until a fault can name their task.

type document struct {
	XMLName            xml.Name
	SaveVersion        string       `xml:",omitempty"`
	Name               string       `xml:",omitempty"`
	Title              string       `xml:",omitempty"`
	ScheduleFromStart  string       `xml:",omitempty"`
	StartDate          string       `xml:",omitempty"`
	FinishDate         string       `xml:",omitempty"`
	CurrencySymbol     string       `xml:",omitempty"`
	CurrencyCode       string       `xml:",omitempty"`
	CalendarUID        string       `xml:",omitempty"`
	DefaultStartTime   string       `xml:",omitempty"`
	DefaultFinishTime  string       `xml:",omitempty"`
	MinutesPerDay      string       `xml:",omitempty"`
	MinutesPerWeek     string       `xml:",omitempty"`
	StatusDate         string       `xml:",omitempty"`
	ExtendedAttributes []attribute  `xml:"ExtendedAttributes>ExtendedAttribute"`
	Calendars          []calendar   `xml:"Calendars>Calendar"`
	Tasks              []task       `xml:"Tasks>Task"`
	Resources          []resource   `xml:"Resources>Resource"`
	Assignments        []assignment `xml:"Assignments>Assignment"`
}

// attribute declares a custom field, or holds a task's value for one.
type attribute struct {
	FieldID        string
	FieldName      string `xml:",omitempty"`
	Alias          string `xml:",omitempty"`
	Value          string `xml:",omitempty"`
	DurationFormat string `xml:",omitempty"`
}

type calendar struct {
	UID             string
	Name            string
	IsBaseCalendar  string
	BaseCalendarUID string
	WeekDays        []weekDay   `xml:"WeekDays>WeekDay"`
	Exceptions      *exceptions `xml:",omitempty"`
	WorkWeeks       *struct {
		WorkWeek []workWeek
	} `xml:",omitempty"`
}

// workWeek replaces some weekdays for a time.
type workWeek struct {
	TimePeriod *timePeriod
	Name       string
	WeekDays   []weekDay `xml:"WeekDays>WeekDay"`
	// WeekDay is where the schema puts them, unlike Project itself.
	WeekDay []weekDay
}

type exceptions struct{ Exception []exception }

// weekDay is a day of the week from 1 (Sunday), or with type 0 an exception.
type weekDay struct {
	DayType      string
	DayWorking   string
	TimePeriod   *timePeriod   `xml:",omitempty"`
	WorkingTimes *workingTimes `xml:",omitempty"`
}

type exception struct {
	TimePeriod    *timePeriod
	Occurrences   string
	Name          string `xml:",omitempty"`
	Type          string
	Period        string `xml:",omitempty"`
	DaysOfWeek    string `xml:",omitempty"`
	MonthItem     string `xml:",omitempty"`
	MonthPosition string `xml:",omitempty"`
	Month         string `xml:",omitempty"`
	MonthDay      string `xml:",omitempty"`
	DayWorking    string
	WorkingTimes  *workingTimes `xml:",omitempty"`
}

type timePeriod struct{ FromDate, ToDate string }

type workingTimes struct{ WorkingTime []shift }

type shift struct{ FromTime, ToTime string }

type task struct {
	UID                 string
	ID                  string
	Name                string
	Active              string `xml:",omitempty"`
	Manual              string `xml:",omitempty"`
	Type                string `xml:",omitempty"`
	IsNull              string `xml:",omitempty"`
	WBS                 string `xml:",omitempty"`
	OutlineNumber       string `xml:",omitempty"`
	OutlineLevel        string
	Start               string
	Finish              string
	Duration            string
	DurationFormat      string
	Resume              string `xml:",omitempty"`
	Milestone           string
	Summary             string
	ExternalTask        string `xml:",omitempty"`
	FixedCost           string `xml:",omitempty"`
	FixedCostAccrual    string `xml:",omitempty"`
	PercentComplete     string `xml:",omitempty"`
	Cost                string `xml:",omitempty"`
	ActualStart         string `xml:",omitempty"`
	ActualFinish        string `xml:",omitempty"`
	ActualDuration      string `xml:",omitempty"`
	RemainingDuration   string `xml:",omitempty"`
	ConstraintType      string `xml:",omitempty"`
	CalendarUID         string `xml:",omitempty"`
	ConstraintDate      string `xml:",omitempty"`
	Deadline            string `xml:",omitempty"`
	LevelingDelay       string `xml:",omitempty"`
	LevelingDelayFormat string `xml:",omitempty"`
	Notes               string `xml:",omitempty"`
	PredecessorLink     []link
	ExtendedAttribute   []attribute
}

type link struct {
	PredecessorUID string
	Type           string
	CrossProject   string `xml:",omitempty"`
	LinkLag        string
	LagFormat      string
}

type resource struct{ UID, Name, Type, MaxUnits, StandardRate, CalendarUID, IsCostResource string }

type assignment struct{ TaskUID, ResourceUID, Cost, Work string }
