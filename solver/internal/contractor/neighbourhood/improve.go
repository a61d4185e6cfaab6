package neighbourhood

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/paysched/paysched/solver/internal/contractor/game"
	"github.com/paysched/paysched/solver/internal/timing"
	"github.com/paysched/paysched/solver/internal/tuning"
)

// Search keeps its memory for reuse.
type Search struct {
	*nearby
	tuning *tuning.Neighbourhoods
	engine *timing.Solver
	// widest is the largest float of any variable.
	widest int32
	// region is how many variables a move frees.
	region int

	random *rand.Rand
	limit  int64
	sorted []int32
}

// New returns a search of a game's neighbourhoods.
func New(g *game.Game, engine *timing.Solver) *Search {
	s := &Search{nearby: &nearby{Game: g}, tuning: &g.Tuning.Neighbourhoods, engine: engine}
	s.region = max(40, int(2.5*math.Sqrt(float64(g.Variables()))))
	for v := range int32(g.Variables()) {
		s.widest = max(s.widest, s.float(v))
	}
	return s
}

// Improve betters the game's best schedule until the work reaches a limit, or the given
// number of kicks in a row have led nowhere. size is that of the whole model.
func (s *Search) Improve(limit int64, size, patience int, seed uint64) {
	s.limit = limit
	s.random = rand.New(rand.NewPCG(seed, math.Float64bits(s.Answers.Top)))
	s.returnToBest()
	s.descend(0, s.Net.Deadline)

	kicks := s.kicks(size)
	idle := 0
	for idle < patience && !s.spent() {
		top, work := s.Answers.Top, s.Work
		kick := mostDue(kicks, limit-work)
		s.descend(kick.do())
		kick.spent += float64(s.Work-work) + 1
		idle++
		if s.Answers.Top > top+s.leastGain() {
			idle = 0
		}
		s.returnToBest()
	}
}

func (s *Search) float(v int32) int32 { return s.Costs.Hi[v] - s.Costs.Lo[v] }

func (s *Search) spent() bool { return s.Work >= s.limit || s.Stopped() }

func (s *Search) leastGain() float64 {
	return max(s.tuning.WorthwhileGain*s.Net.Price, 10*s.Net.Tolerance)
}

func (s *Search) returnToBest() {
	s.centre = s.Times(s.Answers.Best().Schedule, s.centre)
	s.value = s.Answers.Top
}

// descend sweeps a span of time with moves of every kind, until they gain little.
func (s *Search) descend(first, last int32) {
	whole := first <= 0 && last >= s.Net.Deadline
	before := math.Inf(-1)
	gained := func() bool { return s.value > before+s.leastGain() }
	for gained() && !s.spent() {
		before = s.value
		s.sweep(first, last, move{stride: 1, radius: s.tuning.FineRadius})
		s.sweep(first, last, move{radius: s.tuning.CoarseRadius})
		order := s.random.Perm(len(s.Payers))
		for _, k := range order[:min(len(order), s.tuning.MaxRelocations)] {
			if payer := s.Payers[k]; s.Costs.Hi[payer] >= first && s.Costs.Lo[payer] <= last {
				s.try(s.relocation(payer))
			}
		}
		if whole && !gained() {
			s.try(move{last: last, stride: 1, radius: s.tuning.WholeRadius})
		}
	}
}

func (s *Search) sortTimes() []int32 {
	s.sorted = append(s.sorted[:0], s.centre...)
	slices.Sort(s.sorted)
	return s.sorted
}

// sweep tries a move on overlapping regions. A move without a stride gets a
// random one each time.
func (s *Search) sweep(first, last int32, pattern move) {
	sorted, size := s.sortTimes(), s.region
	from, _ := slices.BinarySearch(sorted, first)
	to, _ := slices.BinarySearch(sorted, last+1)
	end := min(max(to-size/4, from+1), len(sorted))
	for i := from - s.random.IntN(size/2); i < end && !s.spent(); i += size * 3 / 5 {
		mv := pattern
		mv.first = sorted[max(0, i)]
		mv.last = sorted[min(i+size, len(sorted))-1]
		mv.shift = s.random.Float64() < s.tuning.ShiftChance
		if mv.stride == 0 {
			mv.stride = 1 + s.random.Int32N(max(1, s.widest/(4*mv.radius)))
		}
		s.try(mv)
	}
}

// relocation lets one payment fall anywhere in its window, with nearly all others
// where they are. The relaxation is then tight, so the move is cheap for its size.
func (s *Search) relocation(payer int32) move {
	lo, hi, now := s.Costs.Lo[payer], s.Costs.Hi[payer], s.centre[payer]
	mv := move{first: lo - s.widest/8, last: hi + s.widest/8, radius: s.tuning.RelocationRadius}
	mv.stride = max(now-lo, hi-now)/mv.radius + 1
	mv.stride -= s.random.Int32N((mv.stride + 1) / 2)
	for _, v := range s.Payers {
		stays := v != payer && s.random.IntN(len(s.Payers)) > 0
		if stays {
			mv.pinned = append(mv.pinned, v)
		}
	}
	return mv
}

func (s *Search) try(mv move) {
	if s.spent() {
		return
	}
	model := s.build(mv)
	if model == nil {
		return
	}
	effort := min(s.limit-s.Work, int64(model.Size())*s.tuning.PassesPerMove)
	s.Work += s.engine.Solve(model, s.nearby, effort).Work
}
