package solver

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/paysched/paysched/solver/internal/network"
)

// cut is a place at which a stage may end.
type cut struct {
	// due is when the work up to it is complete in the baseline.
	due int64
	// paid is what the stages up to it pay in all.
	paid float64
}

// cuts are the baseline's distinct cuts in order, after one for time 0 that
// has paid nothing.
type cuts struct {
	list []cut
	// events has an event that makes each cut.
	events []int32
	finish int64
}

// cutRules are a least payment and a longest gap.
type cutRules struct {
	payment float64
	gap     int64
}

// possibleCuts leaves out a cut after which the last payment would be empty.
func possibleCuts(net *network.Network) cuts {
	var work []cut
	for _, a := range net.Activities {
		work = append(work, cut{net.Baseline[a.Head], a.Value * net.ProgressRatio()})
	}
	slices.SortStableFunc(work, func(a, b cut) int { return cmp.Compare(a.due, b.due) })
	candidates := slices.Clone(net.Payable)
	slices.SortStableFunc(candidates, func(a, b int32) int { return cmp.Compare(net.Baseline[a], net.Baseline[b]) })

	room := net.Price - net.Advance() - net.LateRetention()
	c := cuts{list: []cut{{}}, events: []int32{network.NoEvent}, finish: net.Baseline[net.End()]}
	var reached cut
	for _, event := range candidates {
		for ; len(work) > 0 && work[0].due <= net.Baseline[event]; work = work[1:] {
			reached = cut{work[0].due, reached.paid + work[0].paid}
		}
		if reached != c.list[len(c.list)-1] && room-reached.paid >= leastSum(net) {
			c.list = append(c.list, reached)
			c.events = append(c.events, event)
		}
	}
	return c
}

// mostStages counts the stages that can each pay at least a sum.
func (c cuts) mostStages(least float64) (stages int) {
	paid := 0.0
	for _, next := range c.list[1:] {
		if next.paid-paid >= least {
			stages, paid = stages+1, next.paid
		}
	}
	return stages
}

// longestWait is the longest time in which no cut adds anything to pay for.
func (c cuts) longestWait() (from, to int64) {
	last := cut{}
	for _, next := range append(slices.Clone(c.list), cut{c.finish, math.Inf(1)}) {
		if next.paid > last.paid {
			if next.due-last.due > to-from {
				from, to = last.due, next.due
			}
			last = next
		}
	}
	return from, to
}

// reach counts, for each j, the cuts ahead of j at which a number of stages can end
// within the rules.
type reach []int32

func (r reach) within(from, to int) bool { return from < to && r[to] > r[from] }

// noStages end at time 0.
func (c cuts) noStages() reach { return append(reach{0}, slices.Repeat(reach{1}, len(c.list))...) }

// oneMore adds a stage. Both due and paid rise along the list, so the cuts that may
// precede one form a run.
func (c cuts) oneMore(before reach, r cutRules) reach {
	next, from, to := make(reach, len(before)), 0, 0
	for j, end := range c.list {
		for end.due-c.list[from].due > r.gap {
			from++
		}
		for to < j && end.paid-c.list[to].paid >= r.payment {
			to++
		}
		next[j+1] = next[j]
		if before.within(from, to) {
			next[j+1]++
		}
	}
	return next
}

// allow reports whether some choice of that many cuts keeps the rules.
func (c cuts) allow(stages int, r cutRules) bool {
	ends := c.noStages()
	for range stages {
		ends = c.oneMore(ends, r)
	}
	return ends.within(sort.Search(len(c.list), func(j int) bool { return c.finish-c.list[j].due <= r.gap }), len(c.list))
}

// choose gives the places in the list of such a choice, with each cut as near to an
// even spacing as the later ones let it be. It is nil if there is none.
func (c cuts) choose(stages int, r cutRules) []int {
	ends := []reach{c.noStages()}
	for k := range stages {
		ends = append(ends, c.oneMore(ends[k], r))
	}
	chosen, next := make([]int, stages), cut{c.finish, math.Inf(1)}
	for k := stages; k > 0; k-- {
		best, even := -1, float64(next.due)*float64(k)/float64(k+1)
		for j, at := range c.list {
			if ends[k].within(j, j+1) && next.due-at.due <= r.gap && next.paid-at.paid >= r.payment &&
				(best < 0 || math.Abs(float64(at.due)-even) <= math.Abs(float64(c.list[best].due)-even)) {
				best = j
			}
		}
		if best < 0 {
			return nil
		}
		chosen[k-1], next = best, c.list[best]
	}
	return chosen
}

// loosen finds rules between the wanted and the loosest that the cuts allow, and
// that cannot be tightened. Each first gives way as far as it must on its own;
// what remains is shared, in the same proportion. If not even the loosest can be
// kept, the wanted ones come back.
func (c cuts) loosen(stages int, wanted, loosest cutRules) cutRules {
	if c.allow(stages, wanted) || !c.allow(stages, loosest) {
		return wanted
	}
	shortestGap := func(payment float64) int64 {
		return wanted.gap + int64(sort.Search(int(loosest.gap-wanted.gap), func(more int) bool {
			return c.allow(stages, cutRules{payment, wanted.gap + int64(more)})
		}))
	}
	largestPayment := func(gap int64) float64 {
		less := func(cents int) float64 {
			return max(math.Round(100*wanted.payment-float64(cents))/100, loosest.payment)
		}
		cents := math.Ceil(min(100*(wanted.payment-loosest.payment), 1<<53))
		return less(sort.Search(int(cents), func(cents int) bool { return c.allow(stages, cutRules{less(cents), gap}) }))
	}
	alone := cutRules{largestPayment(loosest.gap), shortestGap(loosest.payment)}
	gap := alone.gap + int64(sort.Search(int(loosest.gap-alone.gap), func(more int) bool {
		gap := alone.gap + int64(more)
		return c.allow(stages, cutRules{max(alone.payment*float64(alone.gap)/float64(max(gap, 1)), loosest.payment), gap})
	}))
	payment := largestPayment(gap)
	return cutRules{payment, shortestGap(payment)}
}
