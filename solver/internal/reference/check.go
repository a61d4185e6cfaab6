package reference

import (
	"errors"
	"fmt"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Check returns what is wrong with a plan, or nil. The plan must report its own
// payments and figures, meet the floor and pass the rules. Instances of any size will do.
func Check(instance *pb.Instance, plan *pb.Plan) error {
	if err := CheckResponse(instance, plan); err != nil {
		return err
	}
	if misses := plan.GetRuleMisses(); len(misses) > 0 {
		return fmt.Errorf("the plan misses %v", misses)
	}
	return nil
}

// CheckResponse is Check for a plan that may miss the floor and rules, if it says so.
func CheckResponse(instance *pb.Instance, plan *pb.Plan) error {
	a, err := newProject(instance).read(plan)
	if err != nil {
		return err
	}
	return errors.Join(a.checkPayments(plan), a.checkStages(plan), a.checkFigures(plan), a.checkMisses(plan))
}

// Worth values a plan's payment events and schedule, whatever figures it reports.
func Worth(instance *pb.Instance, plan *pb.Plan) (client, contractor float64, err error) {
	a, err := newProject(instance).read(plan)
	if err != nil {
		return 0, 0, err
	}
	return a.client, a.contractor, nil
}

func (p *project) read(plan *pb.Plan) (*account, error) {
	times, err := p.readTimes(plan)
	if err != nil {
		return nil, err
	}
	modes, err := p.readModes(plan, times)
	if err != nil {
		return nil, err
	}
	if times[p.start] != 0 || times[p.end] > int(p.terms.GetDeadline()) {
		return nil, fmt.Errorf("the project runs from %d to %d, not from 0 to the deadline at the latest", times[p.start], times[p.end])
	}
	for _, g := range p.gaps(modes) {
		if times[g.head]-times[g.tail] < g.periods {
			return nil, fmt.Errorf("event %s is less than %d periods after %s", p.events[g.head], g.periods, p.events[g.tail])
		}
	}
	set, err := p.readSet(plan)
	if err != nil {
		return nil, err
	}
	a := &account{}
	a.open(p.newSchedule(modes, times), set)
	return a, nil
}

func (p *project) readTimes(plan *pb.Plan) ([]int, error) {
	if len(plan.GetEvents()) != len(p.events) {
		return nil, fmt.Errorf("the plan has %d events, not %d", len(plan.GetEvents()), len(p.events))
	}
	times, seen := make([]int, len(p.events)), make([]bool, len(p.events))
	for _, e := range plan.GetEvents() {
		event, known := p.index[e.GetId()]
		if !known || seen[event] {
			return nil, fmt.Errorf("event %s is unknown or repeated", e.GetId())
		}
		times[event], seen[event] = int(e.GetTime()), true
	}
	return times, nil
}

func (p *project) readModes(plan *pb.Plan, times []int) ([]int, error) {
	if len(plan.GetActivities()) != len(p.activities) {
		return nil, fmt.Errorf("the plan has %d activities, not %d", len(plan.GetActivities()), len(p.activities))
	}
	var modes []int
	for i, scheduled := range plan.GetActivities() {
		a, mode := p.activities[i], int(scheduled.GetMode())-1
		if scheduled.GetId() != a.GetId() || mode < 0 || mode >= len(a.GetModes()) {
			return nil, fmt.Errorf("activity %s is out of place or has no mode %d", scheduled.GetId(), mode+1)
		}
		if int(scheduled.GetStart()) != times[a.tail] || scheduled.GetFinish()-scheduled.GetStart() != a.GetModes()[mode].GetDuration() {
			return nil, fmt.Errorf("the times of activity %s do not match its start event and mode", a.GetId())
		}
		modes = append(modes, mode)
	}
	return modes, nil
}

// readSet returns the payment events in the plan's order, without the end event.
func (p *project) readSet(plan *pb.Plan) ([]int, error) {
	if p.onDeliverables() {
		return p.readStages(plan)
	}
	if !ClientChooses(p.terms) {
		return nil, nil
	}
	payments, payable := plan.GetPayments(), p.payable()
	if len(payments) != p.setSize()+1 || payments[p.setSize()].GetEvent() != p.events[p.end] {
		return nil, fmt.Errorf("the plan needs %d payments, the last at the end event", p.terms.GetPayments())
	}
	var set []int
	for _, payment := range payments[:p.setSize()] {
		event, known := p.index[payment.GetEvent()]
		if !known || !slices.Contains(payable, event) || slices.Contains(set, event) {
			return nil, fmt.Errorf("payment event %s is not payable or is repeated", payment.GetEvent())
		}
		set = append(set, event)
	}
	return set, nil
}
