package contract

import (
	"math"
	"strconv"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/workdays"
)

// Summarize counts and totals an instance, whether or not it is valid.
func Summarize(instance *pb.Instance) *pb.ImportSummary {
	planned := baseline(instance)
	summary := &pb.ImportSummary{
		Activities:    int32(len(instance.GetActivities())),
		CriticalPath:  int32(min(planned.CriticalPath, math.MaxInt32)),
		TotalCost:     totalCost(instance),
		ContractPrice: price(instance),
	}
	for _, a := range instance.GetActivities() {
		summary.Links += int32(len(a.GetPredecessors()))
	}
	// A faulty calendar has no dates, and is for the solver to report.
	dates, _ := workdays.New(instance.GetCalendar())
	summary.FinishDate = dates.FinishDate(int32(min(planned.Finish, math.MaxInt32)))
	return summary
}

func price(instance *pb.Instance) (sum float64) {
	for _, a := range instance.GetActivities() {
		sum += a.GetEarnedValue()
	}
	return Tidy(sum)
}

func totalCost(instance *pb.Instance) (sum float64) {
	for _, a := range instance.GetActivities() {
		sum += firstMode(a).GetCost()
	}
	return Tidy(sum)
}

// HasCosts reports whether any mode costs anything.
func HasCosts(activities ...*pb.Activity) bool {
	for _, a := range activities {
		for _, mode := range a.GetModes() {
			if mode.GetCost() != 0 {
				return true
			}
		}
	}
	return false
}

// Tidy drops the noise that binary arithmetic leaves in an amount, so that 100
// plus 15% is 115.
func Tidy(amount float64) float64 {
	tidied, _ := strconv.ParseFloat(strconv.FormatFloat(amount, 'e', 13, 64), 64)
	return tidied
}
