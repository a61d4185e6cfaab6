// Package mspdi reads and writes Microsoft Project XML.
package mspdi

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/paysched/paysched/formats/internal/idcell"
	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
)

type reader struct {
	file  *source.File
	doc   *document
	out   *schedule.Project
	byUID map[string]*schedule.Task
	// idField is the custom field that holds activity ids, if there is one.
	idField   string
	calendars calendars
}

// Read returns the file's project, or nil if the file has faults.
func Read(file *source.File, content string) *schedule.Project {
	doc, lines := decode(file, content)
	if file.Failed() {
		return nil
	}
	r := reader{file: file, doc: doc, byUID: make(map[string]*schedule.Task), out: &schedule.Project{
		Name:            cmp.Or(text.Trim(doc.Title), strings.TrimSuffix(text.Trim(doc.Name), ".xml")),
		AlwaysScheduled: true,
		Currency:        cmp.Or(text.Trim(doc.CurrencyCode), text.Trim(doc.CurrencySymbol)),
	}}
	for _, field := range doc.ExtendedAttributes {
		if field.Alias == activityIDAlias {
			r.idField = field.FieldID
		}
	}
	r.readCalendars()
	r.out.Start, r.out.Finish, r.out.DataDate = r.moment(doc.StartDate), r.end(doc.FinishDate), r.end(doc.StatusDate)
	var outline schedule.Outline
	for i := range doc.Tasks {
		r.addTask(&doc.Tasks[i], source.Place(lines[i]), &outline)
	}
	for i, task := range r.out.Tasks {
		r.addLinks(&doc.Tasks[i], task)
		if task.Role == schedule.Work && strings.TrimSpace(doc.Tasks[i].Cost) == "" {
			task.Modes[0].Cost = task.FixedCost
		}
		if task.Role == schedule.Omitted {
			file.Warn(source.InactiveTasks, task.ID)
		} else {
			r.readDates(&doc.Tasks[i], task)
		}
	}
	r.addAssignments()
	r.addRanges()
	return r.out
}

func (r *reader) addTask(t *task, place string, outline *schedule.Outline) {
	uid := strings.TrimSpace(t.UID)
	out := &schedule.Task{ID: r.id(t), Name: text.Trim(t.Name), Place: place, Milestone: isTrue(t.Milestone), Modes: make([]schedule.Mode, 1)}
	out.Code = cmp.Or(r.exportedID(t), text.Trim(t.WBS), text.Trim(t.OutlineNumber))
	r.out.Tasks = append(r.out.Tasks, out)
	if isTrue(t.IsNull) {
		out.Role = schedule.Omitted
		return
	}
	if uid != "" && r.byUID[uid] != nil {
		r.file.Fault(place, "UID %s is repeated: the task at %s has it too", text.Quote(uid), r.byUID[uid].Place)
	}
	r.byUID[uid] = out

	level := int(r.number(place, "OutlineLevel", t.OutlineLevel))
	if strings.TrimSpace(t.OutlineLevel) == "" && uid != "0" {
		level = 1 + strings.Count(t.OutlineNumber, ".")
	}
	isProject := uid == "0" && level == 0 && !isFalse(t.Summary)
	if isProject {
		level = -1 // above the rest, even where they have level 0 too
	}
	out.Parent = outline.Parent(out, level)
	switch {
	case isFalse(t.Active) || isTrue(t.ExternalTask):
		out.Role = schedule.Omitted
	case isProject:
		out.Role = schedule.Summary
	case out.Parent != nil && out.Parent.Role == schedule.Work:
		out.Parent.Role = schedule.Summary // whatever its Summary element says
	}

	mode := &out.Modes[0]
	mode.Duration = inFormat(r.duration(place, "Duration", t.Duration), t.DurationFormat)
	mode.Cost = r.number(place, "Cost", t.Cost) / centsPerUnit
	if strings.TrimSpace(t.Cost) == "" {
		out.FixedCost = r.number(place, "FixedCost", t.FixedCost) / centsPerUnit
	} else {
		out.FixedCost = min(0, lenient(t.FixedCost)/centsPerUnit) // Anything more shows in the total.
	}
}

// id is the row number that the planner sees.
func (r *reader) id(t *task) string {
	return cmp.Or(r.exportedID(t), strings.TrimSpace(t.ID), strings.TrimSpace(t.UID), strconv.Itoa(len(r.out.Tasks)+1))
}

// exportedID is the id that an export of ours gave an activity or a package, or empty.
func (r *reader) exportedID(t *task) string {
	for _, field := range t.ExtendedAttribute {
		if r.idField != "" && field.FieldID == r.idField {
			return idcell.Unescape(field.Value)
		}
	}
	return ""
}

func (r *reader) addLinks(t *task, out *schedule.Task) {
	for _, l := range t.PredecessorLink {
		from := r.byUID[strings.TrimSpace(l.PredecessorUID)]
		if from == nil || isTrue(l.CrossProject) {
			r.file.Warn(source.ExternalLinks, out.ID)
			continue
		}
		number, err := strconv.Atoi(cmp.Or(strings.TrimSpace(l.Type), "1"))
		if err != nil || number < 0 || number >= len(linkTypes) {
			r.file.Fault(out.Place, "a link's Type is %s, not 0 (FF), 1 (FS), 2 (SF) or 3 (SS)", text.Quote(l.Type))
			continue
		}
		amount := r.number(out.Place, "LinkLag", l.LinkLag)
		lag := inFormat(schedule.Span{Hours: amount / lagUnitsPerHour}, l.LagFormat)
		if _, percent := timeFormat(l.LagFormat); percent {
			lag = schedule.Span{Percent: amount}
		}
		out.Links = append(out.Links, schedule.Link{From: from, Type: linkTypes[number], Lag: lag})
	}
}
