package source

import (
	"fmt"
	"strings"

	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

// Warning is a kind of thing that an import leaves out, rounds or guesses. Its
// code is part of the API.
type Warning struct {
	Code, noun, rest string
}

// Every warning but those worded where they arise, with Note.
var (
	ActualProgress     = Warning{"actual_progress", "activity", "with actual progress, planned in full from the start (--remaining plans what is left)"}
	FinishedWork       = Warning{"finished_work", "finished activity", "left out"}
	WorkUnderWay       = Warning{"work_under_way", "activity", "under way, cut to the remaining duration and that share of the money"}
	OvertakenLinks     = Warning{"overtaken_links", "link", "left out, as the work after it has already begun"}
	AbsurdDurations    = Warning{"absurd_durations", "activity", "with an absurd original duration, given the time between the file's dates instead"}
	Calendars          = Warning{"several_calendars", "activity", "on another calendar, counted in the main calendar's days at the planned dates"}
	CalendarDetail     = Warning{"calendar_exceptions", "calendar exception", "left out, as the pattern is unknown or the calendars are too large"}
	ExtraDays          = Warning{"calendar_exceptions", "extra working day", "outside the working week, whose work is put on the days beside it"}
	KeptDates          = Warning{"kept_dates", "activity", "with a date constraint (--ignore-dates keeps links only)"}
	BrokenDates        = Warning{"date_constraints", "date constraint", "left out, as the schedule cannot keep it"}
	IgnoredDates       = Warning{"date_constraints", "activity", "with a date constraint that is left out"}
	BrokenLinks        = Warning{"broken_links", "link", "overruled by the file's own dates, as a manual task's may be, and shortened to fit"}
	Levelling          = Warning{"levelling_delays", "levelling delay", "kept as an earliest start"}
	IgnoredLevelling   = Warning{"levelling_delays", "levelling delay", "left out"}
	PlannedDates       = Warning{"planned_dates", "activity", "held to the file's start, which is later than links explain, as after levelling (--ignore-dates keeps links only)"}
	SpannedDurations   = Warning{"durations_from_dates", "activity", "given the time between the file's dates, which differs from the duration, as with splits or resources' calendars"}
	DatedDurations     = Warning{"durations_from_dates", "activity", "without a duration, given the working days from its start to its finish"}
	ElapsedTime        = Warning{"elapsed_time", "elapsed time", "converted to working time, at the planned dates or else the week's average"}
	ExternalLinks      = Warning{"external_links", "link", "to work outside the project left out"}
	GuessedNumbers     = Warning{"guessed_numbers", "number", "read with a point as the decimal mark (--decimal-separator changes that)"}
	HeadingRows        = Warning{"heading_rows", "row", "without duration, cost or links left out"}
	InactiveTasks      = Warning{"inactive_tasks", "blank, inactive or external task", "left out"}
	LevelOfEffort      = Warning{"level_of_effort", "level-of-effort or WBS-summary row", "left out"}
	DroppedLinks       = Warning{"dropped_links", "link", "left out with the row at one end, or between a summary and its own work"}
	ManualTasks        = Warning{"manual_tasks", "manually scheduled task", "held to start no earlier than in the file"}
	IgnoredManualTasks = Warning{"manual_tasks", "manually scheduled task", "placed by links, not by the dates in the file"}
	MissingCalendar    = Warning{"missing_calendar", "activity", "on a calendar that is not in the file, read with the project's"}
	MissingCosts       = Warning{"missing_costs", "activity", "with an empty cost, read as 0"}
	MissingDurations   = Warning{"missing_durations", "activity", "without a duration, read as 0"}
	MixedCurrencies    = Warning{"mixed_currencies", "amount", "in another currency than the first, not converted"}
	MissingValues      = Warning{"missing_values", "activity", "with an empty earned value, read as 0"}
	CheapCrashes       = Warning{"cheap_crashes", "crash cost", "below the normal cost, yet read as the whole cost of the activity"}
	RepeatedRows       = Warning{"repeated_rows", "row", "with a repeated or empty id, read as a further mode"}
	PossibleSummaries  = Warning{"possible_summaries", "unlinked row", "kept, though equal to the sum of the rows below (a Summary column settles it)"}
	OtherProjects      = Warning{"other_projects", "other project", "in the file left out"}
	OtherSheets        = Warning{"other_sheets", "other sheet", "left out"}
	PercentLags        = Warning{"percent_lags", "percent lag", "fixed at the predecessor's duration in its first mode"}
	RepeatedIDs        = Warning{"repeated_ids", "repeated id", "made unique with a suffix"}
	ResourceLimits     = Warning{"resource_limits", "resource", "whose limit is left out, so a response may move work so that it needs more than there is"}
	RoundedLags        = Warning{"rounded_lags", "lag", "changed to keep the dates on the nearest whole periods"}
	RoundedTimes       = Warning{"rounded_durations", "duration", "changed to keep the dates on the nearest whole periods (--period hour is finer)"}
	SpreadCosts        = Warning{"spread_costs", "row", "left out, with the money shared by duration among the activities spanned"}
	SummaryGuessed     = Warning{"guessed_summaries", "unlinked row", "taken to sum up the rows below"}
	SummaryLinks       = Warning{"summary_links", "link", "on a summary moved to the activities under it"}
	SummaryRows        = Warning{"summary_rows", "summary row", "read as a heading of the work breakdown, not as work"}
	MergedPackages     = Warning{"merged_packages", "package", "merged into the one above, as the breakdown is too large or too deep"}
	SummaryShort       = Warning{"summary_totals", "summary row", "with a total below that of its activities, whose figures are used"}
	SummaryStarts      = Warning{"approximate_links", "link", "from a summary's start or to its finish, tied to its first or last activity"}
	TotalRows          = Warning{"total_rows", "total row", "left out"}
	UnreadDates        = Warning{"ambiguous_dates", "date", "left out, as the form is unknown"}
	ThreePoints        = Warning{"three_point_estimates", "activity", "given PERT's mean of its three estimates, with the likeliest counted four times"}
	GuessedLinks       = Warning{"guessed_links", "cell", "read as a list of links that lost its separators or zeros (semicolons and cells of text avoid that)"}
	RestoredCodes      = Warning{"restored_codes", "code", "given back the last zero that a spreadsheet dropped"}
	ScaledAmounts      = Warning{"scaled_amounts", "amount", "multiplied by the scale in the heading or number format"}
	UnreadHeadings     = Warning{"unread_headings", "heading", "with a bracket that is not understood, so the figures are read as they stand"}
	TaxedAmounts       = Warning{"taxed_amounts", "column", "of sums that include tax, read as they stand"}
	TaxRows            = Warning{"tax_rows", "row", "of tax left out"}
	Credits            = Warning{"credits", "credit", "taken off the activities in proportion to their money"}
	SummedRows         = Warning{"summed_rows", "activity", "with several rows, as for resources or bill items, whose money is added up"}
	CutLists           = Warning{"cut_lists", "cell", "of links cut short by P6 at 256 characters, and completed from the other columns as far as they go"}
	LongLists          = Warning{"cut_lists", "cell", "of links about 256 characters long, where P6 cuts a list, so some may be missing (a column of successors completes them)"}
	UntitledPayments   = Warning{"draft_rows", "row", "of the draft with an amount but no name of its own, read as a further payment (to add it to the stage above, move its amount there)"}
	BadRanges          = Warning{"bad_ranges", "activity", "whose optimistic and pessimistic durations are left out, as they are no times around the planned one"}
	RatedCosts         = Warning{"rated_costs", "assignment", "without a planned cost, priced as its units times its rate"}
	UnpricedUnits      = Warning{"unpriced_units", "assignment", "with units and a rate but a planned cost of 0, which is kept (--resource-price prices a resource)"}
	RoundedDurations   = Warning{"rounded_real_durations", "real duration", "rounded to whole periods"}
	SummaryDurations   = Warning{"summary_durations", "real duration", "of a package left out, as its activities decide that"}
	UnusedColumns      = Warning{"unused_columns", "column", "not read (--column maps one)"}
	UnusedOptions      = Warning{"unused_options", "option", "without effect on this format"}
	DailyCosts         = Warning{"daily_costs", "activity", "without a cost, priced by the day"}
)

const examplesShown = 5

type warning struct {
	Warning
	count    int
	examples []string
	message  string
}

// Warn counts one more case of a warning. The example, an id or a heading, may
// be empty.
func (f *File) Warn(kind Warning, example string) {
	w := f.warning(kind)
	w.count++
	if example != "" && len(w.examples) < examplesShown {
		w.examples = append(w.examples, text.Quote(example))
	}
}

// Note records a warning with its own words.
func (f *File) Note(code string, count int, format string, args ...any) {
	f.warnings = append(f.warnings, &warning{Warning: Warning{Code: code}, count: count, message: fmt.Sprintf(format, args...)})
}

func (f *File) warning(kind Warning) *warning {
	for _, w := range f.warnings {
		if w.Warning == kind {
			return w
		}
	}
	f.warnings = append(f.warnings, &warning{Warning: kind})
	return f.warnings[len(f.warnings)-1]
}

// Warnings lists the warnings in the order in which they first arose.
func (f *File) Warnings() []*pb.ImportWarning {
	var list []*pb.ImportWarning
	for _, w := range f.warnings {
		message := w.message
		if message == "" {
			message = wording.Count(w.count, w.noun) + " " + w.rest
		}
		if len(w.examples) > 0 {
			message += ": " + strings.Join(w.examples, ", ")
			if w.count > len(w.examples) {
				message += ", …"
			}
		}
		list = append(list, &pb.ImportWarning{Code: w.Code, Message: message, Count: int32(w.count)})
	}
	return list
}
