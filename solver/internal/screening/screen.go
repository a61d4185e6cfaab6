// Package screening estimates what a list of stages is worth to the client before the tender,
// when the contractor will price it into its bid and durations are uncertain.
//
// Pricing a contract properly takes a search for the contractor's targets, which is far too
// slow inside an annealing. A [Screen] stands in for it with a rule of thumb: the contractor
// starts each activity as late as it can while, in five draws of six, that delays neither a
// stage nor the finish. The screen only picks the lists that are then priced properly.
package screening

import (
	"math"
	"slices"

	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/staging"
)

// Draws is the size of a screen's sample. The fifth earliest of so many times is one in six.
const Draws = 30

// Screen serves one goroutine.
type Screen struct {
	net *network.Network
	// par is the mean NPV that the contractor must have.
	par       float64
	durations []lanes
	costs     []float64
	// opening has each event's earliest date, and earliest its time without targets.
	opening, earliest []lanes

	times, latest []lanes
	events        [][]int32
}

// NewScreen takes the activities' modes and their durations, by activity and then by draw.
func NewScreen(net *network.Network, modes []uint8, durations [][]int32, par float64) *Screen {
	s := &Screen{
		net: net, par: par, durations: make([]lanes, len(durations)),
		opening: make([]lanes, len(net.Events)), times: make([]lanes, len(net.Events)), latest: make([]lanes, len(net.Events)),
	}
	for i, drawn := range durations {
		copy(s.durations[i][:], drawn)
		s.costs = append(s.costs, net.Activities[i].Modes[modes[i]].Cost)
	}
	for _, date := range net.Dates {
		s.opening[date.Event].notBefore(date.Earliest)
	}
	copy(s.times, s.opening)
	s.schedule()
	s.earliest = slices.Clone(s.times)
	return s
}

// Effort is what one score takes, in the annealer's unit.
func (s *Screen) Effort() float64 {
	return float64(Draws * (6*len(s.net.Activities) + len(s.net.Links)))
}

// Score is the client's mean NPV at the break-even price. It is a staging.Objective.
func (s *Screen) Score(layout *staging.Layout, _ network.Worth) float64 {
	s.events = slices.Grow(s.events[:0], len(layout.Payments))[:len(layout.Payments)]
	for k := range s.events {
		s.events[k] = layout.Events(k, s.events[k][:0])
	}
	s.findLatest()
	copy(s.times, s.opening)
	for i := range s.net.Activities {
		start := s.net.Activities[i].Tail
		s.times[start].notBefore(s.latest[start].fifthEarliest())
	}
	s.times[network.Start] = lanes{}
	s.schedule()
	return s.value(layout.Payments)
}

// schedule moves every event on as far as links and durations demand.
func (s *Screen) schedule() {
	net, times, links := s.net, s.times, s.net.Links
	follow := func(head int32) {
		for len(links) > 0 && links[0].Head <= head {
			times[links[0].Head].follow(&times[links[0].Tail], links[0].Lag)
			links = links[1:]
		}
	}
	for _, i := range net.ByHead {
		activity, duration := &net.Activities[i], &s.durations[i]
		follow(activity.Head)
		start, finish := &times[activity.Tail], &times[activity.Head]
		for d := range Draws {
			finish[d] = max(finish[d], start[d]+duration[d])
		}
		if net.Rigid {
			for d := range Draws {
				start[d] = finish[d] - duration[d]
			}
		}
	}
	follow(net.End())
}

// findLatest works out how late each event may be without delaying a stage or the finish.
func (s *Screen) findLatest() {
	net, latest, links := s.net, s.latest, s.net.Links
	for event := range latest {
		latest[event] = s.earliest[net.End()]
	}
	for _, events := range s.events {
		due := lastOf(s.earliest, events)
		for _, event := range events {
			latest[event].precede(&due, 0)
		}
	}
	pull := func(head int32) {
		for len(links) > 0 && links[len(links)-1].Head >= head {
			link := links[len(links)-1]
			latest[link.Tail].precede(&latest[link.Head], link.Lag)
			links = links[:len(links)-1]
		}
	}
	pull(net.End())
	for _, i := range slices.Backward(net.ByHead) {
		activity, duration := &net.Activities[i], &s.durations[i]
		start, finish := &latest[activity.Tail], &latest[activity.Head]
		for d := range Draws {
			start[d] = min(start[d], finish[d]-duration[d])
		}
		if net.Rigid {
			for d := range Draws {
				finish[d] = start[d] + duration[d]
			}
			pull(activity.Tail)
		}
	}
}

// value takes each sum at its mean time, which is near enough to rank lists by.
//
// At the break-even price the contractor receives, in its own present value, its costs and
// par. The client pays that times the ratio of the payments' two present values.
func (s *Screen) value(stages []network.Payment) float64 {
	net := s.net
	discount := func(party *network.Party, time float64) float64 { return math.Exp(-party.Rate * time) }
	paid, received := net.Advance(), net.Advance()
	pay := func(amount, due float64) {
		paid += amount * discount(&net.Client, due+float64(net.Delay))
		received += amount * discount(&net.Contractor, due+float64(net.Delay))
	}

	rest := net.Price - net.Advance() - net.LateRetention()
	for k, stage := range stages {
		due := lastOf(s.times, s.events[k])
		pay(stage.Amount, due.mean())
		rest -= stage.Amount
	}
	finishes := &s.times[net.End()]
	for _, finish := range finishes {
		damages, bonus := net.Settlement(finish)
		rest += (bonus - damages) / Draws
	}
	finish := finishes.mean()
	pay(rest, finish)
	pay(net.LateRetention(), finish+float64(net.DefectsPeriod))

	spent := net.Overhead * finish * discount(&net.Contractor, finish/2)
	for i, cost := range s.costs {
		if cost > 0 {
			activity := &net.Activities[i]
			spent += cost * discount(&net.Contractor, (s.times[activity.Tail].mean()+s.times[activity.Head].mean())/2)
		}
	}
	if received <= 0 {
		return -net.Price
	}
	return net.Return*discount(&net.Client, finish) - (spent+s.par)*paid/received
}
