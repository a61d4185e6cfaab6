package solver

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/risk"
	"github.com/paysched/paysched/solver/internal/screening"
	"github.com/paysched/paysched/solver/internal/staging"
)

const (
	// plainEffort is for an annealing on certain durations, and screenEffort for one on the screen.
	plainEffort  = 1e8
	screenEffort = 6e8
	// screenGain is the most that one move is taken to add to the screen's score, as a share
	// of the stake.
	screenGain = 1e-2
)

// stageSearch proposes lists of stages for a tender to price.
type stageSearch struct {
	*brief
	pricer  *pricer
	seed    int64
	fastest network.Schedule
	// projects has the project on deliverables for each advance that leaves something to pay.
	projects   []project
	catalogues []*staging.Catalogue
}

func newStageSearch(b *brief, pricer *pricer, seed int64, fastest network.Schedule) *stageSearch {
	s := &stageSearch{brief: b, pricer: pricer, seed: seed, fastest: fastest}
	for _, advance := range b.advances {
		var faults network.Violations
		p := newProject(withTerms(b.instance, withShares(b.staged, b.staged.PaymentRatio, advance)), &faults)
		if !faults.Any() {
			s.projects = append(s.projects, p)
			s.catalogues = append(s.catalogues, staging.NewCatalogue(p.net))
		}
	}
	if len(s.projects) == 0 {
		return nil
	}
	return s
}

// attempt returns nil if it finds nothing that is worth pricing. The first two attempts are
// the stages that pay soonest and latest. The others are searched on the screen.
func (s *stageSearch) attempt(number int, table standings) *offer {
	random := staging.NewRandom(s.seed, int64(number))
	reference, held := table[kindReference], table[kindStages]
	which := s.chooseAdvance(number, held, random)
	p := s.projects[which]

	known := reference.response.Schedule
	if held != nil {
		known = held.response.Schedule
	}
	guess := s.catalogues[which].NewGuess(p.net, p.net.Earliest(known))
	start := guess.EvenLayout(s.pricer.stopped)
	if start == nil {
		return nil
	}
	annealer := &staging.Annealer{Guess: guess, Objective: paySoonest, Random: random, Stopped: s.pricer.stopped}
	plain := staging.FromScratch.Lasting(guess.Steps(plainEffort))

	var plan *network.Plan
	switch number {
	case 0:
		plan = annealer.Attempt(start, plain)
	case 1:
		plan = s.catalogues[which].Opening(p.net, s.fastest, s.pricer.stopped)
	default:
		if held != nil && random.IntN(3) > 0 {
			start = cmp.Or(guess.Layout(held.stages), start)
		} else {
			start = annealer.Anneal(start, plain)
		}
		plan = s.screened(annealer, start, p, reference)
	}
	if plan == nil || !s.isWorthPricing(plan, p, held) {
		return nil
	}
	return &offer{kind: kindStages, terms: asDraft(p.instance, p.plan(plan).Stages).Terms, stages: plan.Stages}
}

func paySoonest(_ *staging.Layout, worth network.Worth) float64 { return worth.Contractor }

// chooseAdvance tries the largest, then the instance's own, and then mostly the leader's.
func (s *stageSearch) chooseAdvance(number int, held *bid, random *rand.Rand) int {
	switch {
	case number == 1:
		return 0
	case number == 0 || number == 2 || held == nil:
		return len(s.projects) - 1
	case random.IntN(4) == 0:
		return random.IntN(len(s.projects))
	}
	return max(0, slices.IndexFunc(s.projects, func(p project) bool { return p.net.AdvanceRatio == held.terms.AdvanceRatio }))
}

// screened anneals on a small sample of its own, so that no one sample's quirks steer the search.
func (s *stageSearch) screened(annealer *staging.Annealer, start *staging.Layout, p project, reference *bid) *network.Plan {
	known := annealer.Guess.Known
	sample := risk.Sample{Seed: annealer.Random.Uint64(), Draws: screening.Draws}
	durations := risk.NewGame(reference.net, nil, known, s.uncertainty).Durations(sample)
	screen := screening.NewScreen(p.net, known.Modes, durations, reference.contractor())

	annealer.Objective = screen.Score
	annealer.MostGain = screenGain * annealer.Guess.Stake()
	const fewestSteps = 1000
	steps := max(fewestSteps, min(int(screenEffort/screen.Effort()), annealer.Guess.Steps(plainEffort)))
	return annealer.Attempt(start, staging.Reheating.Lasting(steps))
}

// isWorthPricing leaves the floor and the funding limit to be judged at the contract's own price.
func (s *stageSearch) isWorthPricing(plan *network.Plan, p project, held *bid) bool {
	switch {
	case held == nil:
		return true
	case held.terms.AdvanceRatio == p.net.AdvanceRatio && slices.EqualFunc(held.stages, plan.Stages, network.Stage.Equal):
		return false
	}
	return !held.passes() || p.net.PaymentShortfall(p.net.LedgerOf(plan).Payments) == 0
}
