package network

import (
	"cmp"
	"math"
	"slices"
)

// Fastest is the outcome of the search for a short schedule.
type Fastest struct {
	// Schedule is the shortest one found, as early as its modes allow. It is
	// meaningful only if Length is within the deadline.
	Schedule Schedule
	Length   int64
	// AtLeast is a length that no schedule beats. It equals Length once the
	// search is complete.
	AtLeast int64
}

// FindFastest looks for a schedule that meets the deadline and, if there is
// none, for the shortest one.
//
// The shortest modes give it, except for a rigid activity that is held by its
// finish and holds others by its start: there a longer mode starts sooner. The
// choice among such modes is NP-hard, so it is made by branch and bound, which
// ends early when stopped returns true.
func (n *Network) FindFastest(stopped func() bool) Fastest {
	s := newFastestSearch(n, stopped)
	s.best.AtLeast = s.branch()
	return s.best
}

const undecided = -1

type fastestSearch struct {
	net     *Network
	stopped func() bool
	choice  []int8 // a mode, or undecided
	best    Fastest
}

func newFastestSearch(n *Network, stopped func() bool) *fastestSearch {
	s := &fastestSearch{net: n, stopped: stopped, choice: make([]int8, len(n.Activities))}
	s.best.Length = math.MaxInt64
	heldBy, holds := make([]bool, len(n.Events)), make([]bool, len(n.Events))
	for _, l := range n.Links {
		heldBy[l.Head], holds[l.Tail] = true, true
	}
	for i, a := range n.Activities {
		shortest := slices.MinFunc(a.Modes, func(a, b Mode) int {
			return cmp.Or(cmp.Compare(a.Duration, b.Duration), cmp.Compare(a.Cost, b.Cost))
		})
		s.choice[i] = int8(slices.Index(a.Modes, shortest))
		if heldBy[a.Head] && holds[a.Tail] && len(a.Modes) > 1 {
			s.choice[i] = undecided
		}
	}
	return s
}

// branch returns a lower bound on the length under the current choices.
func (s *fastestSearch) branch() int64 {
	tails := s.tails()
	bound := tails[Start]
	if bound >= s.best.Length {
		return bound
	}
	culprit := s.completeGreedily(tails)
	if culprit == undecided || bound >= s.best.Length || s.best.Length <= int64(s.net.Deadline) || s.stopped() {
		return bound
	}
	least := int64(math.MaxInt64)
	for mode := range s.net.Activities[culprit].Modes {
		if s.best.Length <= int64(s.net.Deadline) || s.stopped() {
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
				shortest, longest = min(shortest, int64(mode.Duration)), max(longest, int64(mode.Duration))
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
	times := make([]int64, len(n.Events))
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

	if length := times[n.End()]; length < s.best.Length {
		s.best.Length = length
		s.best.Schedule = Schedule{Times: make([]int32, len(times)), Modes: modes}
		for event, t := range times {
			s.best.Schedule.Times[event] = int32(t)
		}
	}
	return blame[n.End()]
}
