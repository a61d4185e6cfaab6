package standings

import (
	"cmp"
	"math"
	"slices"

	"github.com/paysched/paysched/solver/internal/auto/pool"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
)

// Standings may be used only where tasks are issued and merged.
type Standings struct {
	Position  *Position
	Pool      pool.Pool
	Responses Responses
	// Leaders may rest on unproven responses. Proven holds the best of the others.
	Leaders, Proven Leaders

	net     *network.Network
	control *control.Control
	// doubtful holds recent leaders with unproven responses, to fall back on: up to
	// maxDoubtful beyond those that lead now.
	doubtful    []*network.Plan
	maxDoubtful int
}

// New takes up the control's best plan and the position's proven one. frontierSize is 0 if
// only the best plan is wanted.
func New(problem *contractor.Problem, control *control.Control, position *Position, feasible network.Schedule, frontierSize int) *Standings {
	net := problem.Net
	s := &Standings{
		Position:    position,
		Pool:        pool.Pool{pool.NewEntry(net, feasible)},
		Responses:   make(Responses),
		Leaders:     NewLeaders(net, frontierSize),
		Proven:      NewLeaders(net, frontierSize),
		net:         net,
		control:     control,
		maxDoubtful: problem.Tuning.Verification.MaxDoubtful,
	}
	state, _, _ := control.Snapshot()
	for _, plan := range []*network.Plan{state.Best, position.Proven} {
		if plan == nil {
			continue
		}
		if plan.Proven {
			s.Proven = s.Proven.With(plan)
		} else {
			s.doubtful = append(s.doubtful, plan)
		}
		s.Pool = s.Pool.With(pool.NewEntry(net, plan.Schedule))
		s.Responses.Note(plan)
	}
	if state.Best != nil { // so that it is not announced again
		s.Leaders = s.Leaders.With(state.Best)
	}
	s.chooseLeaders()
	return s
}

// Best is the client's best acceptable plan, or nil.
func (s *Standings) Best() *network.Plan { return s.Leaders.Best() }

// BestIsDoubtful reports whether there is a best plan, and its response is unproven.
func (s *Standings) BestIsDoubtful() bool { return s.Best() != nil && !s.Best().Proven }

// Closest is the best plan or, without one, the nearest to being acceptable, if any.
func (s *Standings) Closest() *network.Plan {
	state, _, _ := s.control.Snapshot()
	return cmp.Or(s.Best(), state.Closest)
}

// Save hands the position to the control, for the next checkpoint.
func (s *Standings) Save() {
	s.Position.Proven = s.Proven.Best()
	s.control.SavePosition(*s.Position)
}

// Record takes in a response. Only a proven or verified one may lead, but any may correct a
// doubtful plan. It may change the plan to the best that is known of its set.
func (s *Standings) Record(plan *network.Plan, verified bool) {
	if s.Responses[plan.Set.Key()].Proven && !plan.Proven {
		return
	}
	same := slices.IndexFunc(s.doubtful, func(old *network.Plan) bool { return slices.Equal(old.Set, plan.Set) })
	if same >= 0 {
		old := s.doubtful[same]
		noBetter := !plan.Proven && plan.Contractor <= old.Contractor
		if noBetter && plan.Bound >= old.Bound {
			return
		}
		bound := min(plan.Bound, old.Bound)
		if noBetter {
			*plan = *old
		}
		plan.Bound = bound
		verified = true // it has withstood all that the old one did
		s.doubtful = slices.Delete(s.doubtful, same, same+1)
	}
	s.Responses.Note(plan)
	if plan.Proven {
		s.Proven = s.Proven.With(plan)
	} else if verified {
		s.doubtful = append(s.doubtful, plan)
	}
	s.chooseLeaders()
	if s.net.Accepts(plan) {
		return
	}
	closer := s.control.Reject(s.net, new(*plan))
	if closer && s.Best() == nil {
		s.Position.Idle = 0 // coming closer is headway too
	}
}

// Learn adds a schedule to the pool, and lets the contractor switch to it under
// every doubtful plan where that pays.
func (s *Standings) Learn(entry *pool.Entry) {
	s.Pool = s.Pool.With(entry)
	changed := false
	for i, old := range s.doubtful {
		if entry.Under(old.Set).Contractor > old.Contractor+s.net.Tolerance {
			s.doubtful[i] = s.Rescheduled(old, entry.Schedule)
			s.Responses.Note(s.doubtful[i])
			changed = true
		}
	}
	if changed {
		s.chooseLeaders()
	}
}

// LearnSchedule is Learn for a schedule that has no entry yet.
func (s *Standings) LearnSchedule(schedule network.Schedule) {
	s.Learn(pool.NewEntry(s.net, schedule))
}

// Rescheduled returns a copy of an unproven plan with a better response.
func (s *Standings) Rescheduled(old *network.Plan, schedule network.Schedule) *network.Plan {
	plan := *old
	plan.Schedule = schedule
	return s.net.Booked(&plan)
}

// DropDoubtful leaves only proven plans, and those given.
func (s *Standings) DropDoubtful(except ...*network.Plan) (dropped []*network.Plan) {
	dropped = slices.DeleteFunc(s.doubtful, func(plan *network.Plan) bool { return slices.Contains(except, plan) })
	s.doubtful = except
	s.chooseLeaders()
	return dropped
}

// chooseLeaders picks them from the proven and the doubtful plans, and announces a new best.
func (s *Standings) chooseLeaders() {
	was, spacing := s.Best(), s.Leaders.spacing
	s.Leaders = s.Proven
	if len(s.doubtful) > 0 {
		s.Leaders = s.Leaders.thin(spacing)
	}
	slices.SortStableFunc(s.doubtful, ByClient)
	s.doubtful = slices.DeleteFunc(s.doubtful, func(plan *network.Plan) bool { return !s.Proven.Wants(plan.Worth()) })
	for _, plan := range s.doubtful {
		s.Leaders = s.Leaders.With(plan)
	}
	for len(s.doubtful) > len(s.Leaders.Plans)+s.maxDoubtful {
		s.dropMostAlike()
	}
	if best := s.Best(); best != was {
		s.Save()
		s.control.Announce(best)
	}
}

// dropMostAlike drops the doubtful plan, other than a leader, that is nearest to the one
// before it. Plans that are alike fall to the same correction, so they are no fallback.
func (s *Standings) dropMostAlike() {
	nearest, least := 0, math.Inf(1)
	for i, plan := range s.doubtful {
		apart := s.doubtful[max(0, i-1)].Client - plan.Client
		if apart < least && !slices.Contains(s.Leaders.Plans, plan) {
			nearest, least = i, apart
		}
	}
	s.doubtful = slices.Delete(s.doubtful, nearest, nearest+1)
}
