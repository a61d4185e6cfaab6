package generate

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Table1 names one instance of the paper's Table 1. Instances that differ only
// in their factors share a network and its figures.
type Table1 struct {
	// Activities is from 5 to 1,000. The paper uses 10, 20, 30 and 40.
	Activities int
	Seed       int64
	// DeadlineFactor (ρ5) places the deadline between the fastest schedule, at 0,
	// and the cheapest, at 1. The paper uses 0.4, 0.6 and 0.8.
	DeadlineFactor float64
	// FloorFactor (ρ6) scales the contractor's floor. The paper uses 0.8, 1 and 1.2.
	FloorFactor float64
}

// Table1Set lists the paper's 360 instances, drawn with ten seeds from firstSeed on.
func Table1Set(firstSeed int64) []Table1 {
	var set []Table1
	for _, activities := range []int{10, 20, 30, 40} {
		for draw := range int64(10) {
			for _, deadline := range []float64{0.4, 0.6, 0.8} {
				for _, floor := range []float64{0.8, 1, 1.2} {
					set = append(set, Table1{activities, firstSeed + draw, deadline, floor})
				}
			}
		}
	}
	return set
}

// Name gives the size, the seed and both factors in tenths: "n20-s3-d6-f12".
func (t Table1) Name() string {
	return fmt.Sprintf("n%d-s%d-d%.6g-f%.6g", t.Activities, t.Seed, 10*t.DeadlineFactor, 10*t.FloorFactor)
}

// Instance draws the instance, or returns a *ParameterError. Its deadline can
// always be met; its floor may be out of reach.
func (t Table1) Instance() (*pb.Instance, error) {
	if err := cmp.Or(
		checkRange("activities", t.Activities, 5, 1000),
		checkRange("deadline-factor", t.DeadlineFactor, 0, 10),
		checkRange("floor-factor", t.FloorFactor, 0, 10),
	); err != nil {
		return nil, err
	}
	d := newDice(t.Seed, t.Activities)
	events := (7*t.Activities + 5) / 10
	instance := &pb.Instance{Name: "Table 1 instance " + t.Name()}
	normalTimes, crashTimes := make([]int32, events), make([]int32, events)
	price, crashCost := 0.0, 0.0
	for i, arc := range drawArrows(d, events, t.Activities) {
		normal := &pb.Mode{Duration: int32(d.whole(1, 10)), Cost: float64(d.whole(10, 20))}
		crash := &pb.Mode{
			Duration: periods(d.between(0.8, 1) * float64(normal.Duration)),
			Cost:     math.Round(d.between(1, 1.2) * normal.Cost),
		}
		value := math.Round(d.between(1.3, 1.5) * crash.Cost)
		instance.Activities = append(instance.Activities, &pb.Activity{
			Id:          strconv.Itoa(i + 1),
			StartEvent:  strconv.Itoa(arc.tail + 1),
			EndEvent:    strconv.Itoa(arc.head + 1),
			EarnedValue: value,
			Modes:       []*pb.Mode{normal, crash},
		})
		normalTimes[arc.head] = max(normalTimes[arc.head], normalTimes[arc.tail]+normal.Duration)
		crashTimes[arc.head] = max(crashTimes[arc.head], crashTimes[arc.tail]+crash.Duration)
		price += value
		crashCost += crash.Cost
	}

	const rate = 0.01
	longest, shortest := normalTimes[events-1], crashTimes[events-1]
	deadline := shortest + periods(t.DeadlineFactor*float64(longest-shortest))
	instance.Terms = &pb.Terms{
		Payments:         int32(min(d.whole(3, 5), events)),
		PaymentRatio:     d.oneOf(0.7, 0.8, 0.9),
		DiscountRate:     rate,
		CostShareAtStart: new(0.5),
		ClientReturn:     math.Round(d.oneOf(1.6, 1.8, 2) * price),
		Deadline:         deadline,
		ContractorFloor:  new(cents(t.FloorFactor * (price - crashCost) * math.Exp(-rate*float64(deadline)))),
	}
	return instance, nil
}
