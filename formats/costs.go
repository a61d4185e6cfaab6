package formats

import (
	"slices"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/table"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/workdays"
)

const howToSupplyCosts = `give a table of ids and costs with --costs FILE ("paysched template --from" writes one to fill in), ` +
	"a flat rate with --cost-per-day AMOUNT, or prices for the file's resources with --resource-price NAME=AMOUNT"

// supplyCosts adds the costs that the caller gives beside the file, and reports
// whether there are any.
func supplyCosts(file *source.File, project table.Project, costs *attachment) bool {
	file.CheckPrices()
	instance := project.Instance
	var listed map[*pb.Activity]bool
	costs.read(file, instance, func(grid *table.Grid) { listed = table.SetCosts(file, grid, project) })
	price, byDay := file.Prices().OfDay()
	for _, a := range instance.Activities {
		if listed[a] || contract.HasCosts(a) || !slices.ContainsFunc(a.Modes, func(m *pb.Mode) bool { return m.Duration > 0 }) {
			continue
		}
		if byDay {
			for _, mode := range a.Modes {
				mode.Cost = contract.Tidy(price * float64(mode.Duration) / workdays.PeriodsPerDay(instance.Calendar))
			}
			file.Warn(source.DailyCosts, a.Id)
		} else if costs.isGiven() {
			file.Warn(source.MissingCosts, a.Id)
		}
	}
	return byDay || costs.isGiven()
}
