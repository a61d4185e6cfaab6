package primavera

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
)

// schema lists the tables that are read and their columns, each as XER names it
// and, after a colon, as P6 XML does. In XER, those before "|" must be there.
var schema = []string{
	"PROJECT:Project proj_id:ObjectId | proj_short_name:Id proj_name:Name clndr_id:ActivityDefaultCalendarObjectId " +
		"plan_start_date:PlannedStartDate last_recalc_date:DataDate scd_end_date:ScheduledFinishDate",
	"PROJWBS:WBS | wbs_id:ObjectId proj_id:ProjectObjectId parent_wbs_id:ParentObjectId proj_node_flag wbs_name:Name " +
		"wbs_short_name:Code seq_num:SequenceNumber",
	"SCHEDOPTIONS:ScheduleOptions | proj_id:ProjectObjectId sched_calendar_on_relationship_lag:RelationshipLagCalendar",
	"CALENDAR:Calendar clndr_id:ObjectId | base_clndr_id:BaseCalendarObjectId default_flag:IsDefault day_hr_cnt:HoursPerDay clndr_data",
	"TASK:Activity task_id:ObjectId | proj_id:ProjectObjectId wbs_id:WBSObjectId clndr_id:CalendarObjectId task_code:Id task_name:Name " +
		"task_type:Type status_code:Status target_drtn_hr_cnt:PlannedDuration remain_drtn_hr_cnt:RemainingDuration " +
		"cstr_type:PrimaryConstraintType cstr_date:PrimaryConstraintDate cstr_type2:SecondaryConstraintType cstr_date2:SecondaryConstraintDate " +
		"act_start_date:ActualStartDate act_end_date:ActualFinishDate restart_date:RemainingEarlyStartDate reend_date:RemainingEarlyFinishDate " +
		"early_start_date:EarlyStartDate early_end_date:EarlyFinishDate start_date:StartDate end_date:FinishDate " +
		"target_start_date:PlannedStartDate target_end_date:PlannedFinishDate",
	"TASKPRED:Relationship task_id:SuccessorActivityObjectId pred_task_id:PredecessorActivityObjectId | pred_type:Type lag_hr_cnt:Lag",
	"RSRC:Resource | rsrc_id:ObjectId rsrc_name:Name rsrc_short_name:Id rsrc_type:ResourceType",
	"RSRCRATE:ResourceRate | rsrc_id:ResourceObjectId start_date:EffectiveDate max_qty_per_hr:MaxUnitsPerTime cost_per_qty:PricePerUnit " +
		"cost_per_qty2:PricePerUnit2 cost_per_qty3:PricePerUnit3 cost_per_qty4:PricePerUnit4 cost_per_qty5:PricePerUnit5",
	"TASKRSRC:ResourceAssignment task_id:ActivityObjectId | rsrc_id:ResourceObjectId target_cost:PlannedCost target_qty:PlannedUnits " +
		"remain_cost:RemainingCost act_reg_cost:ActualRegularCost act_ot_cost:ActualOvertimeCost cost_per_qty:PricePerUnit rate_type:RateType",
	"PROJCOST:ActivityExpense | task_id:ActivityObjectId proj_id:ProjectObjectId cost_name:ExpenseItem target_cost:PlannedCost " +
		"remain_cost:RemainingCost act_cost:ActualCost target_qty:PlannedUnits cost_per_qty:PricePerUnit",
}

// maxRecords leaves room for every link and several resources an activity.
const maxRecords = 1_000_000

// database is what either format holds: P6's own tables.
type database struct {
	tables   map[string][]record
	records  int
	currency string
}

func (d *database) add(file *source.File, r record) {
	if d.records++; d.records > maxRecords {
		file.Fault(r.place(), "the file has more than the limit of %d rows", maxRecords)
	}
	d.tables[r.table.name] = append(d.tables[r.table.name], r)
}

type table struct {
	name    string
	columns []string
	// title and titles are the names of the table and its columns in the file, and
	// noun is what the file calls a column.
	title, noun string
	titles      []string
}

// tablesOf gives the schema by the names in one of the two formats.
func tablesOf(xml bool) map[string]*table {
	tables := make(map[string]*table)
	for _, line := range schema {
		var names, titles []string
		for word := range strings.FieldsSeq(line) {
			name, title, _ := strings.Cut(word, ":")
			if !xml {
				title = name
			}
			names, titles = append(names, name), append(titles, title)
		}
		t := &table{name: names[0], columns: names[1:], title: titles[0], titles: titles[1:], noun: "column"}
		if tables[t.title] = t; xml {
			t.noun = "element"
		}
	}
	return tables
}

type record struct {
	table  *table
	line   int
	values []string
	// days are those of a calendar in P6 XML.
	days []day
}

func (t *table) newRecord(line int) record {
	return record{table: t, line: line, values: make([]string, len(t.columns))}
}

// get is empty for a column that the file lacks.
func (r record) get(column string) string {
	if r.table == nil {
		return ""
	}
	return r.values[slices.Index(r.table.columns, column)]
}

func (r record) place() string { return source.Place(r.line) }

func (r record) fault(file *source.File, column, format string, args ...any) {
	file.Fault(r.place()+", "+r.table.noun+" "+r.table.titles[slices.Index(r.table.columns, column)], format, args...)
}

// number is 0 for an empty column. P6 writes the decimal mark of its locale.
func (r record) number(file *source.File, column string) float64 {
	value := r.get(column)
	if value == "" {
		return 0
	}
	n, ok := parseNumber(value)
	if !ok {
		r.fault(file, column, "%s is not a number", text.Quote(value))
	}
	return n
}

// lenient is number for a column that is only a fallback, in which a fault counts as 0.
func (r record) lenient(column string) float64 {
	n, _ := parseNumber(r.get(column))
	return n
}

func parseNumber(value string) (n float64, ok bool) {
	n, err := strconv.ParseFloat(strings.Replace(value, ",", ".", 1), 64)
	if err != nil || math.IsNaN(n) || math.IsInf(n, 0) {
		return 0, false
	}
	return n, true
}

// moment is the first date that the columns hold, or zero.
func (r record) moment(file *source.File, read func(string) time.Time, columns ...string) time.Time {
	for _, column := range columns {
		value := r.get(column)
		if moment := read(value); !moment.IsZero() {
			return moment
		}
		if schedule.IsOddDate(value) {
			file.Warn(source.UnreadDates, value)
		}
	}
	return time.Time{}
}
