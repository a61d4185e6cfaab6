// Package xer reads Primavera P6 XER files.
package xer

import (
	"cmp"
	"fmt"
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

// chooseProject returns the chosen project's tasks.
func (r *reader) chooseProject() []record {
	tasks := make(map[string][]record)
	projects := make(map[string]record)
	for _, project := range r.tables["PROJECT"] {
		projects[project.get("proj_id")] = project
	}
	var ids, names []string
	for _, task := range r.tables["TASK"] {
		id := task.get("proj_id")
		if id == "" && len(r.tables["PROJECT"]) == 1 {
			id = r.tables["PROJECT"][0].get("proj_id")
		}
		if tasks[id] == nil {
			ids, names = append(ids, id), append(names, cmp.Or(projects[id].get("proj_short_name"), id))
		}
		tasks[id] = append(tasks[id], task)
	}
	if len(ids) == 0 {
		r.file.Fault("", "the file has no activities: its TASK table is absent or empty")
		return nil
	}
	asked := text.Trim(r.file.Options.GetProject())
	var matches []int
	for i, id := range ids {
		if asked == "" || asked == id || strings.EqualFold(asked, names[i]) {
			matches = append(matches, i)
		}
	}
	if len(matches) != 1 {
		r.listProjects(asked, len(matches), ids, names, tasks)
		return nil
	}
	for i, name := range names {
		if i != matches[0] {
			r.file.Warn(source.OtherProjects, name)
		}
	}
	r.project = projects[ids[matches[0]]]
	return tasks[ids[matches[0]]]
}

func (r *reader) listProjects(asked string, matches int, ids, names []string, tasks map[string][]record) {
	const most = 100
	var list []string
	for i, id := range ids[:min(most, len(ids))] {
		list = append(list, fmt.Sprintf("%s (id %.20s, %s)", text.Quote(names[i]), id, text.Count(len(tasks[id]), "task")))
	}
	if len(ids) > most {
		list = append(list, fmt.Sprintf("and %d more", len(ids)-most))
	}
	problem := fmt.Sprintf("the file holds %d projects with tasks", len(ids))
	if matches == 0 {
		problem = "the file has no project " + text.Quote(asked) + " with tasks"
	} else if asked != "" {
		problem = "several projects are named " + text.Quote(asked)
	}
	r.file.FieldFault("options.project", "%s; choose one by name or id: %s", problem, strings.Join(list, ", "))
}

// title is the name of the project's top WBS node, where P6 keeps it.
func (r *reader) title() string {
	for _, node := range r.tables["PROJWBS"] {
		if node.get("proj_id") == r.project.get("proj_id") && node.get("proj_node_flag") == "Y" && node.get("wbs_name") != "" {
			return node.get("wbs_name")
		}
	}
	return r.project.get("proj_short_name")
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
