package risk

import (
	"slices"
	"sync/atomic"

	"github.com/paysched/paysched/solver/internal/network"
)

// The usual numbers of steps of an ascent. A step takes lanes.Width fresh draws.
const (
	coldSteps = 600
	warmSteps = 300
)

// Search says how to choose targets.
type Search struct {
	// Sample decides between the starts and the ascents' results: some 1,000 draws will
	// do. The ascents take other draws, which follow from its seed.
	Sample Sample
	// Start, if not nil, is a good guess, such as the targets of a similar contract.
	Start Targets
	// Steps is the length of each ascent. 0 means the usual number.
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
	none := make(Targets, len(planned))
	candidates := []Targets{none, planned}
	starts := candidates
	steps := coldSteps
	if search.Start != nil {
		warm := slices.Clone(search.Start)
		for event := range warm {
			warm[event] = min(max(warm[event], 0), latest[event])
		}
		candidates = append(candidates, warm)
		starts = []Targets{warm}
		steps = warmSteps
	}
	if search.Steps > 0 {
		steps = search.Steps
	}

	climbed := make([]Targets, len(starts))
	var taken atomic.Int64
	inParallel(min(search.Threads, len(starts)), func() {
		for k := int(taken.Add(1) - 1); k < len(starts); k = int(taken.Add(1) - 1) {
			climbed[k] = g.climb(starts[k], latest, hash(search.Sample.Seed)+uint64(k), steps, stopped)
		}
	})
	return g.best(slices.Concat(candidates, climbed), search, stopped)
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
