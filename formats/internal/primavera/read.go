// Package primavera reads Primavera P6's two formats, XER and P6 XML.
package primavera

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

type reader struct {
	*database
	file      *source.File
	project   record
	calendars calendars
	out       *schedule.Project
	byID      map[string]*schedule.Task
	// nodeOf and parentOf place tasks in the WBS, and packages holds its nodes by id.
	nodeOf   map[*schedule.Task]string
	parentOf map[string]string
	packages map[string]*schedule.Package
}

func read(file *source.File, db *database) *schedule.Project {
	if file.Failed() {
		return nil
	}
	r := reader{
		database: db, file: file, byID: make(map[string]*schedule.Task),
		nodeOf: make(map[*schedule.Task]string), parentOf: make(map[string]string), packages: make(map[string]*schedule.Package),
	}
	rows := r.chooseProject()
	if file.Failed() {
		return nil
	}
	r.out = &schedule.Project{Name: r.title(), Currency: db.currency}
	r.readProjectDates()
	r.readCalendars()
	r.readWBS()
	if file.Failed() {
		return nil
	}
	for _, row := range rows {
		if r.addTask(row); file.Hopeless() {
			return nil
		}
	}
	r.addLinks()
	r.addCosts()
	return r.out
}

// is reports whether a column has a value, given as XER and as P6 XML spell it.
func (r record) is(column string, spellings ...string) bool {
	return slices.ContainsFunc(spellings, func(s string) bool { return strings.EqualFold(s, r.get(column)) })
}

func (r *reader) addTask(row record) {
	task := &schedule.Task{
		ID: cmp.Or(row.get("task_code"), row.get("task_id")), Name: row.get("task_name"), Place: row.place(), Package: r.packages[row.get("wbs_id")],
		Calendar: r.calendars.get(row.get("clndr_id")), Modes: make([]schedule.Mode, 1),
		Milestone: row.is("task_type", "TT_Mile", "Start Milestone", "TT_FinMile", "Finish Milestone"),
	}
	if r.byID[row.get("task_id")] != nil {
		row.fault(r.file, "task_id", "task %s is repeated", text.Quote(row.get("task_id")))
	}
	r.byID[row.get("task_id")] = task
	r.nodeOf[task] = row.get("wbs_id")
	r.out.Tasks = append(r.out.Tasks, task)
	r.readDates(row, task)

	original, remaining := row.number(r.file, "target_drtn_hr_cnt"), row.number(r.file, "remain_drtn_hr_cnt")
	// P6 schedules by the remaining duration, even before the work begins.
	if row.get("target_drtn_hr_cnt") == "" || task.Progress == schedule.NotStarted && remaining > 0 {
		original = remaining
	}
	if row.get("remain_drtn_hr_cnt") == "" {
		remaining = original
	}
	task.Modes[0].Duration.Hours, task.Remaining.Hours = original, remaining

	if isSummary := row.is("task_type", "TT_WBS", "WBS Summary"); isSummary || row.is("task_type", "TT_LOE", "Level of Effort") {
		if task.Role = schedule.Overhead; isSummary {
			task.Covers = func(other *schedule.Task) bool { return r.isUnder(r.nodeOf[other], r.nodeOf[task]) }
		}
		r.file.Warn(source.LevelOfEffort, task.ID)
		return
	}
	if row.get("target_drtn_hr_cnt")+row.get("remain_drtn_hr_cnt") == "" && !task.Milestone {
		r.file.Warn(source.MissingDurations, task.ID)
	}
	if task.Calendar == nil && row.get("clndr_id") != "" {
		r.file.Warn(source.MissingCalendar, task.ID)
	}
}

var linkTypes = map[string]pb.LinkType{
	"":      pb.LinkType_LINK_TYPE_FINISH_TO_START,
	"PR_FS": pb.LinkType_LINK_TYPE_FINISH_TO_START, "FINISH TO START": pb.LinkType_LINK_TYPE_FINISH_TO_START,
	"PR_SS": pb.LinkType_LINK_TYPE_START_TO_START, "START TO START": pb.LinkType_LINK_TYPE_START_TO_START,
	"PR_FF": pb.LinkType_LINK_TYPE_FINISH_TO_FINISH, "FINISH TO FINISH": pb.LinkType_LINK_TYPE_FINISH_TO_FINISH,
	"PR_SF": pb.LinkType_LINK_TYPE_START_TO_FINISH, "START TO FINISH": pb.LinkType_LINK_TYPE_START_TO_FINISH,
}

func (r *reader) addLinks() {
	const rule = "sched_calendar_on_relationship_lag"
	var options record
	for _, row := range r.tables["SCHEDOPTIONS"] {
		if row.get("proj_id") == r.project.get("proj_id") {
			options = row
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
			row.fault(r.file, "pred_type", "%s is no type of link, such as PR_FS in XER or Finish to Start in XML", text.Quote(row.get("pred_type")))
		}
		link := schedule.Link{From: before, Type: linkType, Lag: schedule.Span{Hours: row.number(r.file, "lag_hr_cnt")}}
		switch {
		case options.is(rule, "rcal_Successor", "Successor Activity Calendar"):
		case options.is(rule, "rcal_ProjDefault", "Project Default Calendar"):
			link.Calendar = r.out.Calendar
		case options.is(rule, "rcal_24Hour", "24 Hour Calendar"):
			link.Lag = schedule.Span{ElapsedDays: link.Lag.Hours / 24}
		default:
			link.Calendar = cmp.Or(before.Calendar, r.out.Calendar)
		}
		after.Links = append(after.Links, link)
	}
}
