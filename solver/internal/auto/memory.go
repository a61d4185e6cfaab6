package auto

import (
	"slices"

	"github.com/paysched/paysched/solver/internal/auto/pool"
	"github.com/paysched/paysched/solver/internal/auto/standings"
	"github.com/paysched/paysched/solver/internal/contractor/welfare"
	"github.com/paysched/paysched/solver/internal/network"
)

// Memory carries work from one search to the next, where the instances differ
// only in deadline, floor or number of payments. Its zero value is empty.
type Memory struct {
	schedules []network.Schedule
	best      network.Set
	// The rest holds only for this deadline.
	deadline  int32
	welfare   *welfare.Bound
	responses standings.Responses
	// plans are the best of the earlier searches.
	plans []*network.Plan
}

func (m *Memory) recall(s *search) {
	if m == nil {
		return
	}
	net := s.problem.Net
	for _, schedule := range slices.Backward(m.schedules) {
		if schedule.Finish() <= net.Deadline {
			s.standings.Pool = s.standings.Pool.With(pool.NewEntry(net, schedule))
		}
	}
	if m.best != nil && net.IsSet(m.best) {
		s.position.Current = m.best
	}
	if m.deadline != net.Deadline {
		m.plans = nil
		return
	}
	if m.responses != nil {
		s.prover.Welfare = m.welfare
		s.standings.Responses = m.responses
	}
	for _, plan := range m.plans {
		if net.IsSet(plan.Set) {
			s.standings.Record(new(*plan), true)
		}
	}
}

func (m *Memory) remember(s *search) {
	if m == nil {
		return
	}
	m.deadline = s.problem.Net.Deadline
	m.welfare = s.prover.Welfare
	m.responses = s.standings.Responses
	m.schedules = nil
	for _, entry := range s.standings.Pool {
		m.schedules = append(m.schedules, entry.Schedule)
	}
	if best := s.standings.Best(); best != nil {
		m.best = best.Set
		m.plans = slices.DeleteFunc(m.plans, func(old *network.Plan) bool { return slices.Equal(old.Set, best.Set) })
		m.plans = append(m.plans, best)
	}
}
