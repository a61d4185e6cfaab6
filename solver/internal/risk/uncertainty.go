package risk

import (
	"fmt"
	"math"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/network"
)

const (
	// DefaultSpread and DefaultCorrelation are those of tracked construction projects.
	DefaultSpread      = 0.35
	DefaultCorrelation = 0.2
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

// ReadUncertainty reads that of an instance which network.Build has checked. It refuses
// a range that reaches past the horizon.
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
	for i, a := range instance.GetActivities() {
		for q, mode := range a.GetModes() {
			if mode == nil || mode.Longest == nil {
				continue
			}
			if mode.GetLongest() > Horizon {
				faults.Addf(fmt.Sprintf("instance.activities[%d].modes[%d].longest", i, q),
					"the longest duration of activity %s in mode %d is %d, above a simulation's limit of %d", network.Quote(a.GetId()), q+1, mode.GetLongest(), Horizon)
			}
			u.ranges[modeOf{i, q}] = durationRange{mode.GetShortest(), mode.GetLongest()}
		}
	}
	return u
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

// LateFactor is the 90th percentile of real over planned duration at a spread.
func LateFactor(spread float64) float64 { return math.Exp(spread * normalQuantile(0.9)) }
