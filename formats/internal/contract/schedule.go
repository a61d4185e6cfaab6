package contract

import (
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

func firstMode(a *pb.Activity) *pb.Mode {
	if len(a.GetModes()) == 0 {
		return nil
	}
	return a.GetModes()[0]
}

func isArrow(instance *pb.Instance) bool {
	return slices.ContainsFunc(instance.GetActivities(), func(a *pb.Activity) bool { return a.GetStartEvent() != "" || a.GetEndEvent() != "" })
}

// baseline is empty for a faulty network, whose faults are reported when the instance is
// validated.
func baseline(instance *pb.Instance) solver.PlannedTimes {
	times, _ := solver.Baseline(instance)
	return times
}

// baselineTimes gives the time of every event in the baseline, and its length.
func (d deal) baselineTimes() (times map[string]int64, length int64) {
	return d.baseline().Events, d.baseline().Finish
}

// PlannedEnds gives the time at which each activity ends in the baseline.
func PlannedEnds(instance *pb.Instance) (ends []int64) {
	times, arrow := baseline(instance).Events, isArrow(instance)
	for _, a := range instance.GetActivities() {
		_, finish := eventsOfActivity(a, arrow)
		ends = append(ends, times[finish])
	}
	return ends
}

// FromStart reports whether a link leaves its predecessor's start.
func FromStart(t pb.LinkType) bool {
	return t == pb.LinkType_LINK_TYPE_START_TO_START || t == pb.LinkType_LINK_TYPE_START_TO_FINISH
}

// ToFinish reports whether a link holds its successor's finish.
func ToFinish(t pb.LinkType) bool {
	return t == pb.LinkType_LINK_TYPE_FINISH_TO_FINISH || t == pb.LinkType_LINK_TYPE_START_TO_FINISH
}
