package contractor

import (
	"math/rand/v2"
	"slices"

	"github.com/paysched/paysched/solver/internal/timing"
)

// improve searches neighbourhoods of the best schedule until the work reaches a
// limit or they stop giving anything.
func (s *Solver) improve(limit int64) {
	random := rand.New(rand.NewPCG(uint64(limit-s.work), uint64(len(s.set))))
	widest := int32(0)
	for v, lo := range s.costs.Lo {
		widest = max(widest, s.costs.Hi[v]-lo)
	}
	radius := int32(timing.T.R)
	all := func(int) bool { return true }
	for idle := 0; idle < int(timing.T.Idle) && s.work < limit && !s.stopped(); {
		before := s.answers.top
		for stride := max(1, widest/(radius*int32(2+random.IntN(4)))); stride > 1; stride = max(1, stride/int32(2+random.IntN(2))) {
			s.searchNearby(stride, radius, all, limit)
		}
		s.searchNearby(1, int32(timing.T.R1), all, limit)
		if timing.T.X > 0 {
			println("all", s.work/1e6, int(s.answers.top))
		}
		count := int(timing.T.Reg)
		for range 2 * len(s.costs.Lo) / count {
			s.searchNearby(1+int32(random.IntN(2))*(widest/256), int32(timing.T.R2), s.region(random, count), limit)
		}
		if timing.T.X > 0 {
			println("region", s.work/1e6, int(s.answers.top))
		}
		if idle++; s.answers.top > before+10*s.net.Tolerance {
			idle = 0
		}
	}
}

// region picks about count variables that are close in time.
func (s *Solver) region(random *rand.Rand, count int) func(int) bool {
	s.times = s.variables(s.answers.tied[0].schedule, s.times)
	sorted := slices.Sorted(slices.Values(s.times))
	middle := random.IntN(len(sorted))
	first, last := sorted[max(0, middle-count/2)], sorted[min(len(sorted)-1, middle+count/2)]
	return func(v int) bool { return s.times[v] >= first && s.times[v] <= last }
}

func (s *Solver) searchNearby(stride, radius int32, free func(int) bool, limit int64) {
	if s.work >= limit || s.stopped() {
		return
	}
	s.times = s.variables(s.answers.tied[0].schedule, s.times)
	s.nearby.build(s.times, stride, radius, free)
	effort := min(limit-s.work, int64(s.nearby.model.Size())*int64(timing.T.Eff))
	s.work += s.Engine.Solve(&s.nearby.model, &s.nearby, effort).Work
}
