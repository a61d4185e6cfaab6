package network

import (
	"cmp"
	"math"
	"slices"
)

// Fastest is the outcome of the search for a short schedule.
type Fastest struct {
	// Feasible says that Schedule keeps the deadline and the dates. It is as early
	// as its modes allow.
	Feasible bool
	Schedule Schedule
	// Infeasible says that no schedule does. Both are false after an early stop.
	Infeasible bool
	// Length is then that of the shortest schedule that keeps the dates, if known,
	// and AtFault an activity whose dates are the cause, if any.
	Length  *int64
	AtFault *Activity
}

// FindFastest looks for a schedule that keeps the deadline and the dates and, if
// there is none, for the shortest one that keeps the dates.
//
// The shortest modes give it, except for a rigid activity that is held by its
// finish and holds others by its start: there a longer mode starts sooner. The
// choice among such modes is NP-hard, so it is made by branch and bound, which
// ends early when stopped returns true.
func (n *Network) FindFastest(stopped func() bool) Fastest {
	within := n.searchWithin(int64(n.Deadline), stopped)
	switch {
	case within.met():
		return Fastest{Schedule: within.schedule, Feasible: true}
	case !within.refuted():
		return Fastest{}
	}
	fastest := Fastest{Infeasible: true, AtFault: within.lateStarter()}
	if !slices.ContainsFunc(n.Dates, Date.hasLatest) {
		if within.atLeast >= within.length {
			fastest.Length = &within.length
		}
		return fastest
	}
	const farOff = 1 << 50
	unhurried := n.searchWithin(farOff, stopped)
	if unhurried.refuted() {
		fastest.AtFault = &n.Activities[unhurried.overdue]
	}
	if !unhurried.met() {
		return fastest
	}
	missed, met := int64(n.Deadline), unhurried.finish
	for missed+1 < met {
		switch s := n.searchWithin((missed+met)/2, stopped); {
		case s.met():
			met = s.finish
		case s.refuted():
			missed = s.deadline
		default:
			return fastest
		}
	}
	fastest.Length = &met
	return fastest
}

const undecided = -1

// fastestSearch shortens a schedule's length, in which an event that is late for
// its own date counts as if the project were as late for the deadline.
type fastestSearch struct {
	net      *Network
	deadline int64
	stopped  func() bool
	choice   []int8 // a mode, or undecided

	// The best schedule so far has these, and overdue is the activity whose date
	// sets its length, if one does.
	schedule       Schedule
	length, finish int64
	overdue        int32
	// atLeast is a length that no schedule beats.
	atLeast int64
}

func (n *Network) searchWithin(deadline int64, stopped func() bool) *fastestSearch {
	s := newFastestSearch(n, deadline, stopped)
	s.atLeast = s.branch()
	return s
}

func (s *fastestSearch) met() bool { return s.length <= s.deadline }

func (s *fastestSearch) refuted() bool { return s.atLeast > s.deadline }

// lateStarter returns an activity whose earliest date alone breaks a deadline that
// the links would allow.
func (s *fastestSearch) lateStarter() (activity *Activity) {
	tails, worst := s.tails(), s.deadline
	for _, d := range s.net.Dates {
		if length := int64(d.Earliest) + tails[d.Event]; tails[Start] <= s.deadline && length > worst {
			activity, worst = &s.net.Activities[d.Activity], length
		}
	}
	return activity
}

func newFastestSearch(n *Network, deadline int64, stopped func() bool) *fastestSearch {
	s := &fastestSearch{net: n, deadline: deadline, stopped: stopped, choice: make([]int8, len(n.Activities)), length: math.MaxInt64}
	heldBy, holds := make([]bool, len(n.Events)), make([]bool, len(n.Events))
	for _, l := range n.Links {
		heldBy[l.Head], holds[l.Tail] = true, true
	}
	for _, d := range n.Dates {
		heldBy[d.Event] = heldBy[d.Event] || d.Earliest > 0
		holds[d.Event] = holds[d.Event] || d.hasLatest()
	}
	for i, a := range n.Activities {
		shortest := slices.MinFunc(a.Modes, func(a, b Mode) int {
			return cmp.Or(cmp.Compare(a.Duration, b.Duration), cmp.Compare(a.Cost, b.Cost))
		})
		s.choice[i] = int8(slices.Index(a.Modes, shortest))
		if n.Rigid && heldBy[a.Head] && holds[a.Tail] && len(a.Modes) > 1 {
			s.choice[i] = undecided
		}
	}
	return s
}

