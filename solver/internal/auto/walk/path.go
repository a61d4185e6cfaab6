package walk

import (
	"cmp"
	"math"
	"slices"

	"github.com/paysched/paysched/solver/internal/network"
)

// pathProblem asks for the payment set that would be best if the contractor kept one schedule.
// What a payment is worth, and whether it passes the rules, then depends only on the payment
// before it. So that set is a longest path through the events, with a given number of steps.
//
// A set is worth client + contractorWeight·contractor, less the penalties.
type pathProblem struct {
	net              *network.Network
	outline          *network.Outline
	contractorWeight float64
	rulePenalty      float64
	eventPenalty     func(event int32) float64
}

// pathStrictness makes a path mind the rules more than a walk does. A walk must be able to
// cross a miss, and a path has no need to.
const pathStrictness = 16

func (p pathProblem) score(w network.Worth) float64 {
	weight := p.contractorWeight
	return w.Client + weight*w.Contractor - pathStrictness*(1+weight)*p.rulePenalty*w.Shortfall*p.net.Price
}

// solve returns the best set among up to so many events, or nil if it is stopped, with the
// work spent.
func (p pathProblem) solve(mostEvents int, stopped func() bool) (network.Set, int64) {
	o, count := p.outline, p.net.Payments-1
	events := p.events(mostEvents)
	// After round k, best[to] is the best score of k+1 payments that end at events[to], and
	// before[k][to] is the place of the last but one.
	best := make([]float64, len(events))
	before := make([][]int, count)
	for to, event := range events {
		best[to] = p.score(o.Step(network.Offer{}, o.Offers[event])) - p.eventPenalty(event)
	}
	var steps [][]float64
	if count > 1 {
		steps = p.steps(events)
	}
	for k := 1; k < count; k++ {
		if stopped() {
			return nil, 0
		}
		before[k] = make([]int, len(events))
		for to := len(events) - 1; to >= 0; to-- { // downwards, so that best[from] is still the last round's
			best[to] = math.Inf(-1)
			for from := k - 1; from < to; from++ {
				if reached := best[from] + steps[to][from]; reached > best[to] {
					best[to] = reached
					before[k][to] = from
				}
			}
		}
	}
	for to, event := range events {
		best[to] += p.score(o.Close(o.Offers[event]))
	}

	at := slices.Index(best, slices.Max(best))
	set := network.Set{events[at]}
	for k := count - 1; k > 0; k-- {
		at = before[k][at]
		set = append(set, events[at])
	}
	slices.Sort(set)
	return set, int64(len(events)*len(events)) * int64(count+16) / 6
}

// steps[to][from] is the score of a payment at one of the events, next after an earlier one.
func (p pathProblem) steps(events []int32) [][]float64 {
	steps := make([][]float64, len(events))
	for to, event := range events {
		offer, penalty := p.outline.Offers[event], p.eventPenalty(event)
		for _, earlier := range events[:to] {
			last := p.outline.Offers[earlier]
			score := p.score(p.outline.Step(last, offer)) - penalty
			if p.net.HasRules && last.Earned == offer.Earned { // an empty payment breaks no gap, so it must not seem to
				score -= pathStrictness * p.net.Price * float64(offer.Time-last.Time)
			}
			steps[to] = append(steps[to], score)
		}
	}
	return steps
}

// events returns enough payable events in the order of their payments. Of those with equal
// offers it keeps the least penalised, and more only to make up the number.
func (p pathProblem) events(most int) []int32 {
	byOffer := func(a, b int32) int { return p.outline.Offers[a].Compare(p.outline.Offers[b]) }
	all := slices.Clone(p.net.Payable)
	slices.SortStableFunc(all, func(a, b int32) int {
		return cmp.Or(byOffer(a, b), cmp.Compare(p.eventPenalty(a), p.eventPenalty(b)), cmp.Compare(p.net.Value[b], p.net.Value[a]))
	})
	events := slices.CompactFunc(slices.Clone(all), func(a, b int32) bool { return byOffer(a, b) == 0 })
	if len(events) < p.net.Payments {
		events = all
	}
	kept := make([]int32, min(len(events), most))
	for i := range kept {
		kept[i] = events[i*len(events)/len(kept)]
	}
	return kept
}
