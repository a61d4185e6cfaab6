package reference

import (
	"cmp"
	"math"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Outcome is a payment set and what the contractor's response to it is worth.
type Outcome struct {
	// Events carry the payments. The end event is last; the rest are in no order.
	Events             []string
	Client, Contractor float64
	MeetsFloor         bool
}

// Game is an instance with all its schedules listed.
type Game struct {
	// Outcomes has an entry for every payment set. It is empty when no schedule
	// meets the deadline.
	Outcomes []Outcome

	project   *project
	schedules []schedule
}

type schedule struct {
	times []int
	cost  float64
}

// Play finds the contractor's response to every payment set.
func Play(instance *pb.Instance) *Game {
	g := &Game{project: newProject(instance)}
	for modes, times := range g.project.schedules() {
		g.schedules = append(g.schedules, schedule{slices.Clone(times), g.project.presentCost(modes, times)})
	}
	if len(g.schedules) > 0 {
		g.playSets(nil, g.project.payable())
	}
	return g
}

func (g *Game) playSets(chosen, rest []int) {
	if len(chosen) == int(g.project.terms.GetPayments())-1 {
		g.Outcomes = append(g.Outcomes, g.respond(chosen))
		return
	}
	for i, event := range rest {
		g.playSets(append(chosen, event), rest[i+1:])
	}
}

// Respond gives the outcome of any payment events, payable or not and however
// many. The end event may be left out. Some schedule must meet the deadline.
func (g *Game) Respond(events []string) Outcome {
	var set []int
	for _, id := range events {
		event, known := g.project.index[id]
		if !known {
			panic("reference: there is no event " + id)
		}
		if event != g.project.end {
			set = append(set, event)
		}
	}
	return g.respond(set)
}

func (g *Game) respond(set []int) Outcome {
	p := g.project
	events := append(slices.Clone(set), p.end)
	outcome := Outcome{Client: math.Inf(-1)}
	for _, event := range events {
		outcome.Events = append(outcome.Events, p.events[event])
	}

	received, highest := make([]float64, len(g.schedules)), math.Inf(-1)
	for i, s := range g.schedules {
		slices.SortFunc(events[:len(set)], func(a, b int) int { return s.times[a] - s.times[b] })
		received[i] = p.presentPayments(events, s.times)
		highest = max(highest, received[i]-s.cost)
	}
	for i, s := range g.schedules {
		if contractor := received[i] - s.cost; contractor >= highest-p.tie() {
			if client := p.presentReturn(s.times) - received[i]; client > outcome.Client {
				outcome.Client, outcome.Contractor = client, contractor
			}
		}
	}
	outcome.MeetsFloor = p.meetsFloor(outcome.Contractor, p.tie())
	return outcome
}

// Best is the client's best outcome among those that meet the floor, if any does.
// Several may tie, with different contractor NPVs.
func (g *Game) Best() (best Outcome, found bool) {
	for _, outcome := range g.Outcomes {
		if outcome.MeetsFloor && (!found || outcome.Client > best.Client) {
			best, found = outcome, true
		}
	}
	return best, found
}

// Status is the one that a finished proof must report.
func (g *Game) Status() pb.Status {
	if len(g.Outcomes) == 0 {
		return pb.Status_STATUS_DEADLINE_INFEASIBLE
	}
	if _, found := g.Best(); !found {
		return pb.Status_STATUS_FLOOR_INFEASIBLE
	}
	return pb.Status_STATUS_OPTIMAL
}

// HighestContractor is the most that any payment set gives the contractor. Some
// schedule must meet the deadline.
func (g *Game) HighestContractor() float64 {
	return slices.MaxFunc(g.Outcomes, func(a, b Outcome) int { return cmp.Compare(a.Contractor, b.Contractor) }).Contractor
}

// Frontier lists the outcomes that meet the floor and that no other beats for
// both parties, from the client's best on, and one for each pair of NPVs.
func (g *Game) Frontier() []Outcome {
	var frontier []Outcome
	tie := g.project.tie()
	sorted := slices.SortedFunc(slices.Values(g.Outcomes), func(a, b Outcome) int { return cmp.Compare(b.Client, a.Client) })
	for _, outcome := range sorted {
		switch last := len(frontier) - 1; {
		case !outcome.MeetsFloor || (last >= 0 && outcome.Contractor <= frontier[last].Contractor+tie):
		case last >= 0 && outcome.Client >= frontier[last].Client-tie:
			frontier[last] = outcome
		default:
			frontier = append(frontier, outcome)
		}
	}
	return frontier
}

// PaymentEvents lists the events at which a plan pays.
func PaymentEvents(plan *pb.Plan) []string {
	var events []string
	for _, payment := range plan.GetPayments() {
		events = append(events, payment.GetEvent())
	}
	return events
}
