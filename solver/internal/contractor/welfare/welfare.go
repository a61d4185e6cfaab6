package welfare

import (
	"math"
	"slices"
	"sort"

	"github.com/paysched/paysched/solver/internal/contractor/game"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/timing"
)

// Bound is never changed once built.
type Bound struct {
	weight float64
	// lumpSum is the most that the client gets by paying everything at the finish. With two
	// rates that can be the tighter bound.
	lumpSum float64
	// atFinish[i] and from[i] bound the first term, and the whole right side, for the
	// schedules that finish at earliest+i or later.
	atFinish, from []float64
	earliest       int32
	// steps have rising finish times, the last being the latest.
	steps []step
}

type step struct {
	finish int32
	// hi holds the latest times that allow this finish.
	hi []int32
}

// New finds the least cost for a number of finish times: each of the first few, then ever
// further apart. A later finish allows every schedule that an earlier one does, so its least
// cost also bounds those in between. Each search gets the given effort; its bound is valid
// however it ends.
func New(g *game.Game, engine *timing.Solver, effort int64) *Bound {
	const consecutive = 12
	first, last := g.Costs.Lo[g.End()], g.Costs.Hi[g.End()]
	b := &Bound{earliest: first, lumpSum: math.Inf(-1)}
	b.weight, b.atFinish = weighFinishes(g.Net, first, last)
	for finish := first; finish <= last; finish++ {
		b.lumpSum = max(b.lumpSum, g.Net.ClientUnpaid(finish))
	}
	density := int32(1)
	if g.OneMode() { // the latest times are then the cheapest, which takes no search
		density = 4
	}
	for finish := first; len(b.from) < len(b.atFinish); {
		if g.Stopped() {
			finish = last
		}
		b.addFinish(g, engine, finish, effort)
		finish = min(last, finish+1+max(0, finish-first-consecutive)/density)
	}
	for i := len(b.from) - 2; i >= 0; i-- {
		b.from[i] = max(b.from[i], b.from[i+1])
		b.atFinish[i] = max(b.atFinish[i], b.atFinish[i+1])
	}
	return b
}

// addFinish extends from up to a finish.
func (b *Bound) addFinish(g *game.Game, engine *timing.Solver, finish int32, effort int64) {
	model := g.Costs
	model.Hi = slices.Clone(model.Hi)
	model.Hi[g.End()] = finish
	cost := math.Inf(1)
	feasible := timing.Propagate(model.Arcs, slices.Clone(model.Lo), model.Hi)
	if feasible {
		cost = boundCost(g, engine, &model, effort)
		b.steps = append(b.steps, step{finish, model.Hi})
	}
	for _, atFinish := range b.atFinish[len(b.from) : finish-b.earliest+1] {
		b.from = append(b.from, atFinish-b.weight*cost)
	}
}

// weighFinishes returns the weight, and the first term of the bound for each finish.
func weighFinishes(net *network.Network, first, last int32) (weight float64, atFinish []float64) {
	client, contractor := &net.Client, &net.Contractor
	// The chord up to the earliest finish is the tightest there. It is kept from 0,
	// where the contractor's NPV would bound nothing.
	slope := 1.0
	if span := max(1, int64(first)); contractor.DiscountAt(span) < 1 {
		chord := (1 - client.DiscountAt(span)) / (1 - contractor.DiscountAt(span))
		slope = min(max(chord, 1e-3), 1e3)
	}
	weight = slope * client.Delayed / contractor.Delayed
	offset := math.Inf(1)
	for t := range last + 1 {
		offset = min(offset, client.Discount[t]-slope*contractor.Discount[t])
		if t >= first {
			atFinish = append(atFinish, client.AtFinish[t]+weight*contractor.AtFinish[t]-offset*client.Delayed*net.Progress)
		}
	}
	return weight, atFinish
}

// Of is the welfare of a plan with these NPVs.
func (b *Bound) Of(client, contractor float64) float64 { return client + b.weight*contractor }

// ClientAtMost bounds the client's NPV where the contractor gets at least the given one.
func (b *Bound) ClientAtMost(contractor float64) float64 {
	return min(b.from[0]-b.weight*contractor, b.lumpSum)
}

// ContractorAtMost bounds the contractor's NPV where the client gets at least the given one.
func (b *Bound) ContractorAtMost(client float64) float64 { return (b.from[0] - client) / b.weight }

// Within bounds the welfare of the schedules within windows.
func (b *Bound) Within(p *game.Problem, lo, hi []int32) float64 {
	return b.atFinish[lo[p.End()]-b.earliest] - b.weight*p.LeastCost(lo, hi)
}

// LatestFinish is a time after which no schedule finishes with more welfare than toBeat.
func (b *Bound) LatestFinish(toBeat float64) int32 {
	hopeful := sort.Search(len(b.from), func(i int) bool { return b.from[i] <= toBeat })
	return b.earliest + int32(hopeful) - 1
}

// LatestTimes returns latest times that hold for every schedule with more welfare
// than toBeat, or nil if there can be none.
func (b *Bound) LatestTimes(toBeat float64) (hi []int32) {
	latest := b.LatestFinish(toBeat)
	if latest < b.earliest {
		return nil
	}
	i := sort.Search(len(b.steps), func(i int) bool { return b.steps[i].finish >= latest })
	return b.steps[i].hi
}
