package network

import (
	"math"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Date is an activity's own window for one of its events.
type Date struct {
	Activity, Event  int32
	Earliest, Latest int32
}

const noLatest = math.MaxInt32

func (d Date) hasLatest() bool { return d.Latest != noLatest }

func checkDates(i int, a *pb.Activity, faults *Violations) {
	for _, date := range []struct {
		field, name string
		value       int32
	}{
		{"earliest_start", "earliest start", a.GetEarliestStart()},
		{"latest_start", "latest start", a.GetLatestStart()},
		{"earliest_finish", "earliest finish", a.GetEarliestFinish()},
		{"latest_finish", "latest finish", a.GetLatestFinish()},
	} {
		if date.value < 0 || date.value > maxPeriods {
			faults.Addf(activityField(i, date.field), "the %s of activity %s must be from 0 to %d, not %d", date.name, Quote(a.GetId()), maxPeriods, date.value)
		}
	}
}

func (n *Network) copyDates(activities []*pb.Activity) {
	for i, a := range activities {
		for _, d := range [...]Date{
			{int32(i), n.Activities[i].Tail, a.GetEarliestStart(), orElse(a.LatestStart, noLatest)},
			{int32(i), n.Activities[i].Head, a.GetEarliestFinish(), orElse(a.LatestFinish, noLatest)},
		} {
			if d.Event == Start && d.Earliest > 0 {
				d.Latest = 0 // where the start event always is
			}
			if d.Earliest > 0 || d.hasLatest() {
				n.Dates = append(n.Dates, d)
			}
		}
	}
}

// earliestDates returns the time that each event's own dates keep it from.
func (n *Network) earliestDates() []int64 {
	times := make([]int64, len(n.Events))
	for _, d := range n.Dates {
		times[d.Event] = max(times[d.Event], int64(d.Earliest))
	}
	return times
}

// earliestTimes puts everything as early as modes, links and earliest dates allow.
func (n *Network) earliestTimes(modes []uint8) []int64 {
	times, links := n.earliestDates(), n.Links
	follow := func(head int32) {
		for ; len(links) > 0 && links[0].Head <= head; links = links[1:] {
			times[links[0].Head] = max(times[links[0].Head], times[links[0].Tail]+int64(links[0].Lag))
		}
	}
	for _, i := range n.ByHead {
		a := &n.Activities[i]
		duration := int64(a.Modes[modes[i]].Duration)
		follow(a.Head)
		times[a.Head] = max(times[a.Head], times[a.Tail]+duration)
		if n.Rigid {
			times[a.Tail] = times[a.Head] - duration
		}
	}
	follow(n.End())
	return times
}

// Earliest returns the earliest schedule in the modes of a feasible one.
func (n *Network) Earliest(s Schedule) Schedule {
	early := Schedule{Modes: s.Modes, Times: make([]int32, len(s.Times))}
	for event, t := range n.earliestTimes(s.Modes) {
		early.Times[event] = int32(t)
	}
	return early
}
