package staging

import "github.com/paysched/paysched/solver/internal/network"

// The three kinds of cooling, without their numbers of steps.
var (
	// FromScratch forgets its start.
	FromScratch = Cooling{FirstTemperature: 1e-2, LastTemperature: 5e-5, FirstToll: 0.7, LastToll: 10}
	// Reheating rearranges a few stages of a good list.
	Reheating = Cooling{FirstTemperature: 2e-3, LastTemperature: 3e-5, FirstToll: 1, LastToll: 10}
	// Mending changes a list no more than it must.
	Mending = Cooling{FirstTemperature: 1e-4, LastTemperature: 1e-5, FirstToll: 3, LastToll: 30}
)

// Lasting returns the cooling with a number of steps.
func (c Cooling) Lasting(steps int) Cooling {
	c.Steps = steps
	return c
}

const (
	// openingEffort is for the cooling that gives a search its first plan.
	openingEffort = 6e7
	// mendings is how often an attempt learns from a response that misses the rules.
	mendings = 3
	// mendingShare is the length of a mending, as a share of the cooling before it.
	mendingShare = 0.25
)

// Attempt anneals and returns the contractor's response to the list found. Where that
// misses the rules though the guess saw none missed, the guess is corrected and the list
// mended, and failing that polished.
func (a *Annealer) Attempt(start *Layout, cooling Cooling) *network.Plan {
	net := a.Guess.net
	layout := a.Anneal(start, cooling)
	closest := a.Guess.Respond(layout, a.Stopped)
	misled := a.worth(layout).Shortfall == 0
	mender := *a
	latest := closest
	for range mendings {
		if net.Accepts(latest) || mender.worth(layout).Shortfall > 0 || a.Stopped() {
			break
		}
		mender.Guess = a.Guess.After(latest)
		missed := mender.Guess.Layout(latest.Stages)
		if missed == nil {
			break
		}
		layout = mender.Anneal(missed, Mending.Lasting(int(mendingShare*float64(cooling.Steps))+1))
		latest = mender.Guess.Respond(layout, a.Stopped)
		if net.Distance(latest) <= net.Distance(closest) {
			closest = latest
		}
	}
	if net.Accepts(closest) || !misled {
		return closest
	}
	return a.Polish(closest, a.Guess.Responses(openingEffort))
}

// Opening is a search's first attempt, from the fastest schedule. It depends on no seed, so
// that a search finds again the plan by which [Fit] has judged its rules. It returns nil if
// the project cannot fill its stages.
func (c *Catalogue) Opening(net *network.Network, fastest network.Schedule, stopped func() bool) *network.Plan {
	return c.opening(net, everyShapeRule, fastest, stopped)
}

// opening lets only the loose rules be strained, where it cannot keep them all.
func (c *Catalogue) opening(net *network.Network, loose Loose, fastest network.Schedule, stopped func() bool) *network.Plan {
	guess := c.NewGuess(net, fastest)
	start := guess.EvenLayout(stopped)
	if start == nil {
		return nil
	}
	annealer := &Annealer{Guess: guess, Objective: Weighted(0), Random: NewRandom(0, 0), Stopped: stopped}
	plan := annealer.Attempt(start, FromScratch.Lasting(guess.Steps(openingEffort)))
	if net.Accepts(plan) || net.PaymentShortfall(net.LedgerOf(plan).Payments) == 0 || stopped() {
		return plan
	}
	// Tight rules leave so few lists that any of them is a good start.
	return c.leastStrained(net, loose, plan, fastest, stopped)
}
