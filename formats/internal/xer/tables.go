package xer

import (
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
)

// wanted lists the columns that are kept of each table. Those before "|" must be there.
var wanted = map[string]string{
	"PROJECT":      "proj_id | proj_short_name clndr_id plan_start_date",
	"PROJWBS":      "| proj_id proj_node_flag wbs_name",
	"SCHEDOPTIONS": "| proj_id sched_calendar_on_relationship_lag",
	"CALENDAR":     "clndr_id | base_clndr_id default_flag day_hr_cnt clndr_data",
	"TASK": "task_id | proj_id clndr_id task_code task_name task_type status_code target_drtn_hr_cnt remain_drtn_hr_cnt " +
		"cstr_type cstr_type2 target_start_date early_start_date",
	"TASKPRED": "task_id pred_task_id | pred_type lag_hr_cnt",
	"RSRC":     "| rsrc_id rsrc_name rsrc_short_name",
	"TASKRSRC": "task_id | rsrc_id target_cost target_qty remain_cost act_reg_cost act_ot_cost",
	"PROJCOST": "| task_id proj_id cost_name target_cost remain_cost act_cost",
}

// maxRecords leaves room for every link and several resources an activity.
const maxRecords = 1_000_000

type table struct {
	name    string
	columns []string
	// keep gives the index in columns of each field in the file, or -1.
	keep []int
}

type record struct {
	table  *table
	line   int
	values []string
}

// get is empty for a column that the file lacks.
func (r record) get(column string) string {
	if r.table == nil {
		return ""
	}
	return r.values[slices.Index(r.table.columns, column)]
}

func (r record) place() string { return source.Place(r.line) }

// number is 0 for an empty column. P6 writes the decimal mark of its locale.
func (r record) number(file *source.File, column string) float64 {
	value := r.get(column)
	if value == "" {
		return 0
	}
	n, err := strconv.ParseFloat(strings.Replace(value, ",", ".", 1), 64)
	if err != nil || math.IsNaN(n) || math.IsInf(n, 0) {
		file.Fault(r.place()+", column "+column, "%s is not a number", text.Quote(value))
		return 0
	}
	return n
}

// readTables returns the records of the wanted tables by table name.
func readTables(file *source.File, content string) map[string][]record {
	tables := make(map[string][]record)
	var current *table
	last, records, ended, short := 0, 0, false, false
	for line := range logicalLines(content) {
		last = line.number
		kind, rest, _ := strings.Cut(line.text, "\t")
		switch strings.TrimSpace(kind) {
		case "%T":
			current, ended = nil, false
			if name := strings.ToUpper(strings.TrimSpace(rest)); wanted[name] != "" {
				current = &table{name: name, columns: strings.Fields(wanted[name])}
			}
		case "%F":
			if current != nil {
				current.setFields(file, line.number, rest)
			}
		case "%R":
			if current == nil {
				continue
			}
			if current.keep == nil {
				file.Fault(source.Place(line.number), "table %s has a row before its %%F line of column names", current.name)
			} else if records++; records > maxRecords {
				file.Fault(source.Place(line.number), "the file has more than the limit of %d rows", maxRecords)
			}
			tables[current.name] = append(tables[current.name], current.record(line.number, rest))
			short = strings.Count(rest, "\t")+1 < len(current.keep)
		case "%E":
			ended = true
		}
		if file.Failed() {
			return nil
		}
	}
	if !ended && short && current != nil {
		file.Fault(source.Place(last), "the file is cut short in the middle of table %s", current.name)
	} else if !ended {
		file.Note("no_end_mark", 1, "the file lacks its last line, %%E; if it was cut short, links and costs may be missing")
	}
	return tables
}

func (t *table) setFields(file *source.File, line int, fields string) {
	t.keep = []int{}
	for field := range strings.SplitSeq(fields, "\t") {
		t.keep = append(t.keep, slices.Index(t.columns, strings.ToLower(strings.TrimSpace(field))))
	}
	for i, column := range t.columns[:slices.Index(t.columns, "|")] {
		if !slices.Contains(t.keep, i) {
			file.Fault(source.Place(line), "table %s has no column %s", t.name, column)
		}
	}
}

func (t *table) record(line int, fields string) record {
	r := record{table: t, line: line, values: make([]string, len(t.columns))}
	i := 0
	for value := range strings.SplitSeq(fields, "\t") {
		if i < len(t.keep) && t.keep[i] >= 0 {
			r.values[t.keep[i]] = strings.ReplaceAll(text.Trim(value), `""`, `"`)
		}
		i++
	}
	return r
}

type line struct {
	number int
	text   string
}

// logicalLines joins to a row the lines that its text runs over.
func logicalLines(content string) iter.Seq[line] {
	return func(yield func(line) bool) {
		start, end, first, number := 0, 0, 1, 0
		for physical := range strings.Lines(content) {
			number++
			if mark := strings.TrimLeft(physical, " "); len(mark) > 1 && mark[0] == '%' && strings.Contains("TFRE", mark[1:2]) {
				if !yield(line{first, content[start:end]}) {
					return
				}
				start, first = end, number
			}
			end += len(physical)
		}
		yield(line{first, content[start:]})
	}
}
