package staging

import (
	"cmp"
	"slices"

	"github.com/paysched/paysched/solver/internal/network"
)

// leaders holds the acceptable plans that are worth keeping, from the client's best on.
type leaders struct {
	net *network.Network
	// frontier keeps those that no other beats for both parties. Otherwise the client's best
	// few are kept, as starts and in case a better response undoes the first.
	frontier bool
	most     int
	plans    []*network.Plan
	// thinned says that the frontier has outgrown its list.
	thinned bool
}

func (l *leaders) best() *network.Plan {
	if len(l.plans) == 0 {
		return nil
	}
	return l.plans[0]
}

// outranks reports whether one plan makes another needless. Of two that tie, it is the one
// with fewer names.
func (l *leaders) outranks(a, b *network.Plan) bool {
	margin := l.net.Margin()
	clientTies := a.Client >= b.Client-margin && a.Client <= b.Client+margin
	if !l.frontier {
		return clientTies && countNames(a) <= countNames(b)
	}
	if clientTies && a.Contractor >= b.Contractor-margin && a.Contractor <= b.Contractor+margin {
		return countNames(a) <= countNames(b)
	}
	return a.Client >= b.Client-margin && a.Contractor >= b.Contractor-margin
}

func countNames(plan *network.Plan) (names int) {
	for _, stage := range plan.Stages {
		names += stage.Names()
	}
	return names
}

func (l *leaders) add(plan *network.Plan) {
	if slices.ContainsFunc(l.plans, func(kept *network.Plan) bool { return l.outranks(kept, plan) }) {
		return
	}
	l.plans = slices.DeleteFunc(l.plans, func(kept *network.Plan) bool { return l.outranks(plan, kept) })
	l.plans = append(l.plans, plan)
	slices.SortStableFunc(l.plans, func(a, b *network.Plan) int { return cmp.Compare(b.Client, a.Client) })
	if len(l.plans) <= l.most {
		return
	}
	if l.frontier {
		l.thin()
	} else {
		l.plans = l.plans[:l.most]
	}
}

// thin drops the plan whose neighbours are nearest to each other, which keeps both ends.
func (l *leaders) thin() {
	span := func(i int) float64 { return l.plans[i-1].Client - l.plans[i+1].Client }
	crowded := 1
	for i := 2; i < len(l.plans)-1; i++ {
		if span(i) < span(crowded) {
			crowded = i
		}
	}
	l.plans = slices.Delete(l.plans, crowded, crowded+1)
	l.thinned = true
}

func (l *leaders) remove(plan *network.Plan) {
	l.plans = slices.DeleteFunc(l.plans, func(kept *network.Plan) bool { return kept == plan })
}
