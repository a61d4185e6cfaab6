package staging

import (
	"math"
	"math/rand/v2"

	"github.com/paysched/paysched/solver/internal/network"
)

// This file seeks stages that keep the rules on size and spacing, whatever they are worth. A
// rule's strain is the factor by which it is missed, less 1: a wait of 300 days under a limit of
// 200 has a strain of 0.5, and so has a payment of 2% where 3% is the least. The usual shortfall
// is a share of the whole project. By that a small rule, such as the shortest gap, costs so little
// that a search gives it up whole.

const (
	// strainCost is the price of a strain of 1, as a share of the stake.
	strainCost = 0.05
	// lesserMisses weighs the misses that are not a rule's worst. They lead the annealer
	// across the plateaus of the worst one.
	lesserMisses = 0.1
	// easingEffort is for one cooling from scratch.
	easingEffort = 1.2e8
	// mostCorrections limits those of the guess on a small project.
	mostCorrections = 8
)

// shape holds the figures that the rules bound, or the bounds themselves.
type shape struct {
	least, largest, last float64
	shortest, longest    int32
}

func boundsOf(n *network.Network) shape {
	return shape{n.MinPayment, n.MaxPayment, n.MaxFinalPayment, n.MinGap, n.MaxGap}
}

// anyShape is the bounds of no rules, and noShape the figures of no payments.
var (
	anyShape = shape{0, math.Inf(1), math.Inf(1), 0, math.MaxInt32}
	noShape  = shape{math.Inf(1), 0, 0, math.MaxInt32, 0}
)

// shapeAt is the shape of one payment alone. They are in time order, the last included.
func shapeAt(payments []network.Payment, k int) shape {
	s := noShape
	s.longest = payments[k].Time
	if k > 0 {
		s.longest -= payments[k-1].Time
		s.shortest = s.longest
	}
	if k == len(payments)-1 {
		s.last = payments[k].Amount
	} else {
		s.least, s.largest = payments[k].Amount, payments[k].Amount
	}
	return s
}

func shapeOf(payments []network.Payment) shape {
	s := noShape
	for k := range payments {
		s = s.widened(shapeAt(payments, k))
	}
	return s
}

// widened takes in another shape.
func (s shape) widened(other shape) shape {
	return shape{
		least: min(s.least, other.least), largest: max(s.largest, other.largest), last: max(s.last, other.last),
		shortest: min(s.shortest, other.shortest), longest: max(s.longest, other.longest),
	}
}

// strain adds up the strains on some bounds. A gap counts one period more, as it may be 0.
func (s shape) strain(bounds shape) float64 {
	over := func(figure, limit float64) float64 {
		if figure <= limit {
			return 0
		}
		return figure/limit - 1
	}
	sums := over(bounds.least, s.least) + over(s.largest, bounds.largest) + over(s.last, bounds.last)
	return sums + over(float64(bounds.shortest)+1, float64(s.shortest)+1) + over(float64(s.longest)+1, float64(bounds.longest)+1)
}

// bound gives a network the bounds of the rules that may give way.
func (loose Loose) bound(n *network.Network, bounds shape) {
	if loose.MinPayment {
		n.MinPayment = bounds.least
	}
	if loose.MaxPayment {
		n.MaxPayment = bounds.largest
	}
	if loose.MaxFinalPayment {
		n.MaxFinalPayment = bounds.last
	}
	if loose.MinGap {
		n.MinGap = bounds.shortest
	}
	if loose.MaxGap {
		n.MaxGap = bounds.longest
	}
}

var everyShapeRule = Loose{MinPayment: true, MaxPayment: true, MaxFinalPayment: true, MinGap: true, MaxGap: true}

func strainOn(net *network.Network, plan *network.Plan) float64 {
	return shapeOf(net.LedgerOf(plan).Payments).strain(boundsOf(net))
}

// leastStrained returns the response with the least strain that it finds on the loose rules,
// which may be a known one. It keeps the other rules if it can.
func (c *Catalogue) leastStrained(net *network.Network, loose Loose, known *network.Plan, fastest network.Schedule, stopped func() bool) *network.Plan {
	binding := *net
	loose.bound(&binding, anyShape)
	first := c.NewGuess(&binding, fastest)
	start := first.EvenLayout(stopped)
	if start == nil {
		return known
	}
	judge := func(plan *network.Plan) standing {
		return standing{score: -strainOn(net, plan), shortfall: binding.Distance(binding.Booked(plan))}
	}

	best, record := known, judge(known)
	guess, random, bounds := first, NewRandom(0, 0), boundsOf(net)
	steps := guess.Steps(easingEffort)
	cooling := FromScratch.Lasting(steps)
	for range 1 + min(mostCorrections, guess.Responses(easingEffort)/3) {
		layout := ease(guess, start, bounds, cooling, random, stopped)
		expected := shapeOf(guess.withLast(layout.Payments, nil)).strain(bounds)
		plan := guess.Respond(layout, stopped)
		reached := judge(plan)
		if reached.beats(record) {
			best, record = plan, reached
		}
		// The contractor may reach a stage later than was guessed. The guess then learns from
		// the response, and the list is mended.
		wasMisled := math.Abs(reached.score+expected) > 1e-6
		guess = first.After(plan)
		start = guess.Layout(plan.Stages)
		if record == (standing{}) || !wasMisled || start == nil || stopped() {
			break
		}
		cooling = Reheating.Lasting(int(mendingShare*float64(steps)) + 1)
	}
	return net.Booked(best)
}

// ease anneals for the least strain, and ends as soon as a list seems to keep every rule.
func ease(guess *Guess, start *Layout, bounds shape, cooling Cooling, random *rand.Rand, stopped func() bool) *Layout {
	cost := strainCost * guess.Stake()
	var payments []network.Payment
	isKept := false
	objective := func(layout *Layout, worth network.Worth) float64 {
		payments = guess.withLast(layout.Payments, payments)
		strain := totalStrain(payments, bounds)
		if strain == 0 && worth.Shortfall == 0 {
			isKept = true
			return cost // more than a list that misses a rule can save in words
		}
		return -cost * strain
	}
	annealer := &Annealer{Guess: guess, Objective: objective, Random: random, Stopped: func() bool { return isKept || stopped() }}
	return annealer.Anneal(start, cooling)
}

func totalStrain(payments []network.Payment, bounds shape) float64 {
	strain := shapeOf(payments).strain(bounds)
	for k := 0; k < len(payments) && strain > 0; k++ {
		strain += lesserMisses * shapeAt(payments, k).strain(bounds)
	}
	return strain
}
