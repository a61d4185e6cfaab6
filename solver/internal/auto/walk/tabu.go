package walk

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/paysched/paysched/solver/internal/auto/crew"
	"github.com/paysched/paysched/solver/internal/auto/pool"
	"github.com/paysched/paysched/solver/internal/auto/standings"
	"github.com/paysched/paysched/solver/internal/auto/verify"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/tuning"
)

// Tabu walks over payment sets. A move swaps payment events for others; the pool
// picks the promising moves, and the contractor's responses decide among them.
type Tabu struct {
	net       *network.Network
	tuning    *tuning.Tabu
	problem   *contractor.Problem
	crew      *crew.Crew
	standings *standings.Standings
	verifier  *verify.Verifier
	position  *standings.Position

	random *rand.Rand
	aim    aim
	// frozenUntil is the move until which an event may not enter or leave the set.
	frozenUntil []uint64
	// pending holds the keys of the sets in flight.
	pending map[string]bool
	// looked holds the plans since the last move.
	looked []*network.Plan
	values pool.Values

	// walkBest is the best score since the last restart, and walkIdle counts the looks since.
	walkBest float64
	walkIdle int
}

// NewTabu returns a tabu search that carries on from the standings' position.
func NewTabu(problem *contractor.Problem, crew *crew.Crew, standings *standings.Standings, verifier *verify.Verifier) *Tabu {
	net, penalties := problem.Net, &problem.Tuning.Penalties
	return &Tabu{
		net:         net,
		tuning:      &problem.Tuning.Tabu,
		problem:     problem,
		crew:        crew,
		standings:   standings,
		verifier:    verifier,
		position:    standings.Position,
		random:      rand.New(rand.NewPCG(uint64(crew.Seed), standings.Position.Moves)),
		aim:         newAim(net, penalties, penalties.TabuFloor),
		frozenUntil: make([]uint64, len(net.Events)),
		pending:     make(map[string]bool),
		walkBest:    math.Inf(-1),
	}
}

// LookFirst looks at one set on its own, to have a plan soon.
func (t *Tabu) LookFirst(efforts tuning.Efforts) {
	issued := false
	t.crew.Run(1, func() (next crew.Task, starved bool) {
		if !issued {
			next, starved = t.issue(t.current(), efforts.FirstPlan)
			issued = !starved
		}
		return next, starved
	})
}

// Walk goes on for a round's quota, or until the verifier calls for the closing, or until
// nothing has improved for long. brief makes that a moment, for a quick proof that is waiting.
// It splits its work about evenly between new sets and their verification.
func (t *Tabu) Walk(efforts tuning.Efforts, brief bool) {
	t.verifier.Corrected = func(plan *network.Plan) {
		if slices.Equal(plan.Set, t.position.Current) {
			t.walkBest = min(t.walkBest, t.aim.score(plan.Worth()))
		}
	}
	firstEffort := t.problem.Tuning.Verification.Escalation * efforts.Screen
	leastTurn := float64(4*efforts.Screen) * float64(t.crew.Size())
	lastVerification, over := 0.0, false
	for !over && !t.crew.Stopped() {
		turnEnds := t.position.Work + max(lastVerification, leastTurn)
		starved := t.crew.RunUntilStarved(2*t.crew.Size(), func() (crew.Task, bool) {
			over = t.finished(efforts, brief)
			verificationDue := t.position.Work >= turnEnds && len(t.verifier.Contenders()) > 0
			if over || verificationDue {
				return nil, false
			}
			set := t.propose()
			if set == nil {
				over = true
				return nil, false
			}
			return t.issue(set, efforts.Screen)
		})
		lastVerification = t.verifier.Race(firstEffort, efforts.Verify, func(int) bool { return t.verifier.Closing() })
		if starved {
			t.crew.Control.Exhausted()
		}
	}
}

func (t *Tabu) finished(efforts tuning.Efforts, brief bool) bool {
	mostIdle := 8 * t.tuning.Patience << min(t.position.Round, t.problem.Tuning.Rounds.LastDoubling)
	if brief {
		mostIdle = t.tuning.LooksBeforeQuickProof
	}
	quotaSpent := t.position.Work >= efforts.Phase*float64(t.crew.Size())
	return quotaSpent || t.position.Idle+len(t.pending) >= mostIdle || t.verifier.Closing()
}

// current returns the set that the walk is at, and first gives it one if it has none.
func (t *Tabu) current() network.Set {
	if t.position.Current == nil {
		t.position.Current = t.firstSet()
	}
	return t.position.Current
}

func (t *Tabu) issue(set network.Set, effort int64) (next crew.Task, starved bool) {
	claimed := t.crew.Control.Claim(1)
	if claimed == 0 {
		return nil, true
	}
	t.pending[set.Key()] = true
	return &look{by: t, set: set, pool: t.standings.Pool, effort: effort, seed: t.crew.NextSeed()}, false
}

// look is the task of finding the response to one set, with little effort.
type look struct {
	by     *Tabu
	set    network.Set
	pool   pool.Pool
	effort int64
	seed   uint64

	plan  network.Plan
	entry *pool.Entry
	work  int64
}

func (l *look) Run(w *crew.Worker) {
	before := w.Solver.Work()
	w.Values.Reset(l.pool, l.set)
	start, _ := w.Values.Best()
	l.plan = w.Solver.Respond(l.set, start.Schedule, l.effort, l.seed)
	l.entry = pool.NewEntry(l.by.net, l.plan.Schedule)
	l.work = w.Solver.Work() - before
}

func (l *look) Merge() {
	t := l.by
	delete(t.pending, l.set.Key())
	t.position.Work += float64(l.work)
	t.position.Idle++
	t.verifier.Enter(&l.plan)
	t.standings.Learn(l.entry)
	t.step(&l.plan)
	t.standings.Save()
}

// step takes in a response. It moves at once on a gain, and otherwise to the best of a few.
func (t *Tabu) step(plan *network.Plan) {
	t.walkIdle++
	if score := t.aim.score(plan.Worth()); score > t.walkBest+t.net.Margin() {
		t.walkBest = score
		t.walkIdle = 0
	}
	t.looked = append(t.looked, plan)
	if len(t.looked) < t.tuning.LooksPerMove && t.walkIdle > 0 {
		return
	}
	byScore := func(a, b *network.Plan) int { return cmp.Compare(t.aim.score(a.Worth()), t.aim.score(b.Worth())) }
	next := slices.MaxFunc(t.looked, byScore).Set
	t.looked = t.looked[:0]
	if t.walkIdle >= t.tuning.Patience {
		next = t.restart()
	}
	t.moveTo(next)
}

func (t *Tabu) moveTo(next network.Set) {
	t.position.Moves++
	for _, event := range t.position.Current {
		if !next.Has(event) {
			t.frozenUntil[event] = t.position.Moves + uint64(t.tuning.Tenure)
		}
	}
	for _, event := range next {
		if !t.position.Current.Has(event) { // for less long, or a small set would soon be frozen whole
			t.frozenUntil[event] = t.position.Moves + uint64(min(t.tuning.Tenure, len(next)/4))
		}
	}
	t.position.Current = next
}

// restart begins a new walk near a leader.
func (t *Tabu) restart() network.Set {
	t.walkBest = math.Inf(-1)
	t.walkIdle = 0
	clear(t.frozenUntil)
	set := t.position.Current
	leader, floor := restart(t.net, t.standings.Leaders, t.random)
	if leader != nil {
		set = leader.Set
		t.aim.floor = floor
	}
	swaps := t.random.IntN(2 + len(set)/3)
	for range swaps {
		set = t.randomSwap(set)
	}
	return set
}
