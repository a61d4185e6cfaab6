package risk

import (
	"slices"

	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/solver/internal/lanes"
	"github.com/paysched/paysched/solver/internal/network"
)

// Targets holds, by event, the time before which the contractor does not let it occur.
// 0 is no target, and nil is none at all.
type Targets []int32

// Game is one contract, with the contractor's modes fixed. It is safe for concurrent use.
type Game struct {
	net      *network.Network
	set      network.Set
	response network.Schedule
	dice     *dice
	// work holds the activities in the order of their end events.
	work []work
	// last holds the links into the end event.
	last []network.Link
	// earliest is each event's own earliest date.
	earliest []int32

	gates []gate
	// payers are the events that pay for earned value. There are none on another basis.
	payers network.Set
	// discounted holds the sums whose worth follows from their own activity's times.
	discounted []lanes.Posting
	tariff     *tariffs
}

// work is an activity in its mode.
type work struct {
	activity   int
	tail, head int32
	// links lead into its events, those into its tail first.
	links []network.Link
	law   law
	mode  network.Mode
	value float64
}

// gate is a fixed sum that falls due when its events have occurred.
type gate struct {
	network.Gate
	// chained says that it also waits for the gate before it.
	chained bool
}

// NewGame takes the modes of a feasible response. On deliverables, net must be the
// network with the chosen stages as its milestones.
func NewGame(net *network.Network, set network.Set, response network.Schedule, u Uncertainty) *Game {
	g := &Game{net: net, set: set, response: response, dice: newDice(u)}
	g.addWork(u)
	g.earliest = make([]int32, len(net.Events))
	for _, d := range net.Dates {
		g.earliest[d.Event] = max(g.earliest[d.Event], d.Earliest)
	}

	rest := net.Price - net.Advance() - net.LateRetention()
	for k, given := range net.Gates(set, nil) {
		g.gates = append(g.gates, gate{Gate: given, chained: k > 0 && net.Basis.Trigger == basis.AtCut})
		rest -= given.Amount
	}
	if !net.Basis.Fixed() {
		g.payers = set
		rest -= net.ProgressRatio() * net.Price
	}
	g.tariff = &tariffs{net: net, rest: max(0, rest)}
	g.discounted = g.postings(g.addValuations)
	return g
}

func (g *Game) measuresWork() bool { return g.net.Basis.Amount == basis.ByMeasuredWork }

func (g *Game) addWork(u Uncertainty) {
	links := slices.Clone(g.net.Links)
	for k := range links { // a longer lag acts no differently, and would overflow a fine time
		links[k].Lag = min(max(links[k].Lag, -Horizon), Horizon)
	}
	g.work = make([]work, 0, len(g.net.Activities))
	for _, i := range g.net.ByHead {
		a, q := &g.net.Activities[i], g.response.Modes[i]
		count := 0
		for count < len(links) && links[count].Head <= a.Head {
			count++
		}
		g.work = append(g.work, work{
			activity: int(i), tail: a.Tail, head: a.Head, links: links[:count], mode: a.Modes[q], value: a.Value,
			law: u.newLaw(modeOf{int(i), int(q)}, a.Modes[q].Duration),
		})
		links = links[count:]
	}
	g.last = links
}

// WithDurations returns the game in which every draw has the given durations, by
// activity. They are from 0 to Horizon, and one that is left out is as planned.
func (g *Game) WithDurations(durations map[int]int32) *Game {
	replay := *g
	replay.work = slices.Clone(g.work)
	for k := range replay.work {
		w := &replay.work[k]
		w.law = law{planned: w.mode.Duration, fixed: true}
		if duration, given := durations[w.activity]; given {
			w.law.planned = duration
		}
	}
	return &replay
}

// Certain reports whether all draws are the same.
func (g *Game) Certain() bool {
	return !slices.ContainsFunc(g.work, func(w work) bool { return !w.law.fixed })
}

// floors returns the time that each event's target and earliest date keep it from.
func (g *Game) floors(targets Targets) []int32 {
	floors := slices.Clone(g.earliest)
	for event := network.Start + 1; event < len(targets); event++ {
		floors[event] = max(floors[event], min(targets[event], Horizon))
	}
	return floors
}