// branch returns a lower bound on the length under the current choices.
func (s *fastestSearch) branch() int64 {
	tails := s.tails()
	bound := tails[Start]
	for _, d := range s.net.Dates {
		bound = max(bound, int64(d.Earliest)+tails[d.Event])
	}
	if bound >= s.length {
		return bound
	}
	culprit := s.completeGreedily(tails)
	if culprit == undecided || bound >= s.length || s.met() || s.stopped() {
		return bound
	}
	least := int64(math.MaxInt64)
	for mode := range s.net.Activities[culprit].Modes {
		if s.met() || s.stopped() {
			least = bound
			break
		}
		s.choice[culprit] = int8(mode)
		least = min(least, s.branch())
	}
	s.choice[culprit] = undecided
	return least
}

// tails bounds from below the time from each event to the end.
func (s *fastestSearch) tails() []int64 {
	n := s.net
	tails := make([]int64, len(n.Events))
	for _, d := range n.Dates {
		if d.hasLatest() {
			tails[d.Event] = max(tails[d.Event], s.deadline-int64(d.Latest))
		}
	}
	links := n.Links
	pull := func(head int32) {
		for ; len(links) > 0 && links[len(links)-1].Head >= head; links = links[:len(links)-1] {
			l := links[len(links)-1]
			tails[l.Tail] = max(tails[l.Tail], tails[l.Head]+int64(l.Lag))
		}
	}
	pull(n.End())
	for _, i := range slices.Backward(n.ByHead) {
		a := &n.Activities[i]
		shortest, longest := int64(math.MaxInt64), int64(0)
		for q, mode := range a.Modes {
			if s.choice[i] == undecided || int(s.choice[i]) == q {
				shortest = min(shortest, int64(mode.Duration))
				longest = max(longest, int64(mode.Duration))
			}
		}
		tails[a.Tail] = max(tails[a.Tail], tails[a.Head]+shortest)
		if n.Rigid {
			tails[a.Head] = max(tails[a.Head], tails[a.Tail]-longest)
			pull(a.Tail)
		}
	}
	return tails
}

// completeGreedily decides the open modes, keeps the schedule if it is the best,
// and returns an undecided activity on its critical path. Without one, no
// schedule under the current choices is shorter.
func (s *fastestSearch) completeGreedily(tails []int64) (culprit int32) {
	n := s.net
	times := n.earliestDates()
	modes := make([]uint8, len(n.Activities))
	blame := slices.Repeat([]int32{undecided}, len(n.Events))
	push := func(from, to int32, lag int64) {
		if times[from]+lag > times[to] {
			times[to], blame[to] = times[from]+lag, blame[from]
		}
	}
	links := n.Links
	pushLinks := func(head int32) {
		for ; len(links) > 0 && links[0].Head <= head; links = links[1:] {
			push(links[0].Tail, links[0].Head, int64(links[0].Lag))
		}
	}
	for _, i := range n.ByHead {
		a := &n.Activities[i]
		pushLinks(a.Head)
		modes[i] = uint8(s.choice[i])
		if s.choice[i] == undecided {
			least := int64(math.MaxInt64)
			for q, mode := range a.Modes {
				start := max(times[a.Tail], times[a.Head]-int64(mode.Duration))
				if length := start + max(tails[a.Tail], int64(mode.Duration)+tails[a.Head]); length < least {
					least, modes[i] = length, uint8(q)
				}
			}
		}
		duration := int64(a.Modes[modes[i]].Duration)
		push(a.Tail, a.Head, duration)
		if n.Rigid {
			push(a.Head, a.Tail, -duration)
			blame[a.Tail] = max(blame[a.Tail], blame[a.Head])
			if s.choice[i] == undecided {
				blame[a.Tail] = i
			}
			blame[a.Head] = blame[a.Tail]
		}
	}
	pushLinks(n.End())

	last := n.End()
	length := times[n.End()]
	overdue := int32(0)
	for _, d := range n.Dates {
		if late := times[d.Event] + s.deadline - int64(d.Latest); d.hasLatest() && late > length {
			last = d.Event
			length = late
			overdue = d.Activity
		}
	}
	if length < s.length {
		s.length = length
		s.finish = times[n.End()]
		s.overdue = overdue
		s.schedule = Schedule{Times: make([]int32, len(times)), Modes: modes}
		for event, t := range times {
			s.schedule.Times[event] = int32(t)
		}
	}
	return blame[last]
}
