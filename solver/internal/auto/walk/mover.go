package walk

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/tuning"
)

// mover proposes payment sets to a chain.
type mover struct {
	net     *network.Network
	tuning  *tuning.Annealing
	problem *contractor.Problem
	random  *rand.Rand

	plan *network.Plan
	// early outlines the earliest schedule in the plan's modes. A contractor brings work
	// forward to be paid for it, so that foretells payments better than its last response.
	early *network.Outline
	// byEarliest and byLatest hold the payable events by either end of their windows,
	// since only there do they hold a payment in place. critical holds those with little float.
	byEarliest, byLatest, critical menu
}

func newMover(problem *contractor.Problem, random *rand.Rand) *mover {
	return &mover{net: problem.Net, tuning: &problem.Tuning.Annealing, problem: problem, random: random}
}

// use makes a plan the one to move from.
func (m *mover) use(plan *network.Plan) {
	m.plan = plan
	if m.early == nil || !slices.Equal(m.early.Schedule.Modes, plan.Schedule.Modes) {
		m.early = m.net.NewOutline(m.net.Earliest(plan.Schedule))
	}
	if m.byEarliest == nil {
		m.listEvents()
	}
}

// oneIn draws true once in so many times.
func (m *mover) oneIn(times int) bool { return m.random.IntN(times) == 0 }

// move swaps one event, or now and then more. Where the earliest schedule is a good guide, it
// often passes over the moves that would lose more than the given sum there. The set may be nil.
func (m *mover) move(a aim, loss float64) (set network.Set, guesses []contractor.Guess, work int64) {
	const tries = 24
	guided := paysAtCuts(m.net) && m.random.Float64() < m.tuning.GuidedChance
	guided = guided || (!m.problem.OneMode() && !m.oneIn(2))
	// The guide measures the contractor's NPV from the plan's, so that the floor means the same.
	own := m.early.Under(m.plan.Set)
	offset := network.Worth{Contractor: m.plan.Contractor - own.Contractor}
	own.Contractor = m.plan.Contractor
	least := a.score(own) - loss
	for range tries {
		work += int64(100 + 30*len(m.plan.Set))
		set, guesses = m.plan.Set, guesses[:0]
		for more := true; more; more = m.oneIn(5) {
			set, guesses = m.swap(set, guesses)
		}
		if len(guesses) == 0 {
			continue
		}
		if paysAtCuts(m.net) && m.net.MinPayment > 0 {
			roomy := m.makeRoom(set, guesses[len(guesses)-1].Event)
			if roomy != nil || m.plan.Shortfall == 0 { // a plan that misses the rules may move without room
				set = roomy
			}
		}
		if set != nil && (!guided || a.score(m.early.Under(set).Plus(offset)) >= least) {
			return set, guesses, work
		}
	}
	return nil, nil, work
}

// swap moves one payment to another event: mostly near its time, and otherwise beside another
// payment or anywhere. It adds a guess of the new payment's time, unless it changes nothing.
func (m *mover) swap(set network.Set, guesses []contractor.Guess) (network.Set, []contractor.Guess) {
	leaving := m.drawLeaving(set)
	events := m.drawMenu()
	time := m.time(leaving)
	lot := m.random.IntN(8)
	switch lot {
	case 0:
		time = events[m.random.IntN(len(events))].time
	case 1:
		time = m.time(set[m.random.IntN(len(set))])
	}
	entering := m.drawNear(events, time, 2+3*len(events)/len(set))
	if set.Has(entering.event) || !m.plan.Set.Has(leaving) {
		return set, guesses
	}
	atItsOwnTime := m.oneIn(2)
	if atItsOwnTime {
		time = entering.time
	}
	return set.Without(leaving).With(entering.event), append(guesses, contractor.Guess{Event: entering.event, Time: time})
}

// drawLeaving favours the events with much float, whose payments the contractor can move.
func (m *mover) drawLeaving(set network.Set) int32 {
	event := set[m.random.IntN(len(set))]
	rival := set[m.random.IntN(len(set))]
	byFloat := m.oneIn(2)
	if byFloat && m.float(rival) > m.float(event) {
		return rival
	}
	return event
}

func (m *mover) drawMenu() menu {
	late := m.oneIn(3)
	critical := false
	if len(m.critical) > 0 {
		critical = m.random.Float64() < m.tuning.CriticalChance
		critical = critical || (paysAtCuts(m.net) && !m.oneIn(8))
	}
	switch {
	case critical:
		return m.critical
	case late:
		return m.byLatest
	default:
		return m.byEarliest
	}
}

// drawNear draws an event up to reach places from a time, the nearer the likelier. It then
// takes the one with the least float among that and a few of its neighbours.
func (m *mover) drawNear(events menu, time int32, reach int) timed {
	const neighbours = 6 // on either side
	step := int(math.Pow(float64(reach), m.random.Float64()))
	earlier := m.oneIn(2)
	if earlier {
		step = -step
	}
	place := events.placeOf(time) + step
	best := events.at(place - m.random.IntN(2))
	rivals := 1 << m.random.IntN(3)
	for range rivals {
		rival := events.at(place + m.random.IntN(2*neighbours+1) - neighbours)
		if m.float(rival.event) < m.float(best.event) {
			best = rival
		}
	}
	return best
}

// makeRoom pushes the cuts on either side of one outwards, until no stage is below the
// least payment. It returns nil if they run out of room.
func (m *mover) makeRoom(set network.Set, kept int32) network.Set {
	earned := func(event int32) float64 { return m.early.Offers[event].Earned }
	tooSmall := func(from, to float64) bool { return m.net.AmountShortfall(m.net.ProgressRatio()*(to-from)) > 0 }
	cuts := slices.SortedFunc(slices.Values(set), func(a, b int32) int { return cmp.Compare(m.time(a), m.time(b)) })
	place := slices.Index(cuts, kept)
	for k := place + 1; k < len(cuts); k++ {
		from := earned(cuts[k-1])
		if !tooSmall(from, earned(cuts[k])) {
			continue
		}
		i := sort.Search(len(m.critical), func(i int) bool { return !tooSmall(from, earned(m.critical[i].event)) })
		if i == len(m.critical) {
			return nil
		}
		cuts[k] = m.critical[i].event
	}
	for k := place - 1; k >= 0; k-- {
		to := earned(cuts[k+1])
		if !tooSmall(earned(cuts[k]), to) {
			continue
		}
		i := sort.Search(len(m.critical), func(i int) bool { return tooSmall(earned(m.critical[i].event), to) })
		if i == 0 {
			return nil
		}
		cuts[k] = m.critical[i-1].event
	}
	if tooSmall(0, earned(cuts[0])) {
		return nil
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	if len(cuts) < len(set) {
		return nil
	}
	return cuts
}
