package reference

import (
	"errors"
	"fmt"
	"math"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Check returns the first rule that a plan breaks, or nil. The plan must report
// its own payments and NPVs, and meet the floor. Instances of any size will do.
func Check(instance *pb.Instance, plan *pb.Plan) error {
	if err := CheckResponse(instance, plan); err != nil {
		return err
	}
	if p := newProject(instance); !p.meetsFloor(plan.GetContractorNpv(), p.roundoff()) {
		return fmt.Errorf("the contractor's NPV of %v is below its floor of %v", plan.GetContractorNpv(), p.terms.GetContractorFloor())
	}
	return nil
}

// CheckResponse is Check without the floor.
func CheckResponse(instance *pb.Instance, plan *pb.Plan) error {
	p := newProject(instance)
	times, err := p.readTimes(plan)
	if err != nil {
		return err
	}
	modes, err := p.readModes(plan, times)
	if err != nil {
		return err
	}
	if times[p.start] != 0 || times[p.end] > int(p.terms.GetDeadline()) {
		return fmt.Errorf("the project runs from %d to %d, not from 0 to the deadline at the latest", times[p.start], times[p.end])
	}
	for _, g := range p.gaps(modes) {
		if times[g.head]-times[g.tail] < g.periods {
			return fmt.Errorf("event %s is less than %d periods after %s", p.events[g.head], g.periods, p.events[g.tail])
		}
	}
	events, err := p.readPayments(plan, times)
	if err != nil {
		return err
	}
	received := p.presentPayments(events, times)
	return errors.Join(
		p.checkAmount("the client's NPV", plan.GetClientNpv(), p.presentReturn(times)-received),
		p.checkAmount("the contractor's NPV", plan.GetContractorNpv(), received-p.presentCost(modes, times)),
	)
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

func (p *project) readPayments(plan *pb.Plan, times []int) ([]int, error) {
	payments, payable := plan.GetPayments(), append(p.payable(), p.end)
	if len(payments) != int(p.terms.GetPayments()) || payments[len(payments)-1].GetEvent() != p.events[p.end] {
		return nil, fmt.Errorf("the plan needs %d payments, the last at the end event", p.terms.GetPayments())
	}
	var events []int
	paid := 0.0
	for k, payment := range payments {
		event, known := p.index[payment.GetEvent()]
		if !known || !slices.Contains(payable, event) || slices.Contains(events, event) {
			return nil, fmt.Errorf("payment event %s is not payable or is repeated", payment.GetEvent())
		}
		if int(payment.GetTime()) != times[event] || (k > 0 && payment.GetTime() < payments[k-1].GetTime()) {
			return nil, fmt.Errorf("the payment at %s has the wrong time or is out of order", payment.GetEvent())
		}
		due := p.due(event, times)
		if err := p.checkAmount("the payment at "+payment.GetEvent(), payment.GetAmount(), due-paid); err != nil {
			return nil, err
		}
		events, paid = append(events, event), due
	}
	return events, nil
}

func (p *project) roundoff() float64 { return 1e-8 * max(p.price, 1) }

func (p *project) checkAmount(what string, reported, actual float64) error {
	if math.Abs(reported-actual) <= p.roundoff() {
		return nil
	}
	return fmt.Errorf("%s is %v, but is reported as %v", what, actual, reported)
}
