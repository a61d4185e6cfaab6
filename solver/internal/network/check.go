package network

import (
	"fmt"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	catalogue "github.com/paysched/paysched/internal/terms"
)

// The limits of an instance.
const (
	maxActivities   = 20_000
	maxLinks        = 200_000
	maxModes        = 32
	maxDeadline     = catalogue.MaxDeadline
	maxPayments     = catalogue.MaxPayments
	maxPackages     = 20_000
	maxPackageDepth = 32
	// maxNamedWork bounds the activities under the packages that a draft or a list of
	// stages names. It leaves room to name every package once.
	maxNamedWork      = 1_000_000
	maxValuations     = 5_000
	maxSpread         = 2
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
	if packages := len(instance.GetPackages()); packages > maxPackages {
		faults.Addf("packages", "%d packages are above the limit of %d", packages, maxPackages)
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
		checkDates(i, a, faults)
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
		checkDurationRange(i, q, a, faults)
		if !isAmount(mode.GetCost()) {
			faults.Addf(activityField(i, fmt.Sprintf("modes[%d].cost", q)),
				"the cost of activity %s in mode %d %s", Quote(a.GetId()), q+1, amountFault(mode.GetCost()))
		}
	}
}

func checkDurationRange(i, q int, a *pb.Activity, faults *Violations) {
	mode := a.GetModes()[q]
	if mode == nil || (mode.Shortest == nil && mode.Longest == nil) {
		return
	}
	fault := func(name, cause string) {
		field := activityField(i, fmt.Sprintf("modes[%d].%s", q, name))
		faults.Addf(field, "the %s duration of activity %s in mode %d %s", name, Quote(a.GetId()), q+1, cause)
	}
	const missing = "is missing; give both ends of the range, or neither"
	if mode.Shortest == nil {
		fault("shortest", missing)
	} else if *mode.Shortest < 0 || *mode.Shortest > mode.Duration {
		fault("shortest", fmt.Sprintf("must be from 0 to the planned %d, not %d", mode.Duration, *mode.Shortest))
	}
	if mode.Longest == nil {
		fault("longest", missing)
	} else if *mode.Longest < mode.Duration || *mode.Longest > maxPeriods {
		fault("longest", fmt.Sprintf("must be from the planned %d to %d, not %d", mode.Duration, maxPeriods, *mode.Longest))
	}
}

func checkUncertainty(uncertainty *pb.Uncertainty, faults *Violations) {
	if spread := uncertainty.GetSpread(); !isShare(spread / maxSpread) {
		faults.Addf("uncertainty.spread", "the spread of durations must be from 0 to %d, not %v", maxSpread, spread)
	}
	if correlation := uncertainty.GetCorrelation(); !isShare(correlation) {
		faults.Addf("uncertainty.correlation", "the correlation of durations must be from 0 to 1, not %v", correlation)
	}
}
