package primavera

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
	"github.com/paysched/paysched/internal/wording"
)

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
		r.file.Fault("", "the file has no activities")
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
		list = append(list, fmt.Sprintf("%s (id %.20s, %s)", text.Quote(names[i]), id, wording.Count(len(tasks[id]), "task")))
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

// title is the project's name, which XER keeps on its top WBS node.
func (r *reader) title() string {
	for _, node := range r.tables["PROJWBS"] {
		if node.get("proj_id") == r.project.get("proj_id") && isProjectNode(node) && node.get("wbs_name") != "" {
			return node.get("wbs_name")
		}
	}
	return cmp.Or(r.project.get("proj_name"), r.project.get("proj_short_name"))
}
