package network

import (
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// buildArrow fills in the events and activity ends of an arrow network. The
// events are known by id afterwards even if the network is faulty.
func (n *Network) buildArrow(activities []*pb.Activity, faults *Violations) {
	var (
		names        []string
		predecessors [][]int32
		hasSuccessor []bool
	)
	intern := func(id string) int32 {
		event, ok := n.index[id]
		if !ok {
			event = int32(len(names))
			n.index[id] = event
			names = append(names, id)
			predecessors = append(predecessors, nil)
			hasSuccessor = append(hasSuccessor, false)
		}
		return event
	}
	complete := true
	for i, a := range activities {
		if len(a.GetPredecessors()) > 0 {
			faults.Addf(activityField(i, "predecessors"), "activity %s has predecessors, but the instance is in arrow form; use one form only", Quote(a.GetId()))
		}
		for _, end := range [][2]string{{"start_event", a.GetStartEvent()}, {"end_event", a.GetEndEvent()}} {
			if end[1] == "" {
				complete = false
				faults.Addf(activityField(i, end[0]), "activity %s needs a start and an end event, as the instance is in arrow form", Quote(a.GetId()))
			}
		}
		if a.GetStartEvent() != "" && a.GetEndEvent() != "" {
			tail, head := intern(a.GetStartEvent()), intern(a.GetEndEvent())
			predecessors[head] = append(predecessors[head], tail)
			hasSuccessor[tail] = true
		}
	}

	name := func(event int32) string { return names[event] }
	order, cycle := topologicalOrder(predecessors)
	if cycle != nil {
		faults.Addf("activities", "the events form a cycle: %s", spell(cycle, " → ", name))
	}
	var starts, ends []int32
	for event := range names {
		if len(predecessors[event]) == 0 {
			starts = append(starts, int32(event))
		}
		if !hasSuccessor[event] {
			ends = append(ends, int32(event))
		}
	}
	if complete && len(starts) > 1 {
		faults.Addf("activities", "there must be one start event, but no activity enters %s", spell(starts, ", ", name))
	}
	if complete && len(ends) > 1 {
		faults.Addf("activities", "there must be one end event, but no activity leaves %s", spell(ends, ", ", name))
	}
	if cycle != nil || len(names) == 0 {
		n.Events = names
		return
	}

	for position, event := range order {
		n.Events = append(n.Events, names[event])
		n.index[names[event]] = int32(position)
	}
	for i, a := range activities {
		n.Activities[i].Tail = n.index[a.GetStartEvent()]
		n.Activities[i].Head = n.index[a.GetEndEvent()]
	}
}
