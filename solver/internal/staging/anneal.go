package staging

import (
	"math"
	"math/rand/v2"

	"github.com/paysched/paysched/solver/internal/network"
)

// Objective scores a settled layout, as a sum of money. The worth is the guess's.
type Objective func(*Layout, network.Worth) float64

// Cooling sets the course of one annealing. Temperatures and tolls are shares of the
// guess's stake, and change geometrically from the first step to the last.
type Cooling struct {
	Steps                             int
	FirstTemperature, LastTemperature float64
	// A toll is the price of missing the rules by the whole project. A low one lets the
	// search cross lists that miss them.
	FirstToll, LastToll float64
}

const (
	// wordCost is what each unit of wordiness costs, as a share of the stake. It is far below
	// any gain that a client would notice, and leaves no idle name in a stage.
	wordCost = 3e-5
	// pollSteps is how often an annealing looks whether it is stopped.
	pollSteps = 64
)

// Annealer searches lists of stages under a guess. It serves one goroutine.
type Annealer struct {
	Guess     *Guess
	Objective Objective
	// MostGain, if set, is the most that one move is taken to add to a costly objective. A
	// move whose toll is higher is refused without asking the objective.
	MostGain float64
	Random   *rand.Rand
	Stopped  func() bool

	payments []network.Payment
}

// standing is how good a layout is.
type standing struct{ score, shortfall float64 }

func (s standing) beats(other standing) bool {
	if s.shortfall != other.shortfall {
		return s.shortfall < other.shortfall
	}
	return s.score > other.score
}

// Anneal returns the best layout that it met: of those that pass the rules if there are any,
// and otherwise the one that came closest.
func (a *Annealer) Anneal(start *Layout, cooling Cooling) *Layout {
	current, next, best := start.clone(), start.clone(), start.clone()
	if len(start.stages) == 0 {
		return best
	}
	mover := mover{random: a.Random, most: a.Guess.net.MaxDeliverables}
	stake := a.Guess.Stake()
	temperature, toll := stake*cooling.FirstTemperature, stake*cooling.FirstToll
	cool := math.Pow(cooling.LastTemperature/cooling.FirstTemperature, 1/float64(cooling.Steps))
	tighten := math.Pow(cooling.LastToll/cooling.FirstToll, 1/float64(cooling.Steps))

	now := a.standing(current, a.worth(current))
	record := now
	for step := range cooling.Steps {
		if step%pollSteps == 0 && a.Stopped() {
			break
		}
		temperature *= cool
		toll *= tighten
		next.copyFrom(current)
		if !mover.change(next) || !next.settle() {
			continue
		}

		// The Metropolis rule, with the random number drawn first.
		worth := a.worth(next)
		needed := toll*(worth.Shortfall-now.shortfall) - temperature*a.Random.ExpFloat64()
		if a.MostGain > 0 && needed > a.MostGain {
			continue
		}
		then := a.standing(next, worth)
		if then.beats(record) {
			record = then
			best.copyFrom(next)
		}
		if then.score-now.score >= needed {
			current, next = next, current
			now = then
		}
	}
	best.prune()
	return best
}

func (a *Annealer) worth(l *Layout) network.Worth {
	a.payments = a.Guess.withLast(l.Payments, a.payments)
	return a.Guess.worth(a.payments)
}

func (a *Annealer) standing(l *Layout, worth network.Worth) standing {
	words := wordCost * a.Guess.Stake() * float64(l.wordiness())
	return standing{score: a.Objective(l, worth) - words, shortfall: worth.Shortfall}
}

// Steps is how many steps of an annealing take about the given effort. An effort of a
// million is about a millisecond.
func (g *Guess) Steps(effort float64) int {
	const fewest = 200
	words := float64(len(g.catalogue.noWork()))
	perStep := 100 + float64(g.net.Payments)*(30+5*words)
	return max(fewest, int(effort/perStep))
}

// Weighted is the objective of the client's NPV plus a multiple of the contractor's.
func Weighted(contractor float64) Objective {
	return func(_ *Layout, worth network.Worth) float64 { return worth.Client + contractor*worth.Contractor }
}

// NewRandom returns the generator of one task. The same numbers give the same draws.
func NewRandom(seed int64, task int64) *rand.Rand {
	return rand.New(rand.NewPCG(uint64(seed), uint64(task)))
}
