package walk

import (
	"math"
	"slices"

	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/tuning"
)

// This file builds sets from nothing, for a walk to start from.

// fresh returns a set to start a cooling from, or nil if it is stopped, with the work spent.
func (m *mover) fresh(a aim, turn int, stopped func() bool) (network.Set, int64) {
	chance := m.tuning.BackLoadedChance
	if m.net.HasRules {
		chance = m.tuning.BackLoadedChanceUnderRules
	}
	backLoaded := !paysAtCuts(m.net) && m.random.Float64() < chance
	if backLoaded {
		return m.backLoaded(), 0
	}
	return m.path(a, turn, stopped)
}

// backLoaded returns a set whose payments are out of the contractor's way: at the events that
// must come last or, for some of them, first. Under a least payment they are spread over
// the later events, so that each can have some work of its own.
func (m *mover) backLoaded() (set network.Set) {
	count, events := m.net.Payments-1, m.byEarliest
	if m.net.MinPayment > 0 {
		events = slices.Clone(events)
		parts := 2 + m.random.IntN(8)
		late := events[len(events)-max(count, len(events)/parts):]
		m.random.Shuffle(len(late), func(i, j int) { late[i], late[j] = late[j], late[i] })
	} else {
		early := m.random.IntN(count/2+1) * m.random.IntN(2)
		for _, e := range m.byLatest[:early] {
			if e.time <= m.early.Schedule.Finish()/int32(2*count) {
				set = set.With(e.event)
			}
		}
	}
	for _, e := range slices.Backward(events) {
		if len(set) < count && !set.Has(e.event) {
			set = set.With(e.event)
		}
	}
	return set
}

// path returns a longest path on the earliest schedule: the client's or, where a floor is to
// be reached, the contractor's. It shuns events with float, which would not stay where they
// are. Turns after the first vary how much.
func (m *mover) path(a aim, turn int, stopped func() bool) (network.Set, int64) {
	shun := 4 * tuning.Stake(m.net, m.plan.Schedule)
	if turn > 1 {
		shun *= math.Pow(64, m.random.Float64()-0.7)
	}
	longest := func(contractorWeight float64) (network.Set, int64) {
		p := pathProblem{
			net:              m.net,
			outline:          m.early,
			contractorWeight: contractorWeight,
			rulePenalty:      a.penalties.Rule,
			eventPenalty:     func(event int32) float64 { return (1 + contractorWeight) * shun * math.Sqrt(m.float(event)) },
		}
		return p.solve(m.tuning.MaxPathEvents, stopped)
	}
	set, work := longest(0)
	missesFloor := set != nil && m.early.Under(set).Contractor < a.floor
	forContractor := missesFloor && (turn <= 1 || m.oneIn(2))
	if forContractor {
		set, _ = longest(a.floorPenalty)
	}
	return set, work
}

// firstSet is where the tabu search starts. Under rules or on stages it is a longest path.
func (t *Tabu) firstSet() network.Set {
	if t.net.Payments > 1 && (t.net.HasRules || paysAtCuts(t.net)) {
		m := newMover(t.problem, t.random)
		m.use(&network.Plan{Schedule: t.standings.Pool[0].Schedule})
		set, _ := m.path(t.aim, 0, t.crew.Stopped)
		if set != nil {
			return set
		}
	}
	if math.IsInf(t.aim.floor, -1) {
		return t.earliestSet()
	}
	return t.evenSet()
}

// earliestSet takes the events that must occur first, when little is due.
func (t *Tabu) earliestSet() network.Set {
	latest := func(event int32) int32 {
		_, latest := t.problem.Window(event)
		return latest
	}
	events := slices.Clone(t.net.Payable)
	slices.SortStableFunc(events, func(a, b int32) int { return int(latest(a) - latest(b)) })
	return slices.Sorted(slices.Values(events[:t.net.Payments-1]))
}

// evenSet spreads the payments evenly by value, which is about the best for the contractor.
func (t *Tabu) evenSet() network.Set {
	entry, count := t.standings.Pool[0], t.net.Payments-1
	events := slices.Clone(t.net.Payable)
	slices.SortStableFunc(events, func(a, b int32) int { return int(entry.Schedule.Times[a] - entry.Schedule.Times[b]) })
	set := make(network.Set, 0, count)
	for i, event := range events {
		due := float64(len(set)+1) / float64(count+1) * entry.Due(t.net.End())
		noneToSpare := len(events)-i == count-len(set)
		if len(set) < count && (entry.Due(event) >= due || noneToSpare) {
			set = append(set, event)
		}
	}
	slices.Sort(set)
	return set
}
