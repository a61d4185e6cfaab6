package formats

import (
	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/source"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

const howToSupplyCosts = "give a flat rate with --cost-per-day AMOUNT, price its resources with --resource-price NAME=AMOUNT, " +
	`or fill in the workbook that "paysched template --from FILE" writes and solve that`

// supplyCosts adds the costs that the caller gives beside the file, and reports
// whether there are any.
func supplyCosts(file *source.File, instance *pb.Instance) bool {
	file.CheckPrices()
	price, byDay := file.Prices().OfDay()
	for _, a := range instance.Activities {
		if !byDay || contract.HasCosts(a) {
			continue
		}
		for _, mode := range a.Modes {
			mode.Cost = contract.Tidy(price * float64(mode.Duration) / contract.PeriodsPerDay(instance.Calendar))
		}
		if contract.HasCosts(a) {
			file.Warn(source.DailyCosts, a.Id)
		}
	}
	return byDay
}
