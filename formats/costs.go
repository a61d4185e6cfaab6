package formats

import (
	"slices"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/csvfile"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/table"
	"github.com/paysched/paysched/formats/internal/workbook"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/workdays"
)

const howToSupplyCosts = `give a table of ids and costs with --costs FILE ("paysched template --from" writes one to fill in), ` +
	"a flat rate with --cost-per-day AMOUNT, or prices for the file's resources with --resource-price NAME=AMOUNT"

// supplyCosts adds the costs that the caller gives beside the file, and reports
// whether there are any. left has the share that is planned of work that has begun.
func supplyCosts(file *source.File, instance *pb.Instance, left map[string]float64) bool {
	file.CheckPrices()
	content := file.Options.GetCostTable()
	var listed map[*pb.Activity]bool
	if len(content) > 0 {
		listed = readCostTable(file, content, instance, left)
	}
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
		} else if len(content) > 0 {
			file.Warn(source.MissingCosts, a.Id)
		}
	}
	return byDay || len(content) > 0
}

func readCostTable(file *source.File, content []byte, instance *pb.Instance, left map[string]float64) (listed map[*pb.Activity]bool) {
	options := &pb.ImportOptions{DecimalSeparator: file.Options.GetDecimalSeparator(), HoursPerDay: workdays.HoursPerDay(instance.Calendar)}
	use := func(grid *table.Grid) { listed = table.SetCosts(file, grid, instance, left) }
	file.Attachment("options.cost_table", "the cost table", options, func() {
		if !checkContent(file, content) {
			return
		}
		if workbook.Recognize(content) {
			if grid := workbook.Read(file, content, table.Schedule); grid != nil {
				use(grid)
			}
		} else if plain := decode(file, content); !file.Failed() {
			if grid := csvfile.Read(file, plain); grid != nil {
				use(grid)
			}
		}
	})
	return listed
}
