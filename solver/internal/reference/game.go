package reference

import (
	"cmp"
	"math"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Outcome is a payment set and what the contractor's response to it is worth.
type Outcome struct {
	// Events carry the payments. The end event is last; the rest are in no order. There
	// are none where the client does not choose.
	Events []string
	// Stages take their place on deliverables.
	Stages             []*pb.Stage
	Client, Contractor float64
	// Highest is the most that any schedule gives the contractor. A tie can leave it a little less.
	Highest float64
	// Passes says that the response meets the floor and passes the rules. Where responses
	// tie for both parties, it says so of all, and MayPass of at least one.
	Passes, MayPass bool
}

// Game is an instance with all its schedules listed.
type Game struct {
	// Outcomes has an entry for every payment set. It is empty when no schedule
	// meets the deadline.
	Outcomes []Outcome

	project   *project
	schedules []*schedule
}

// Play finds the contractor's response to every payment set.
func Play(instance *pb.Instance) *Game {
	g := &Game{project: newProject(instance)}
	for modes, times := range g.project.schedules() {
		g.schedules = append(g.schedules, g.project.newSchedule(slices.Clone(modes), slices.Clone(times)))
	}
	if len(g.schedules) == 0 {
		return g
	}
	for _, choice := range g.project.choices() {
		g.Outcomes = append(g.Outcomes, g.respond(choice))
	}
	return g
}

// RespondTo gives the outcome of a plan's payment events or stages.
func (g *Game) RespondTo(plan *pb.Plan) Outcome {
	if !g.project.onDeliverables() {
		return g.Respond(PaymentEvents(plan))
	}
	var list []int
	for _, named := range plan.GetStages() {
		list = append(list, g.project.addStage(named))
	}
	return g.respond(list)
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
	p, outcome := g.project, Outcome{Client: math.Inf(-1), Passes: true}
	if ClientChooses(p.terms) {
		outcome.Events = make([]string, 0, len(set)+1)
		for _, event := range set {
			outcome.Events = append(outcome.Events, p.events[event])
		}
		outcome.Events = append(outcome.Events, p.events[p.end])
	}
	if p.onDeliverables() {
		for _, k := range set {
			outcome.Stages = append(outcome.Stages, p.stages[k].Stage)
		}
	}

	var a account
	clients := make([]float64, len(g.schedules))
	contractors := make([]float64, len(g.schedules))
	for i, s := range g.schedules {
		a.open(s, set)
		clients[i], contractors[i] = a.client, a.contractor
	}
	outcome.Highest = slices.Max(contractors)
	enough := outcome.Highest - p.tie()
	for i := range g.schedules {
		if contractors[i] >= enough && clients[i] > outcome.Client {
			outcome.Client, outcome.Contractor = clients[i], contractors[i]
		}
	}
	for i, s := range g.schedules {
		if contractors[i] >= enough && clients[i] >= outcome.Client-p.tie() {
			a.open(s, set)
			passes := len(a.misses(p.tie())) == 0
			outcome.Passes, outcome.MayPass = outcome.Passes && passes, outcome.MayPass || passes
		}
	}
	return outcome
}

// Open reports whether the model leaves open if some payment set passes: responses
// to it tie for both parties, and the rules tell them apart. Best, Status and Frontier
// count such a set as failing, and a solver need not.
func (g *Game) Open() bool {
	return slices.ContainsFunc(g.Outcomes, func(o Outcome) bool { return o.Passes != o.MayPass })
}

// Best is the client's best outcome among those that pass, if any does.
// Several may tie, with different contractor NPVs.
func (g *Game) Best() (best Outcome, found bool) {
	for _, outcome := range g.Outcomes {
		if outcome.Passes && (!found || outcome.Client > best.Client) {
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
	if _, found := g.Best(); found {
		return pb.Status_STATUS_OPTIMAL
	}
	t := g.project.terms
	onSize := t.MinPayment != nil || t.MaxPayment != nil || t.MaxFinalPayment != nil
	if onSize || t.MinPaymentGap != nil || t.MaxPaymentGap != nil || t.FundingLimit != nil {
		return pb.Status_STATUS_RULES_INFEASIBLE
	}
	return pb.Status_STATUS_FLOOR_INFEASIBLE
}

// HighestContractor is the most that any payment set gives the contractor. Some
// schedule must meet the deadline.
func (g *Game) HighestContractor() float64 {
	return slices.MaxFunc(g.Outcomes, func(a, b Outcome) int { return cmp.Compare(a.Contractor, b.Contractor) }).Contractor
}

// Frontier lists the outcomes that pass and that no other beats for
// both parties, from the client's best on, and one for each pair of NPVs.
func (g *Game) Frontier() []Outcome {
	var frontier []Outcome
	tie := g.project.tie()
	sorted := slices.SortedFunc(slices.Values(g.Outcomes), func(a, b Outcome) int { return cmp.Compare(b.Client, a.Client) })
	for _, outcome := range sorted {
		switch last := len(frontier) - 1; {
		case !outcome.Passes || (last >= 0 && outcome.Contractor <= frontier[last].Contractor+tie):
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
		if payment.GetEvent() != "" {
			events = append(events, payment.GetEvent())
		}
	}
	return events
}
