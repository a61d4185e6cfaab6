package generate

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Project describes a project in precedence form. Zero means the default in
// every field but Activities and Seed.
type Project struct {
	// Activities is from 1 to 20,000.
	Activities int
	// Modes is the number for each activity, from 1 to 32. The default is 2.
	Modes int
	// Payments is from 1 to 500. The default is 12, or all a small project allows.
	Payments int
	// Periods is about how long the deadline is, up to 50,000. No activity gets
	// less than a period, so a very small value gives a longer project. The default
	// is 1,000 at 200 activities, and grows with the square root of their number.
	Periods int
	Seed    int64
}

const (
	markup        = 1.15
	returnByPrice = 1.5
	// dailyRate is about 10% a year. A project of more than 1,000 periods gets a
	// lower rate, as if its periods were shorter, or no client would want it.
	dailyRate      = 0.0004
	rateByDeadline = 0.4
)

// Instance draws the project, or returns a *ParameterError. Its deadline can
// always be met, and it has no floor.
func (p Project) Instance() (*pb.Instance, error) {
	if err := checkRange("activities", p.Activities, 1, 20_000); err != nil {
		return nil, err
	}
	p.Modes = cmp.Or(p.Modes, 2)
	p.Payments = cmp.Or(p.Payments, min(12, p.Activities+1))
	p.Periods = cmp.Or(p.Periods, int(1000*math.Sqrt(float64(p.Activities)/200)))
	if err := cmp.Or(
		checkRange("modes", p.Modes, 1, 32),
		checkRange("payments", p.Payments, 1, min(500, p.Activities+1)),
		checkRange("periods", p.Periods, 1, 50_000),
	); err != nil {
		return nil, err
	}

	// Durations are whole numbers, so the scale that fits takes a few rounds to find.
	tasks, scale := drawTasks(newDice(p.Seed, p.Activities), p.Activities), 20.0
	for range 4 {
		scale *= float64(p.Periods) / float64(p.deadline(tasks, scale))
	}
	instance := &pb.Instance{Name: fmt.Sprintf("Generated project of %d activities, seed %d", p.Activities, p.Seed)}
	price := 0.0
	for i := range tasks {
		activity := p.activity(tasks, i, scale)
		instance.Activities = append(instance.Activities, activity)
		price += activity.EarnedValue
	}
	deadline := p.deadline(tasks, scale)
	instance.Terms = &pb.Terms{
		Payments:         int32(p.Payments),
		PaymentRatio:     0.9,
		DiscountRate:     min(dailyRate, math.Round(1e6*rateByDeadline/float64(deadline))/1e6),
		CostShareAtStart: new(0.5),
		ClientReturn:     math.Round(returnByPrice * price),
		Deadline:         deadline,
	}
	return instance, nil
}

// deadline leaves a little slack when there is one mode, and otherwise calls for
// some crashing. Either way one of the schedules measured here meets it.
func (p Project) deadline(tasks []task, scale float64) int32 {
	normal := length(tasks, scale, 0)
	if p.Modes == 1 {
		return periods(1.05 * float64(normal))
	}
	crashed := min(normal, length(tasks, scale, 1))
	return crashed + periods(0.7*float64(normal-crashed))
}

func (p Project) activity(tasks []task, i int, scale float64) *pb.Activity {
	id := func(i int) string { return "A" + strconv.Itoa(i+1) }
	t := tasks[i]
	activity := &pb.Activity{Id: id(i), EarnedValue: cents(markup * t.cost)}
	for q := range p.Modes {
		haste := float64(q) / float64(max(1, p.Modes-1))
		activity.Modes = append(activity.Modes, &pb.Mode{
			Duration: t.duration(scale, haste),
			Cost:     cents(t.cost * (1 + t.premium*haste*math.Sqrt(haste))),
		})
	}
	for _, l := range t.links {
		activity.Predecessors = append(activity.Predecessors, &pb.Link{Activity: id(l.before), Type: l.kind, Lag: l.lag(scale)})
	}
	return activity
}
