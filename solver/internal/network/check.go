package network

import (
	"fmt"
	"math"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// The limits of an instance.
const (
	maxActivities     = 20_000
	maxLinks          = 200_000
	maxModes          = 32
	maxDeadline       = 100_000
	maxPayments       = 500
	maxRateByDeadline = 50
	// maxPeriods bounds a duration or lag so that no path overflows 64 bits and
	// no sum of a few overflows 32.
	maxPeriods = 100_000_000
	// maxAmount keeps sums of money finite.
	maxAmount = 1e100
)

// checkSize refuses what is too large to look at further.
func checkSize(instance *pb.Instance, faults *Violations) {
	activities := instance.GetActivities()
	switch {
	case len(activities) == 0:
		faults.Addf("activities", "the instance has no activities")
	case len(activities) > maxActivities:
		faults.Addf("activities", "%d activities are above the limit of %d", len(activities), maxActivities)
	}
	links := 0
	for _, a := range activities {
		links += len(a.GetPredecessors())
	}
	if links > maxLinks {
		faults.Addf("activities", "%d links are above the limit of %d", links, maxLinks)
	}
}

func activityField(i int, name string) string { return fmt.Sprintf("activities[%d].%s", i, name) }

// checkActivities returns the index of each id.
func checkActivities(activities []*pb.Activity, faults *Violations) map[string]int {
	byID := make(map[string]int, len(activities))
	for i, a := range activities {
		switch first, repeated := byID[a.GetId()]; {
		case a.GetId() == "":
			faults.Addf(activityField(i, "id"), "an activity needs an id")
		case repeated:
			faults.Addf(activityField(i, "id"), "id %s is repeated: activities[%d] has it too", Quote(a.GetId()), first)
		default:
			byID[a.GetId()] = i
		}
		if !isAmount(a.GetEarnedValue()) {
			faults.Addf(activityField(i, "earned_value"), "the earned value of activity %s %s", Quote(a.GetId()), amountFault(a.GetEarnedValue()))
		}
		checkModes(i, a, faults)
	}
	return byID
}

func checkModes(i int, a *pb.Activity, faults *Violations) {
	switch count := len(a.GetModes()); {
	case count == 0:
		faults.Addf(activityField(i, "modes"), "activity %s has no modes", Quote(a.GetId()))
	case count > maxModes:
		faults.Addf(activityField(i, "modes"), "activity %s has %d modes, above the limit of %d", Quote(a.GetId()), count, maxModes)
		return
	}
	for q, mode := range a.GetModes() {
		if d := mode.GetDuration(); d < 0 {
			faults.Addf(activityField(i, fmt.Sprintf("modes[%d].duration", q)),
				"the duration of activity %s in mode %d must not be negative, but is %d", Quote(a.GetId()), q+1, d)
		} else if d > maxPeriods {
			faults.Addf(activityField(i, fmt.Sprintf("modes[%d].duration", q)),
				"the duration of activity %s in mode %d is %d, above the limit of %d", Quote(a.GetId()), q+1, d, maxPeriods)
		}
		if !isAmount(mode.GetCost()) {
			faults.Addf(activityField(i, fmt.Sprintf("modes[%d].cost", q)),
				"the cost of activity %s in mode %d %s", Quote(a.GetId()), q+1, amountFault(mode.GetCost()))
		}
	}
}

func checkTerms(terms *pb.Terms, faults *Violations) {
	if terms == nil {
		faults.Addf("terms", "the instance has no terms")
		return
	}
	if k := terms.GetPayments(); k < 1 || k > maxPayments {
		faults.Addf("terms.payments", "the number of payments must be from 1 to %d, not %d", maxPayments, k)
	}
	if !isShare(terms.GetPaymentRatio()) {
		faults.Addf("terms.payment_ratio", "the payment ratio must be from 0 to 1, not %v", terms.GetPaymentRatio())
	}
	if !isShare(terms.GetCostShareAtStart()) {
		faults.Addf("terms.cost_share_at_start", "the cost share at start must be from 0 to 1, not %v", terms.GetCostShareAtStart())
	}
	if !isAmount(terms.GetClientReturn()) {
		faults.Addf("terms.client_return", "the client's return %s", amountFault(terms.GetClientReturn()))
	}
	if floor := terms.GetContractorFloor(); math.IsNaN(floor) || math.IsInf(floor, 0) {
		faults.Addf("terms.contractor_floor", "the contractor's floor must be a finite number, not %v", floor)
	}
	deadline, rate := terms.GetDeadline(), terms.GetDiscountRate()
	if deadline < 0 || deadline > maxDeadline {
		faults.Addf("terms.deadline", "the deadline must be from 0 to %d periods, not %d", maxDeadline, deadline)
	}
	if !isAmount(rate) {
		faults.Addf("terms.discount_rate", "the discount rate %s", amountFault(rate))
	} else if product := rate * float64(deadline); product > maxRateByDeadline {
		faults.Addf("terms.discount_rate", "rate × deadline is %.6g, above the limit of %d; the rate is per period, not per year", product, maxRateByDeadline)
	}
}
