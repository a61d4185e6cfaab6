// Package xer reads Primavera P6 XER files.
package xer

import (
	"cmp"
	"strings"

	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Recognize reports whether content is XER.
func Recognize(content string) bool {
	return strings.HasPrefix(content, "ERMHDR") || strings.HasPrefix(content, "%T\t")
}

type reader struct {
	file    *source.File
	tables  map[string][]record
	project record
	out     *schedule.Project
	byID    map[string]*schedule.Task
	// dayHours is the length of a day in the project's own calendar.
	dayHours float64
}

// Read returns one project of the file, or nil if the file has faults.
func Read(file *source.File, content string) *schedule.Project {
	r := reader{file: file, tables: readTables(file, content), byID: make(map[string]*schedule.Task)}
	if file.Failed() {
		return nil
	}
	rows := r.chooseProject()
	if file.Failed() {
		return nil
	}
	r.out = &schedule.Project{Name: r.title(), Currency: currency(content)}
	for i, hours := range r.readCalendars(rows) {
		r.addTask(rows[i], hours)
	}
	r.addLinks()
	r.addCosts()
	return r.out
}

// currency is the ninth field of the first line.
func currency(content string) string {
	header, _, _ := strings.Cut(strings.TrimSpace(content), "\n")
	if fields := strings.SplitN(header, "\t", 10); len(fields) > 8 && len(fields[8]) < 8 {
		return strings.TrimSpace(fields[8])
	}
	return ""
}

func (r *reader) addTask(row record, dayHours float64) {
	column := "target_drtn_hr_cnt"
	if row.get(column) == "" {
		column = "remain_drtn_hr_cnt"
	}
	task := &schedule.Task{
		ID: cmp.Or(row.get("task_code"), row.get("task_id")), Name: row.get("task_name"), Place: row.place(),
		Modes: []schedule.Mode{{Duration: schedule.Span{Hours: row.number(r.file, column), DayHours: dayHours}}},
	}
	if r.byID[row.get("task_id")] != nil {
		r.file.Fault(row.place()+", column task_id", "task %s is repeated", text.Quote(row.get("task_id")))
	}
	r.byID[row.get("task_id")], r.out.Tasks = task, append(r.out.Tasks, task)
	if !isActivity(row) {
		task.Role = schedule.Overhead
		r.file.Warn(source.LevelOfEffort, task.ID)
		return
	}
	task.Milestone = strings.HasSuffix(strings.ToLower(row.get("task_type")), "mile")
	if row.get(column) == "" && !task.Milestone {
		r.file.Warn(source.MissingDurations, task.ID)
	}
	if status := row.get("status_code"); status != "" && !strings.EqualFold(status, "TK_NotStart") {
		r.file.Warn(source.ActualProgress, task.ID)
	}
	for _, column := range []string{"cstr_type", "cstr_type2"} {
		if row.get(column) != "" {
			r.file.Warn(source.DateConstraints, task.ID)
		}
	}
}

func isActivity(row record) bool {
	return !strings.EqualFold(row.get("task_type"), "TT_LOE") && !strings.EqualFold(row.get("task_type"), "TT_WBS")
}

var linkTypes = map[string]pb.LinkType{
	"":      pb.LinkType_LINK_TYPE_FINISH_TO_START,
	"PR_FS": pb.LinkType_LINK_TYPE_FINISH_TO_START,
	"PR_SS": pb.LinkType_LINK_TYPE_START_TO_START,
	"PR_FF": pb.LinkType_LINK_TYPE_FINISH_TO_FINISH,
	"PR_SF": pb.LinkType_LINK_TYPE_START_TO_FINISH,
}

func (r *reader) addLinks() {
	lagCalendar := ""
	for _, options := range r.tables["SCHEDOPTIONS"] {
		if options.get("proj_id") == r.project.get("proj_id") {
			lagCalendar = strings.ToLower(options.get("sched_calendar_on_relationship_lag"))
		}
	}
	for _, row := range r.tables["TASKPRED"] {
		before, after := r.byID[row.get("pred_task_id")], r.byID[row.get("task_id")]
		if before == nil || after == nil {
			if inside := cmp.Or(before, after); inside != nil {
				r.file.Warn(source.ExternalLinks, inside.ID)
			}
			continue
		}
		// Some exports number a pair's links, as in PR_FS1.
		linkType, known := linkTypes[strings.TrimRight(strings.ToUpper(row.get("pred_type")), "0123456789")]
		if !known {
			r.file.Fault(row.place()+", column pred_type", "%s is not PR_FS, PR_SS, PR_FF or PR_SF", text.Quote(row.get("pred_type")))
		}
		lag := schedule.Span{Hours: row.number(r.file, "lag_hr_cnt"), DayHours: before.Modes[0].Duration.DayHours}
		switch lagCalendar {
		case "rcal_successor":
			lag.DayHours = after.Modes[0].Duration.DayHours
		case "rcal_projdefault":
			lag.DayHours = r.dayHours
		case "rcal_24hour":
			lag = schedule.Span{ElapsedDays: lag.Hours / 24}
		}
		after.Links = append(after.Links, schedule.Link{From: before, Type: linkType, Lag: lag})
	}
}
