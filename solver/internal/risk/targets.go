package risk

import (
	"cmp"
	"slices"

	"github.com/paysched/paysched/solver/internal/lanes"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/parallel"
)

const (
	// A step of an ascent takes lanes.Width fresh draws. An ascent usually has mostSteps, but
	// on a large project as many as move usualMoves targets in all, and at least fewestSteps.
	mostSteps, fewestSteps = 500, 150
	usualMoves             = 750_000
	// warmShare is how much of that an ascent from a good guess gets.
	warmShare = 0.6
)

// Search says how to choose targets.
type Search struct {
	// Sample decides between the starts and the ascents' results: some 1,000 draws will
	// do. The ascents take other draws, which follow from its seed.
	Sample Sample
	// Start, if not nil, is a good guess, such as the targets of a similar contract.
	Start Targets
	// Steps is the length of the longest ascents. 0 means the usual number.
	Steps int
	// Threads changes only the speed.
	Threads int
}

// ChooseTargets looks for the targets with the highest mean NPV for the contractor. They
// keep the deadline and the latest dates under the planned durations. Unless it is
// stopped, they are no worse on the sample than the response's times, no targets, or the start.
func (g *Game) ChooseTargets(search Search, stopped func() bool) Targets {
	planned := g.ResponseTargets()
	if g.Certain() {
		return planned
	}
	latest := g.latestTargets()
	candidates := []Targets{make(Targets, len(planned)), planned}
	starts, steps := candidates, min(max(usualMoves/len(g.work), fewestSteps), mostSteps)
	if search.Start != nil {
		warm := make(Targets, len(latest))
		for event, target := range search.Start {
			warm[event] = min(max(target, 0), latest[event])
		}
		candidates = append(candidates, warm)
		starts, steps = []Targets{warm}, int(warmShare*float64(steps))
	}
	steps = cmp.Or(search.Steps, steps)

	var ascents []ascent
	seed := hash(search.Sample.Seed)
	for k, start := range starts {
		ascents = append(ascents, ascent{roaming, start, steps, seed + uint64(k)})
	}
	climbAll := func(ascents []ascent) []Targets {
		return parallel.Map(search.Threads, len(ascents), func(k int) Targets { return g.climb(ascents[k], latest, stopped) })
	}
	best := g.best(slices.Concat(candidates, climbAll(ascents)), search, stopped)

	half := (steps + 1) / 2
	ascents = []ascent{{settling, best, half, seed - 1}}
	if g.net.Basis.Valued() {
		ascents = []ascent{{settling, g.onTeeth(best, seed), half, seed - 1}, {settling, planned, half, seed - 2}}
	}
	return g.best(append([]Targets{best}, climbAll(ascents)...), search, stopped)
}

// best returns the first of the best candidates, judged on the draws that all have had.
func (g *Game) best(candidates []Targets, search Search, stopped func() bool) Targets {
	npvs := make([][]float64, len(candidates))
	draws := search.Sample.Draws
	for k, targets := range candidates {
		npvs[k] = g.Value(targets, search.Sample, search.Threads, stopped).Contractor
		draws = min(draws, len(npvs[k]))
	}
	best := 0
	for k := range candidates {
		if Mean(npvs[k][:draws]) > Mean(npvs[best][:draws]) {
			best = k
		}
	}
	return candidates[best]
}

// ResponseTargets returns the targets that give the response under the planned durations.
func (g *Game) ResponseTargets() Targets {
	targets := Targets(slices.Clone(g.response.Times))
	if !g.net.Rigid {
		return targets
	}
	end := g.net.End()
	for _, w := range g.work {
		if targets[w.head] == targets[end] { // otherwise the response waits, and the end needs its target
			targets[end] = 0
		}
		targets[w.head] = 0
	}
	return targets
}

// latestTargets returns the latest that keep the deadline and the latest dates under the
// planned durations. It is 0 for an event that takes no target.
func (g *Game) latestTargets() Targets {
	latest := slices.Repeat(Targets{g.net.Deadline}, len(g.net.Events))
	for _, d := range g.net.Dates {
		latest[d.Event] = min(latest[d.Event], d.Latest)
	}
	pull := func(links []network.Link) {
		for _, l := range links {
			latest[l.Tail] = min(latest[l.Tail], latest[l.Head]-l.Lag)
		}
	}
	pull(g.last)
	for _, w := range slices.Backward(g.work) {
		latest[w.tail] = min(latest[w.tail], latest[w.head]-w.mode.Duration)
		if g.net.Rigid {
			latest[w.head] = latest[w.tail] + w.mode.Duration
			pull(w.links)
			latest[w.head] = 0
		}
	}
	latest[network.Start] = 0
	if g.net.Rigid {
		latest[g.net.End()] = 0
	}
	return latest
}

// onTeeth moves each target up to the next time that lies as far before a valuation as the
// response's does. The response, unlike a trend, has each activity at its best place in the month.
func (g *Game) onTeeth(targets Targets, seed uint64) Targets {
	b := g.newBlock(0)
	b.throw.cast(seed, 0, true)
	b.schedule(g.floors(targets))
	moved := make(Targets, len(targets))
	for event, planned := range g.response.Times {
		lead := dueAt(g.net, planned) - planned
		soonest := lanes.Least(&b.times[event])
		moved[event] = min(dueAt(g.net, soonest+lead)-lead, max(planned, soonest))
	}
	return moved
}
