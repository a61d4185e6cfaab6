package walk

import (
	"cmp"
	"math/rand/v2"

	"github.com/paysched/paysched/solver/internal/auto/crew"
	"github.com/paysched/paysched/solver/internal/auto/standings"
	"github.com/paysched/paysched/solver/internal/auto/verify"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/tuning"
)

// Annealer keeps a chain of simulated annealing on each thread. A chain cools again and
// again, each time from a leader or from a fresh set.
type Annealer struct {
	net       *network.Network
	tuning    *tuning.Annealing
	problem   *contractor.Problem
	crew      *crew.Crew
	standings *standings.Standings
	verifier  *verify.Verifier
	position  *standings.Position

	// idle holds the chains that no task has, and promised the iterations that the
	// others may yet claim.
	idle     []*chain
	promised int64
	// taken counts the sets so far. No task takes up more, so the first plans come soon.
	taken int64
	// walked and verified are the work spent so far on each.
	walked, verified float64
}

// NewAnnealer returns an annealer that has no chains yet.
func NewAnnealer(problem *contractor.Problem, crew *crew.Crew, standings *standings.Standings, verifier *verify.Verifier) *Annealer {
	return &Annealer{
		net:       problem.Net,
		tuning:    &problem.Tuning.Annealing,
		problem:   problem,
		crew:      crew,
		standings: standings,
		verifier:  verifier,
		position:  standings.Position,
	}
}

// Suits reports whether it is the better walk: where it can take up many sets, where rules or
// stages make the pool a poor guide, or where responses are so costly that the start decides.
func (a *Annealer) Suits() bool {
	if a.tuning.Off {
		return false
	}
	poorPool := a.net.HasRules || paysAtCuts(a.net)
	return a.problem.Tuning.Tabu.Off || a.problem.OneMode() || poorPool || !a.problem.Small()
}

// Walk goes on for a round's quota, or until the verifier calls for the closing. There must
// be more than one payment set.
func (a *Annealer) Walk(efforts tuning.Efforts) {
	for len(a.idle) < a.crew.Size() {
		random := rand.New(rand.NewPCG(a.crew.NextSeed(), 0))
		a.idle = append(a.idle, newChain(a.problem, random, a.crew.Stopped))
	}
	a.verifier.Corrected = func(plan *network.Plan) {
		for _, c := range a.idle {
			c.correct(plan)
		}
	}
	for !a.finished(efforts) {
		starved := a.crew.RunUntilStarved(a.crew.Size(), func() (crew.Task, bool) {
			if a.finished(efforts) || a.verificationDue() {
				return nil, false
			}
			return a.issue(efforts)
		})
		a.verify(efforts, starved)
		if starved {
			a.crew.Control.Exhausted()
		}
	}
}

func (a *Annealer) finished(efforts tuning.Efforts) bool {
	return a.position.Work >= efforts.Phase*float64(a.crew.Size()) || a.verifier.Closing() || a.crew.Stopped()
}

func (a *Annealer) verificationDue() bool {
	return a.verifier.HasWork() && a.verified < a.tuning.VerifyingShare*a.walked
}

// verify tries a contender on each thread, or all of them if the walk is at its end.
func (a *Annealer) verify(efforts tuning.Efforts, all bool) {
	// The longer the search has gone on, the longer a leader is likely to last.
	effort := min(max(efforts.Screen, int64(a.walked/a.tuning.WalkPerVerification)), efforts.Verify)
	most := a.crew.Size()
	if a.standings.Leaders.Frontier() {
		most *= 4
	}
	if len(a.verifier.Contenders()) == 0 && a.verificationDue() {
		a.verified += a.verifier.DoubtBest(effort)
	}
	a.verified += a.verifier.Race(efforts.Screen, effort, func(started int) bool {
		return (started >= most && !all) || a.verifier.Closing()
	})
}

func (a *Annealer) issue(efforts tuning.Efforts) (next crew.Task, starved bool) {
	room := a.crew.Control.Room() - a.promised
	if room <= 0 {
		return nil, true
	}
	fairShare := 1 + (room-1)/int64(len(a.idle))
	c := a.idle[0]
	a.idle = a.idle[1:]
	if c.cooled() {
		a.reheat(c, efforts.Cooling)
	}
	t := &stretch{by: a, chain: c, allowed: min(fairShare, 1+a.taken), effort: efforts.Screen, bar: a.standings.Leaders}
	for _, plan := range a.verifier.Contenders() {
		t.bar = t.bar.With(plan)
	}
	a.promised += t.allowed
	return t, false
}

// reheat gives a chain that has cooled its next start and aim.
func (a *Annealer) reheat(c *chain, length float64) {
	s := a.standings
	a.position.Moves++
	if c.best != nil && !c.best.Proven {
		a.verifier.Reserve(a.net.Booked(c.best))
	}
	leader, floor := restart(a.net, s.Leaders, c.random)
	from := cmp.Or(leader, s.Closest())
	if from == nil {
		from = new(a.net.NewPlan(a.net.Payable[:a.net.Payments-1], s.Pool[0].Schedule))
	}
	switch frontier := s.Leaders.Frontier(); {
	case frontier && floor == a.net.Floor && a.problem.Timetabled(): // its first plan is the hardest to find
		length /= 2
	case frontier:
		length /= 8
	case a.problem.Polynomial(): // no response misleads it, so a slow cooling pays
		length *= 2
	}
	c.reheat(from, floor, length)
}
