package standings

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/paysched/paysched/solver/internal/network"
)

// Leaders are the plans to beat: the client's best one or, for a frontier, those
// that no other beats for both parties. All are acceptable. A value is never
// changed in place, so tasks can share it.
type Leaders struct {
	// Plans have falling client NPVs and rising contractor NPVs.
	Plans []*network.Plan

	net *network.Network
	// room is the most plans of a frontier, and 0 if only the best is wanted.
	room int
	// spacing is 0 until a frontier outgrows its room. From then on it keeps its two
	// ends, and one plan for each band of that width in the contractor's NPV.
	spacing float64
}

// NewLeaders returns an empty frontier with room for so many plans. With 0 it keeps the best alone.
func NewLeaders(net *network.Network, room int) Leaders { return Leaders{net: net, room: room} }

// ByClient orders plans from the client's best to its worst.
func ByClient(a, b *network.Plan) int { return cmp.Compare(b.Client, a.Client) }

// Frontier reports whether more than the best plan is wanted.
func (l Leaders) Frontier() bool { return l.room > 0 }

// Thinned reports whether a frontier has outgrown its room.
func (l Leaders) Thinned() bool { return l.spacing > 0 }

// Best is the client's best plan, or nil.
func (l Leaders) Best() *network.Plan {
	if len(l.Plans) == 0 {
		return nil
	}
	return l.Plans[0]
}

// covers reports whether a makes b needless.
func (l Leaders) covers(a, b network.Worth) bool {
	if b.Client > a.Client+l.net.Margin() {
		return false
	}
	return !l.Frontier() || b.Contractor <= a.Contractor+l.net.Margin()
}

// Wants reports whether a plan of this worth would be a leader.
func (l Leaders) Wants(w network.Worth) bool {
	if w.Shortfall > 0 || !l.net.MeetsFloor(w.Contractor) {
		return false
	}
	// Of those that are as good for the client, the last is the best for the contractor.
	place := sort.Search(len(l.Plans), func(i int) bool { return w.Client > l.Plans[i].Client+l.net.Margin() })
	if place > 0 && l.covers(l.Plans[place-1].Worth(), w) {
		return false
	}
	atAnEnd := place == 0 || place == len(l.Plans)
	if !l.Thinned() || atAnEnd || l.covers(w, l.Plans[place].Worth()) {
		return true
	}
	band := l.band(w.Contractor)
	return band != l.band(l.Plans[place-1].Contractor) && band != l.band(l.Plans[place].Contractor)
}

func (l Leaders) band(contractor float64) float64 { return math.Floor(contractor / l.spacing) }

// With returns the leaders with one more plan, if they want it.
func (l Leaders) With(plan *network.Plan) Leaders {
	if !l.Wants(plan.Worth()) {
		return l
	}
	l.Plans = slices.DeleteFunc(slices.Clone(l.Plans), func(old *network.Plan) bool { return l.covers(plan.Worth(), old.Worth()) })
	place := sort.Search(len(l.Plans), func(i int) bool { return l.Plans[i].Client <= plan.Client })
	l.Plans = slices.Insert(l.Plans, place, plan)
	for spacing := l.spacing; l.Frontier() && len(l.Plans) > l.room; spacing *= 1.25 {
		width := l.Plans[len(l.Plans)-1].Contractor - l.Plans[0].Contractor
		spacing = max(spacing, width/float64(l.room))
		l = l.thin(spacing)
	}
	return l
}

// thin widens the spacing, unless that is 0.
func (l Leaders) thin(spacing float64) Leaders {
	l.spacing = max(l.spacing, spacing)
	if !l.Thinned() {
		return l
	}
	var kept []*network.Plan
	for i, plan := range l.Plans {
		atAnEnd := i == 0 || i == len(l.Plans)-1
		if atAnEnd || l.band(plan.Contractor) != l.band(kept[len(kept)-1].Contractor) {
			kept = append(kept, plan)
		}
	}
	l.Plans = kept
	return l
}
