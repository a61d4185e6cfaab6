package staging

import (
	"cmp"
	"slices"

	"github.com/paysched/paysched/solver/internal/network"
)

const (
	// namesPerStage is the least choice that a search is left with.
	namesPerStage = 3
	// Naming the largest activity costs obscurityCost, as a share of the stake, and naming
	// the smallest costs smallestObscurity times as much.
	obscurityCost     = 1e-3
	smallestObscurity = 4
	namingTurns       = 2
	namingEffort      = 1.2e8
)

// keepToAmpleNames leaves out the other activities where packages and milestones alone give more
// choice than a search can use. That spares a large project the trials of fewestNames.
func (f *fitting) keepToAmpleNames(milestones []bool) {
	const ampleNamesPerStage = 100
	marked := slices.DeleteFunc(slices.Clone(f.net.PayableActivities), func(i int32) bool { return !milestones[i] })
	if len(marked)+len(f.net.PayablePackages) >= ampleNamesPerStage*max(1, f.net.Payments-1) {
		f.net.PayableActivities, f.hasAmpleNames, f.loose.Names = marked, true, false
	}
}

// fewestNames returns nil twice if only all names will do.
func (f *fitting) fewestNames(milestones []bool) (packages, activities []int32) {
	var allowed, others []int32
	for _, i := range f.net.PayableActivities {
		if milestones[i] {
			allowed = append(allowed, i)
		} else {
			others = append(others, i)
		}
	}
	slices.SortStableFunc(others, func(a, b int32) int { return cmp.Compare(f.net.Activities[b].Value, f.net.Activities[a].Value) })
	lacking := namesPerStage*(f.net.Payments-1) - len(allowed) - len(f.net.PayablePackages)
	allowed = union(allowed, others[:min(max(lacking, 0), len(others))])

	for turn := range int64(namingTurns) {
		if f.keeps(f.all.only(allowed)) {
			return f.net.PayablePackages, allowed
		}
		if f.stopped() {
			return nil, nil
		}
		allowed = union(allowed, f.neededActivities(allowed, others, turn))
	}
	// The last resort is the names of a list that is known to keep the rules.
	for _, stage := range f.kept.Stages {
		allowed = union(allowed, stage.Activities)
	}
	if f.keeps(f.all.only(allowed)) {
		return f.net.PayablePackages, allowed
	}
	return nil, nil
}

// neededActivities returns those of a list of stages that keeps the rules, and leans as little
// as it can on activities that are not allowed yet. others are in order of value.
func (f *fitting) neededActivities(allowed, others []int32, turn int64) (needed []int32) {
	obscurity := make([]float64, f.all.size())
	for rank, i := range others {
		obscurity[f.all.byActivity[i]] = 1 + (smallestObscurity-1)*float64(rank)/float64(len(others))
	}
	for _, i := range allowed {
		obscurity[f.all.byActivity[i]] = 0
	}
	guess := f.all.NewGuess(f.net, f.feasible)
	cost := obscurityCost * guess.Stake()
	plainest := func(layout *Layout, _ network.Worth) (score float64) {
		for _, names := range layout.stages {
			for _, n := range names {
				score -= cost * obscurity[n]
			}
		}
		return score
	}

	annealer := &Annealer{Guess: guess, Objective: plainest, Random: NewRandom(0, turn), Stopped: f.stopped}
	start := guess.Layout(f.kept.Stages)
	if start == nil {
		return nil
	}
	for _, stage := range annealer.Attempt(start, FromScratch.Lasting(guess.Steps(namingEffort))).Stages {
		needed = append(needed, stage.Activities...)
	}
	return needed
}

func union(a, b []int32) []int32 {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b))))
}
