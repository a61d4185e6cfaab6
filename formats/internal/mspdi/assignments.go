package mspdi

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
)

// addAssignments adds the costs that a task's own Cost leaves out, and puts the
// caller's prices in place of the file's. A resource with working times of its
// own decides its task's dates.
func (r *reader) addAssignments() {
	resources := make(map[string]resource)
	for _, resource := range r.doc.Resources {
		resources[strings.TrimSpace(resource.UID)] = resource
	}
	totalled := make(map[*schedule.Task]bool)
	for i, task := range r.out.Tasks {
		totalled[task] = strings.TrimSpace(r.doc.Tasks[i].Cost) != ""
	}
	used := make(map[string]bool)
	for _, a := range r.doc.Assignments {
		task, resource := r.byUID[strings.TrimSpace(a.TaskUID)], resources[strings.TrimSpace(a.ResourceUID)]
		if task == nil || task.Role == schedule.Omitted {
			continue
		}
		if r.calendars.differs(resource.CalendarUID, r.doc.CalendarUID) {
			task.Extent = schedule.ByDates
		}
		listed := r.number(task.Place, "an assignment's Cost", a.Cost) / centsPerUnit
		if rate := lenient(resource.StandardRate); strings.TrimSpace(a.Cost) == "" && !totalled[task] && rate > 0 {
			listed = rate * r.duration(task.Place, "an assignment's Work", a.Work).Hours
			r.file.Warn(source.RatedCosts, task.Label())
		}
		cost := listed
		if name := text.Trim(resource.Name); name != "" {
			if price, ok := r.file.Prices().Of(name); ok {
				cost = price * r.duration(task.Place, "an assignment's Work", a.Work).Hours
			}
			if !used[name] && resource.isLimited() {
				used[name] = true
				r.file.Warn(source.ResourceLimits, name)
			}
		}
		switch {
		case totalled[task]:
		case task.Role == schedule.Summary:
			task.FixedCost += cost
		default:
			task.Modes[0].Cost += cost
		}
		// Summaries' totals must follow, or the difference would pass for their own.
		for depth := 0; cost != listed && task != nil && depth < source.MaxDepth; task, depth = task.Parent, depth+1 {
			if totalled[task] {
				task.Modes[0].Cost = max(0, task.Modes[0].Cost+cost-listed)
			}
		}
	}
}

// isLimited reports people or plant of which there are only so many. Materials have type 0.
func (r resource) isLimited() bool {
	return cmp.Or(strings.TrimSpace(r.Type), "1") == "1" && !isTrue(r.IsCostResource) && lenient(r.MaxUnits) > 0
}

// lenient is 0 for anything but a finite number.
func lenient(value string) float64 {
	n, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
	if err != nil || math.IsNaN(n) || math.IsInf(n, 0) {
		return 0
	}
	return n
}
