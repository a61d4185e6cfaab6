package risk

import (
	"fmt"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/network"
)

const (
	// DefaultSpread and DefaultCorrelation are those of tracked construction projects.
	DefaultSpread      = 0.35
	DefaultCorrelation = 0.2
	maxSpread          = 2
	// Horizon is the latest time of any event. A draw that would run longer is cut there.
	Horizon = network.MaxRunningTime
)

// Uncertainty says how durations are drawn.
type Uncertainty struct {
	Spread, Correlation float64
	// ranges is never changed, so copies share it.
	ranges map[modeOf]durationRange
}

type modeOf struct{ activity, mode int }

type durationRange struct{ shortest, longest int32 }

// ReadUncertainty checks and reads an instance's. Its fields start with "instance.".
func ReadUncertainty(instance *pb.Instance, faults *network.Violations) Uncertainty {
	u := Uncertainty{Spread: DefaultSpread, Correlation: DefaultCorrelation, ranges: map[modeOf]durationRange{}}
	if given := instance.GetUncertainty(); given != nil {
		if given.Spread != nil {
			u.Spread = given.GetSpread()
		}
		if given.Correlation != nil {
			u.Correlation = given.GetCorrelation()
		}
	}
	if !within(u.Spread, maxSpread) {
		faults.Addf("instance.uncertainty.spread", "the spread must be from 0 to %d, not %v", maxSpread, u.Spread)
	}
	if !within(u.Correlation, 1) {
		faults.Addf("instance.uncertainty.correlation", "the correlation must be from 0 to 1, not %v", u.Correlation)
	}
	for i, a := range instance.GetActivities() {
		for q, mode := range a.GetModes() {
			if mode == nil || (mode.Shortest == nil && mode.Longest == nil) {
				continue
			}
			if field, fault := rangeFault(mode); fault != "" {
				faults.Addf(fmt.Sprintf("instance.activities[%d].modes[%d].%s", i, q, field),
					"the %s duration of activity %s in mode %d %s", field, network.Quote(a.GetId()), q+1, fault)
			}
			u.ranges[modeOf{i, q}] = durationRange{mode.GetShortest(), mode.GetLongest()}
		}
	}
	return u
}

// within is false for NaN.
func within(x, most float64) bool { return x >= 0 && x <= most }

func rangeFault(mode *pb.Mode) (field, fault string) {
	const missing = "is missing: give both ends of a range, or neither"
	switch shortest, longest := mode.GetShortest(), mode.GetLongest(); {
	case mode.Shortest == nil:
		return "shortest", missing
	case mode.Longest == nil:
		return "longest", missing
	case shortest < 0 || shortest > mode.Duration:
		return "shortest", fmt.Sprintf("must be from 0 to the planned %d, not %d", mode.Duration, shortest)
	case longest < mode.Duration || longest > Horizon:
		return "longest", fmt.Sprintf("must be from the planned %d to %d, not %d", mode.Duration, Horizon, longest)
	}
	return "", ""
}

// AtSpread returns a copy with another spread. Ranges stay as they are.
func (u Uncertainty) AtSpread(spread float64) Uncertainty {
	u.Spread = spread
	return u
}

// Ranged counts the activities that have a range of their own in the given modes.
func (u Uncertainty) Ranged(modes []uint8) (count int) {
	for key := range u.ranges {
		if int(modes[key.activity]) == key.mode {
			count++
		}
	}
	return count
}
