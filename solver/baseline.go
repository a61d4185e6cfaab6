package solver

import (
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/network"
)

// PlannedTimes is a project's baseline: every activity is in its first mode, and as early
// as links and earliest dates allow.
type PlannedTimes struct {
	// Events has the time of each event, by its id.
	Events map[string]int64
	// Finish is the time of the end event, and CriticalPath the same in the shortest modes.
	Finish, CriticalPath int64
}

// Baseline schedules an instance's activities, or returns a *ValidationError. It does not
// read the terms, so the instance needs none.
func Baseline(instance *pb.Instance) (PlannedTimes, error) {
	var faults network.Violations
	p := newProject(withTerms(instance, &pb.Terms{Payments: 1}), &faults)
	if p.net == nil {
		return PlannedTimes{}, errorOf(&faults)
	}
	times := PlannedTimes{
		Events:       make(map[string]int64, len(p.net.Events)),
		Finish:       p.net.Baseline[p.net.End()],
		CriticalPath: p.net.CriticalPath(),
	}
	for event, id := range p.net.Events {
		times.Events[id] = p.net.Baseline[event]
	}
	return times, nil
}
