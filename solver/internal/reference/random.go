package reference

import (
	"math/rand/v2"
	"strconv"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Tiny draws an instance that Play takes a few milliseconds over: in arrow form
// for an even seed, and in precedence form for an odd one. Small whole numbers
// and extreme terms make ties and edge cases common, and some deadlines and
// floors cannot be met.
func Tiny(seed int64) *pb.Instance { return draw(seed, 1, 2_000) }

// Small is Tiny with up to two more activities and events and 25 times the
// schedules, for faults that need a deeper search to show.
func Small(seed int64) *pb.Instance { return draw(seed, 3, 50_000) }

// SmallProject is Small without a deadline or a floor, which take long to draw.
func SmallProject(seed int64) *pb.Instance { return sizedDice(seed, 3).project(seed, 3) }

func sizedDice(seed int64, size int) dice {
	return dice{rand.New(rand.NewPCG(uint64(seed), uint64(size)))}
}

func draw(seed int64, size, mostSchedules int) *pb.Instance {
	d := sizedDice(seed, size)
	instance := d.project(seed, size)
	d.setDeadline(instance, mostSchedules)
	d.setFloor(instance)
	return instance
}

func (d dice) project(seed int64, size int) *pb.Instance {
	instance := &pb.Instance{Name: "seed " + strconv.FormatInt(seed, 10), Terms: d.terms()}
	if seed%2 == 0 {
		instance.Activities = d.arrowNetwork(size + oneOf(d, 1, 2, 3, 3, 4, 4, 4))
	} else {
		instance.Activities = d.precedenceNetwork(size + oneOf(d, 0, 1, 2, 2, 3, 3, 3))
	}
	d.addFigures(instance.Activities)
	if seed%2 != 0 && len(instance.Activities) >= 3 && d.oneIn(4) {
		d.punishHaste(instance.Activities)
	}
	d.rng.Shuffle(len(instance.Activities), func(i, j int) {
		instance.Activities[i], instance.Activities[j] = instance.Activities[j], instance.Activities[i]
	})
	d.setPayments(instance)
	return instance
}

type dice struct{ rng *rand.Rand }

func (d dice) oneIn(n int) bool { return d.rng.IntN(n) == 0 }

func oneOf[T any](d dice, values ...T) T { return values[d.rng.IntN(len(values))] }

func (d dice) terms() *pb.Terms {
	return &pb.Terms{
		PaymentRatio:     oneOf(d, 0, 0.5, 0.8, 0.8, 0.9, 1, 1),
		DiscountRate:     oneOf(d, 0, 0.001, 0.01, 0.05, 0.05, 0.1, 0.2, 0.7),
		CostShareAtStart: oneOf(d, nil, nil, new(0.0), new(0.3), new(1.0)),
		ClientReturn:     oneOf[float64](d, 0, 10, 40, 60, 200),
	}
}

func (d dice) arrowNetwork(events int) []*pb.Activity {
	var activities []*pb.Activity
	left := make([]bool, events)
	add := func(tail, head int) {
		left[tail] = true
		activities = append(activities, &pb.Activity{
			Id: "a" + strconv.Itoa(len(activities)), StartEvent: "e" + strconv.Itoa(tail), EndEvent: "e" + strconv.Itoa(head),
		})
	}
	after := func(tail int) int { return tail + 1 + d.rng.IntN(events-1-tail) }
	for head := 1; head < events; head++ {
		add(d.rng.IntN(head), head)
	}
	for tail := range events - 1 {
		if !left[tail] || d.oneIn(5) {
			add(tail, after(tail))
		}
	}
	return activities
}

func (d dice) precedenceNetwork(count int) []*pb.Activity {
	activities := make([]*pb.Activity, count)
	for i := range activities {
		activities[i] = &pb.Activity{Id: string(rune('A' + i))}
		for range min(i, 1) * oneOf(d, 0, 1, 1, 1, 2, 2) {
			activities[i].Predecessors = append(activities[i].Predecessors, &pb.Link{
				Activity: activities[d.rng.IntN(i)].GetId(),
				Type:     oneOf[pb.LinkType](d, 0, 0, 1, 2, 3, 4),
				Lag:      oneOf[int32](d, -3, -1, 0, 0, 0, 0, 1, 2),
			})
		}
	}
	return activities
}

// addFigures draws modes in no order, so some are dominated or equal.
func (d dice) addFigures(activities []*pb.Activity) {
	const mostChoices = 100
	values := oneOf(d, []float64{0, 2, 4, 5, 9, 12}, []float64{3, 6, 8, 14}, []float64{0, 4, 4}, []float64{0, 0, 0, 7.25})
	costs := oneOf(d, []float64{0, 1, 2, 3, 5, 8}, []float64{2, 3, 4, 5.5}, []float64{0, 2, 2}, []float64{0, 0, 0, 1})
	choices := 1
	for _, a := range activities {
		a.EarnedValue = oneOf(d, values...)
		modes := min(oneOf(d, 1, 1, 2, 2, 3), mostChoices/choices)
		choices *= modes
		for range modes {
			a.Modes = append(a.Modes, &pb.Mode{Duration: oneOf[int32](d, 0, 1, 1, 2, 2, 3, 4), Cost: oneOf(d, costs...)})
		}
	}
}

// punishHaste holds the second activity by its finish and has it hold the third
// by its start, so that its faster mode tends to make the project longer.
func (d dice) punishHaste(activities []*pb.Activity) {
	first := activities[0]
	second := activities[1]
	third := activities[2]
	second.Predecessors = []*pb.Link{{Activity: first.GetId(), Type: pb.LinkType_LINK_TYPE_FINISH_TO_FINISH, Lag: 2}}
	third.Predecessors = []*pb.Link{{Activity: second.GetId(), Type: pb.LinkType_LINK_TYPE_START_TO_START, Lag: 2}}
	second.Modes = []*pb.Mode{{Duration: 1, Cost: oneOf[float64](d, 1, 2, 3)}, {Duration: 3, Cost: 2}}
}

func (d dice) setPayments(instance *pb.Instance) {
	p := newProject(instance)
	if d.oneIn(3) {
		for _, id := range p.events {
			if d.oneIn(2) {
				instance.Terms.PayableEvents = append(instance.Terms.PayableEvents, id)
			}
		}
	}
	instance.Terms.Payments = int32(min(oneOf(d, 1, 2, 2, 2, 2, 3, 3, 3, 4, 5), len(p.payable())+1))
}

func (d dice) setDeadline(instance *pb.Instance, mostSchedules int) {
	p := newProject(instance)
	fastest, found := Fastest(instance)
	if !found {
		fastest = 9
	}
	tooMany := func() bool {
		count := 0
		for range p.schedules() {
			count++
			if count > mostSchedules {
				return true
			}
		}
		return false
	}
	instance.Terms.Deadline = max(0, fastest+oneOf[int32](d, -1, 0, 1, 1, 2, 2, 3, 3, 4, 5, 6, 7))
	for instance.Terms.Deadline > fastest && tooMany() {
		instance.Terms.Deadline--
	}
}

// setFloor puts the floor at, just below or just above what some set gives.
func (d dice) setFloor(instance *pb.Instance) {
	if d.oneIn(2) {
		return
	}
	floor := 0.0
	if outcomes := Play(instance).Outcomes; len(outcomes) > 0 {
		floor = oneOf(d, outcomes...).Contractor + oneOf(d, -0.01, 0, 0, 0.01)
	}
	instance.Terms.ContractorFloor = &floor
}
