package game

import (
	"math"
	"slices"

	"github.com/paysched/paysched/solver/internal/network"
)

// Answer is a schedule with both parties' NPVs.
type Answer struct {
	Schedule           network.Schedule
	Client, Contractor float64
}

// Answers is the goal of a search for the contractor's response: the highest
// contractor NPV and, among schedules within the tolerance of it, the client's best.
type Answers struct {
	// Top is the highest contractor NPV seen.
	Top float64

	game     *Game
	polisher polisher
	// least is the contractor NPV below which nothing matters.
	least float64
	// tied holds the schedules within the tolerance of Top that no other beats for both
	// parties, the client's best first. That one alone would not do: a rise of Top may push it
	// out of the tolerance, and leave another in.
	tied []Answer
	// passedOverFor is the highest client NPV on whose account ties were passed over.
	passedOverFor float64
}

const (
	// SlackShare of the tolerance is how far a bound may stay above the best
	// schedule for that to count as proven. Bounds only converge, and round.
	SlackShare = 1.0 / 16
	// clientTies is the difference in client NPV, in tolerances, that is not
	// worth a search among the contractor's ties.
	clientTies = 2
)

func (a *Answers) reset(least float64) {
	a.least = least
	a.Top = math.Inf(-1)
	a.tied = a.tied[:0]
	a.ForgetPassedTies()
}

// Any reports whether it has a schedule.
func (a *Answers) Any() bool { return len(a.tied) > 0 }

// Best is the response so far. There must be one.
func (a *Answers) Best() Answer { return a.tied[0] }

// WorthATie reports whether a client NPV is far enough above the response's to look for it among ties.
func (a *Answers) WorthATie(client float64) bool {
	return client > a.Best().Client+clientTies*a.game.Net.Tolerance
}

// Polish returns times, until the next call, that are no worse for the contractor than these
// feasible ones.
func (a *Answers) Polish(feasible []int32) []int32 { return a.polisher.polish(feasible) }

// Offer takes in times, if they are feasible: polished, and also as they are, for the case that they tie.
func (a *Answers) Offer(times []int32) {
	feasible := a.Take(times)
	if feasible {
		a.Take(a.Polish(times))
	}
}

// Take takes in times as they are, if they are feasible.
func (a *Answers) Take(times []int32) (feasible bool) {
	client, contractor, feasible := a.game.Evaluate(times)
	if feasible {
		a.Keep(client, contractor)
	}
	return feasible
}

// Keep takes in the game's trial schedule, which has these NPVs.
func (a *Answers) Keep(client, contractor float64) {
	tolerance := a.game.Net.Tolerance
	beaten := slices.ContainsFunc(a.tied, func(t Answer) bool { return t.Contractor >= contractor && t.Client >= client })
	if beaten || contractor < a.Top-tolerance {
		return
	}
	a.Top = max(a.Top, contractor)
	a.tied = slices.DeleteFunc(a.tied, func(t Answer) bool {
		return t.Contractor < a.Top-tolerance || (t.Contractor <= contractor && t.Client <= client)
	})
	place := 0
	for place < len(a.tied) && a.tied[place].Client > client {
		place++
	}
	a.tied = slices.Insert(a.tied, place, Answer{a.game.Trial.Clone(), client, contractor})
}

// Cutoff lies a tolerance below the best, so that ties still matter.
func (a *Answers) Cutoff() float64 { return max(a.least, a.Top) - a.game.Net.Tolerance }

// Narrow leaves the windows as they are.
func (a *Answers) Narrow(_, _ []int32) {}

// Settle passes over windows that hold nothing better for the contractor, and no tie that is
// better for the client.
func (a *Answers) Settle(bound float64, lo, hi []int32) bool {
	if bound > a.Top+SlackShare*a.game.Net.Tolerance || a.WorthATie(a.game.clientWithin(lo, hi)) {
		return false
	}
	a.passedOverFor = max(a.passedOverFor, a.Best().Client)
	return true
}

// TiesNeedAnotherLook reports whether ties were passed over for a schedule that a better one
// has since pushed out of the tolerance. One of them may then be the client's best.
func (a *Answers) TiesNeedAnotherLook() bool { return a.Any() && a.Best().Client < a.passedOverFor }

// ForgetPassedTies begins that other look.
func (a *Answers) ForgetPassedTies() { a.passedOverFor = math.Inf(-1) }
