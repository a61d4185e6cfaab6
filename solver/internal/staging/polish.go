package staging

import "github.com/paysched/paysched/solver/internal/network"

const (
	// polishToll is the price of missing the rules, and polishSlack the most that a move may
	// seem to lose and still be tried. Both are shares of the stake.
	polishToll  = 3
	polishSlack = 3e-3
	// polishTemperature lets the walk cross lists that are a little worse.
	polishTemperature = 3e-4
	// movesPerResponse limits the moves that the guess may turn down for each that is tried.
	movesPerResponse = 200
)

// Polish walks from a plan with a true response for each step. It finds what the guess
// cannot: stages that pay too little for the work that they pull forward, and which the
// contractor therefore reaches late. It returns the best plan that it met.
func (a *Annealer) Polish(start *network.Plan, responses int) *network.Plan {
	net, stake := a.Guess.net, a.Guess.Stake()
	walker := *a
	value := func(l *Layout, worth network.Worth) float64 {
		return walker.standing(l, worth).score - polishToll*stake*worth.Shortfall
	}
	trueValue := func(l *Layout, plan *network.Plan) float64 {
		return value(l, network.Worth{Client: plan.Client, Contractor: plan.Contractor, Shortfall: net.Distance(plan)})
	}

	walker.Guess = a.Guess.After(start)
	current := walker.Guess.Layout(start.Stages)
	if current == nil || len(start.Stages) == 0 {
		return start
	}
	mover := mover{random: a.Random, most: net.MaxDeliverables}
	best, now, next := start, trueValue(current, start), current.clone()
	record := standing{score: now, shortfall: net.Distance(start)}
	for moves := responses * movesPerResponse; moves > 0 && responses > 0 && !a.Stopped(); moves-- {
		next.copyFrom(current)
		if !mover.change(next) || !next.settle() || next.prune() {
			continue
		}
		if value(next, walker.worth(next)) < now-polishSlack*stake {
			continue
		}
		responses--
		plan := walker.Guess.Respond(next, a.Stopped)
		then := trueValue(next, plan)
		if reached := (standing{score: then, shortfall: net.Distance(plan)}); reached.beats(record) {
			best, record = plan, reached
		}
		if then < now-polishTemperature*stake*a.Random.ExpFloat64() {
			continue
		}
		after := a.Guess.After(plan)
		if layout := after.Layout(plan.Stages); layout != nil {
			walker.Guess, current, next, now = after, layout, layout.clone(), then
		}
	}
	return best
}

// Responses is how many responses take about the given effort.
func (g *Guess) Responses(effort float64) int {
	const effortPerActivity, effortPerMode = 3e3, 1e5
	each := effortPerActivity * float64(len(g.net.Activities))
	for _, activity := range g.net.Activities {
		each += effortPerMode * float64(len(activity.Modes)-1)
	}
	return max(1, int(effort/each))
}
