package solver

import (
	"errors"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/workdays"
	"github.com/paysched/paysched/solver/internal/network"
)

// Validate returns a *ValidationError that lists every fault of an instance, or
// nil. A deadline or floor that cannot be met is no fault: it is a result.
func Validate(instance *pb.Instance) error {
	var faults network.Violations
	newProject(instance, &faults)
	return errorOf(&faults)
}

// project translates between an instance's ids and dates and the plain indices
// that the algorithms use.
type project struct {
	net      *network.Network
	calendar *pb.Calendar
}

// newProject must be the first to use faults. Its result is unusable if they
// then hold anything.
func newProject(instance *pb.Instance, faults *network.Violations) project {
	if instance == nil {
		faults.Addf("instance", "an instance is required")
		return project{}
	}
	p := project{net: network.Build(instance, faults), calendar: instance.GetCalendar()}
	var fault *workdays.FieldError
	if _, err := workdays.New(p.calendar); errors.As(err, &fault) {
		faults.Addf("calendar."+fault.Field, "%s", fault.Cause)
	}
	for i := range faults.List {
		faults.List[i].Field = "instance." + faults.List[i].Field
	}
	return p
}

func (p project) dates() *workdays.Calendar {
	dates, _ := workdays.New(p.calendar) // checked by newProject
	return dates
}

func (p project) plan(plan *network.Plan) *pb.Plan {
	if plan == nil {
		return nil
	}
	net, times, dates := p.net, plan.Schedule.Times, p.dates()
	out := &pb.Plan{
		ClientNpv:      plan.Client,
		ContractorNpv:  plan.Contractor,
		ResponseProven: plan.Proven,
		Payments:       p.payments(plan.Set, times, dates),
		Events:         make([]*pb.EventTime, len(net.Events)),
		Activities:     make([]*pb.ScheduledActivity, len(net.Activities)),
	}
	if plan.Bounded {
		out.ContractorBound = new(max(plan.Bound, plan.Contractor))
	}
	for event, id := range net.Events {
		out.Events[event] = &pb.EventTime{Id: id, Time: times[event]}
	}
	for i, a := range net.Activities {
		mode := plan.Schedule.Modes[i]
		start := times[a.Tail]
		finish := start + a.Modes[mode].Duration
		scheduled := &pb.ScheduledActivity{Id: a.ID, Mode: int32(mode) + 1, Start: start, Finish: finish, FinishDate: dates.FinishDate(finish)}
		if scheduled.StartDate = scheduled.FinishDate; finish > start {
			scheduled.StartDate = dates.StartDate(start)
		}
		out.Activities[i] = scheduled
	}
	return out
}

func (p project) payments(set network.Set, times []int32, dates *workdays.Calendar) []*pb.Payment {
	var out []*pb.Payment
	for _, payment := range p.net.PaymentsFor(set, times) {
		out = append(out, &pb.Payment{Event: p.net.Events[payment.Event], Time: payment.Time, Amount: payment.Amount, Date: dates.FinishDate(payment.Time)})
	}
	return out
}
