// Package plantable joins a plan to its instance and lays it out as tables, for
// the writers of files.
package plantable

import (
	"cmp"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

// Plan is a plan that fits its instance, with its money worked out afresh.
type Plan struct {
	Instance   *pb.Instance
	Result     *pb.Result
	Evaluation *pb.Evaluation
	// Times has the time of each event.
	Times map[string]int32
	// Work has one entry for each of the instance's activities, in order.
	Work []Work
}

// Work is an activity as planned.
type Work struct {
	*pb.Activity
	ModeNumber    int32
	Mode          *pb.Mode
	Start, Finish int32
}

// StartsAt is the activity's start event, in either network form.
func (w Work) StartsAt() string { return cmp.Or(w.GetStartEvent(), w.GetId()+".start") }

// EndsAt is the event at which the activity's value is earned.
func (w Work) EndsAt() string { return cmp.Or(w.GetEndEvent(), w.GetId()+".finish") }

// New gives a *solver.ValidationError for a plan that is not one for the instance.
func New(instance *pb.Instance, result *pb.Result) (*Plan, error) {
	evaluation, err := solver.Evaluate(instance, result.GetPlan())
	if err != nil {
		return nil, err
	}
	p := &Plan{Instance: instance, Result: result, Evaluation: evaluation, Times: make(map[string]int32)}
	for _, event := range result.GetPlan().GetEvents() {
		p.Times[event.GetId()] = event.GetTime()
	}
	modes := make(map[string]int32)
	for _, a := range result.GetPlan().GetActivities() {
		modes[a.GetId()] = a.GetMode()
	}
	for _, a := range instance.GetActivities() {
		w := Work{Activity: a, ModeNumber: modes[a.GetId()]}
		w.Mode, w.Start = a.GetModes()[w.ModeNumber-1], p.Times[w.StartsAt()]
		w.Finish = w.Start + w.Mode.GetDuration()
		p.Work = append(p.Work, w)
	}
	return p, nil
}

// End is the time of the last event.
func (p *Plan) End() (end int32) {
	for _, t := range p.Times {
		end = max(end, t)
	}
	return end
}
