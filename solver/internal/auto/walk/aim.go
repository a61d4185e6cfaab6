package walk

import (
	"math/rand/v2"

	"github.com/paysched/paysched/solver/internal/auto/standings"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/tuning"
)

// aim is what a walk climbs: the client's NPV, less penalties in proportion to how far
// a plan misses a floor and the rules.
type aim struct {
	net       *network.Network
	penalties *tuning.Penalties
	// floor is the terms' own, but varies on a frontier.
	floor        float64
	floorPenalty float64
	// leniency, from 0 to 1, is the share of the penalty for the rules that is waived.
	leniency float64
	// surplusPenalty is what each unit of the contractor's NPV above the floor counts against a
	// plan. On earned value the client loses many times what the contractor gains by early
	// payment, and a rough response tells that gain far better than that loss.
	surplusPenalty float64
}

func newAim(net *network.Network, penalties *tuning.Penalties, floorPenalty float64) aim {
	return aim{net: net, penalties: penalties, floor: net.Floor, floorPenalty: floorPenalty}
}

func (a aim) score(w network.Worth) float64 {
	score := a.value(w, a.floorPenalty)
	if w.Shortfall > 0 {
		strictness := 1 - a.leniency
		score -= strictness * (a.penalties.Rule*w.Shortfall + strictness*a.penalties.RuleToll) * a.net.Price
	}
	return score
}

// hope is the score that a plan might reach once a better response has made up its misses.
func (a aim) hope(w network.Worth) float64 { return a.value(w, 1) }

func (a aim) value(w network.Worth, floorPenalty float64) float64 {
	return w.Client - floorPenalty*max(0, a.floor-w.Contractor) - a.surplusPenalty*max(a.floor, w.Contractor)
}

// restart picks a leader, if there is one, for a new walk to start from, with the floor that
// the walk aims at. On a frontier that lies in the gap after the leader, or at either end.
func restart(net *network.Network, leaders standings.Leaders, random *rand.Rand) (from *network.Plan, floor float64) {
	plans := leaders.Plans
	if !leaders.Frontier() || len(plans) == 0 {
		return leaders.Best(), net.Floor
	}
	i, last := random.IntN(len(plans)), len(plans)-1
	lot := random.IntN(4)
	switch {
	case lot == 0:
		return plans[0], net.Floor
	case lot == 1 || i == last:
		return plans[last], plans[last].Contractor + net.Price // out of reach, so the contractor's NPV decides
	default:
		return plans[i], (plans[i].Contractor + plans[i+1].Contractor) / 2
	}
}
