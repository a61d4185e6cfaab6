package primavera

import (
	"cmp"
	"strings"

	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
)

// addCosts sums each task's budgeted resource assignments and expenses.
func (r *reader) addCosts() {
	resources := make(map[string]record)
	for _, resource := range r.tables["RSRC"] {
		resources[resource.get("rsrc_id")] = resource
	}
	rates := make(map[string][]record)
	for _, rate := range r.tables["RSRCRATE"] {
		if id := rate.get("rsrc_id"); len(rates[id]) < mostRates {
			rates[id] = append(rates[id], rate)
		}
	}
	used := make(map[string]bool)
	for _, row := range r.tables["TASKRSRC"] {
		task, id := r.byID[row.get("task_id")], row.get("rsrc_id")
		if task == nil {
			continue
		}
		name, code := resources[id].get("rsrc_name"), resources[id].get("rsrc_short_name")
		rate := r.rateFor(task, rates[id])
		if price, ok := r.file.Prices().Of(name, code); ok {
			task.Modes[0].Cost += price * row.number(r.file, "target_qty")
		} else {
			task.Modes[0].Cost += r.budget(task, row, r.unitPrice(row, rate), "remain_cost", "act_reg_cost", "act_ot_cost")
		}
		isMaterial := resources[id].is("rsrc_type", "RT_Mat", "Material")
		if !used[id] && !isMaterial && rate.lenient("max_qty_per_hr") > 0 {
			used[id] = true
			r.file.Warn(source.ResourceLimits, cmp.Or(name, code))
		}
	}
	for _, row := range r.tables["PROJCOST"] {
		task := r.byID[row.get("task_id")]
		if row.get("task_id") == "" && row.get("proj_id") == r.project.get("proj_id") {
			task = &schedule.Task{Name: row.get("cost_name"), Place: row.place(), Role: schedule.Overhead, Modes: make([]schedule.Mode, 1)}
			r.out.Tasks = append(r.out.Tasks, task)
		}
		if task != nil {
			task.Modes[0].Cost += r.budget(task, row, row.lenient("cost_per_qty"), "remain_cost", "act_cost")
		}
	}
}

// mostRates is far more dates than a resource's price changes on.
const mostRates = 200

// rateFor is the rate in force when the task starts or, failing that, the earliest.
func (r *reader) rateFor(task *schedule.Task, rates []record) (inForce record) {
	start := cmp.Or(task.Start, r.out.Start)
	for i, rate := range rates {
		from, best := schedule.Moment(rate.get("start_date")), schedule.Moment(inForce.get("start_date"))
		if i == 0 || from.After(best) && !from.After(start) || best.After(start) && from.Before(best) {
			inForce = rate
		}
	}
	return inForce
}

// unitPrice is the assignment's own, or else whichever of the resource's five it names.
func (r *reader) unitPrice(assignment, rate record) float64 {
	column := "cost_per_qty"
	if kind := assignment.get("rate_type"); kind != "" && strings.Contains("2345", kind[len(kind)-1:]) {
		column += kind[len(kind)-1:]
	}
	return cmp.Or(assignment.lenient("cost_per_qty"), rate.lenient(column))
}

// budget is the planned cost or, where that is blank, the sum of its parts, or else the
// units at their price.
func (r *reader) budget(task *schedule.Task, row record, unitPrice float64, parts ...string) (sum float64) {
	rated := unitPrice * row.lenient("target_qty")
	if row.get("target_cost") != "" {
		sum = row.number(r.file, "target_cost")
		if sum == 0 && rated > 0 {
			r.file.Warn(source.UnpricedUnits, task.Label())
		}
		return sum
	}
	for _, column := range parts {
		sum += row.number(r.file, column)
	}
	if sum == 0 && rated > 0 {
		r.file.Warn(source.RatedCosts, task.Label())
		return rated
	}
	return sum
}
