package timetable

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/paysched/paysched/solver/internal/contractor/game"
	"github.com/paysched/paysched/solver/internal/lattice"
	"github.com/paysched/paysched/solver/internal/timing"
	"github.com/paysched/paysched/solver/internal/tuning"
)

// Search keeps its memory for reuse.
type Search struct {
	*game.Game
	tuning *tuning.Timetables
	stairs lattice.Stairs
	goal   lattice.Staircase
	graph  lattice.Graph
	random *rand.Rand
	source rand.PCG

	// pins holds the variables of the payers and then of the end, and apart[j·len(pins)+k]
	// the least time from one to another.
	pins, apart []int32
	// at holds the pins' present times, and next those to be tried.
	at, next []int32
	// present is the schedule of the present times, and value what the contractor makes of it.
	present []int32
	value   float64
	// ceilings holds, by a hash of the times tried, what they were worth at most.
	ceilings map[uint64]float64

	lo, hi, times []int32
	waits         []wait
}

// span is a stretch of time, both ends included.
type span struct{ first, last int32 }

var (
	never  = span{math.MaxInt32, -1}
	always = span{0, math.MaxInt32}
)

func (s span) including(time int32) span { return span{min(s.first, time), max(s.last, time)} }

// clamp returns the nearest time within the span.
func (s span) clamp(time int32) int32 { return min(max(time, s.first), s.last) }

// New returns a search of a game's timetables.
func New(g *game.Game) *Search { return &Search{Game: g, tuning: &g.Tuning.Timetables} }

// Begin takes up the game's set, with its payments where they are in a schedule.
func (t *Search) Begin(times []int32, seed uint64) {
	if t.ceilings == nil {
		t.prepare()
	}
	clear(t.ceilings)
	t.source.Seed(seed, uint64(len(t.Payers)))
	t.pins = append(t.pins[:0], t.Payers...)
	t.pins = append(t.pins, t.End())
	t.at = t.at[:0]
	t.apart = t.apart[:0]
	for _, from := range t.pins {
		t.at = append(t.at, times[from])
		t.addDistances(from)
	}
	t.present = append(t.present[:0], times...)
	t.value = math.Inf(-1)
}

// prepare waits for the first use, as most games have no need of it.
func (t *Search) prepare() {
	game.SetGraph(&t.graph, &t.Costs)
	t.stairs = lattice.Stairs{Stopped: t.Stopped, MaxNodes: t.Tuning.Sizes.Breakpoints}
	t.stairs.Use(&t.graph)
	t.goal = lattice.Staircase{Discount: t.Discount, Weights: t.Costs.Weights, Values: make([]float64, t.Variables())}
	for _, e := range t.Values {
		t.goal.Values[e.Variable] = t.Net.Contractor.PerValue * e.Value
	}
	t.ceilings = make(map[uint64]float64)
	t.times = make([]int32, t.Variables())
	t.random = rand.New(&t.source)
}

// addDistances appends the least time from a variable to each pin.
func (t *Search) addDistances(from int32) {
	if t.Order.Known() {
		for _, to := range t.pins {
			t.apart = append(t.apart, t.Order.Least(from, to))
		}
		return
	}
	for v := range t.times {
		t.times[v] = timing.Unrelated
	}
	t.times[from] = 0
	for _, a := range t.graph.Arcs {
		if t.times[a.Tail] != timing.Unrelated {
			t.times[a.Head] = max(t.times[a.Head], t.times[a.Tail]+a.Lag)
		}
	}
	for _, to := range t.pins {
		t.apart = append(t.apart, t.times[to])
	}
	t.Work += int64(len(t.graph.Arcs))
}

// endPin is the place of the end among the pins.
func (t *Search) endPin() int { return len(t.pins) - 1 }

// resetNext begins a move from the present times.
func (t *Search) resetNext() { t.next = append(t.next[:0], t.at...) }

// Reschedule decodes the present times in full. It reports false if the project is too large
// for that, or the search is stopped.
func (t *Search) Reschedule() bool {
	t.resetNext()
	return t.try(math.Inf(-1), always)
}

// try moves the pins to next, which must be feasible, if the contractor can then reach
// the given NPV. The work outside a span of time stays where it is, as far as it can.
func (t *Search) try(least float64, free span) (moved bool) {
	key := hash(t.next, free)
	if ceiling, known := t.ceilings[key]; known && ceiling <= least {
		return false
	}
	t.setWindows(t.next)
	for v, time := range t.present {
		if time < free.first || time > free.last {
			time = span{t.lo[v], t.hi[v]}.clamp(time)
			t.lo[v], t.hi[v] = time, time
		}
	}
	t.propagate()
	t.goal.Steps = append(t.goal.Steps[:0], t.next...)
	slices.Sort(t.goal.Steps)
	atFinish := t.Net.Contractor.AtFinish[t.next[t.endPin()]]
	before := t.stairs.Work()
	moved = t.stairs.Solve(t.lo, t.hi, &t.goal, least-atFinish, t.times)
	t.Work += t.stairs.Work() - before
	if !moved {
		t.ceilings[key] = least
		return false
	}
	client, contractor, _ := t.Evaluate(t.times)
	t.Answers.Keep(client, contractor)
	t.at, t.next = t.next, t.at
	t.present, t.times = t.times, t.present
	t.value = contractor
	t.ceilings[key] = contractor
	return true
}

// hash may collide, which only costs a move.
func hash(times []int32, free span) uint64 {
	h := uint64(free.first)<<32 | uint64(free.last)
	for _, time := range times {
		h = (h + uint64(time) + 1) * 0x9e3779b97f4a7c15
		h ^= h >> 29
	}
	return h
}

// tryNear frees only the work around the pins that have moved, which is much quicker
// and nearly as good.
func (t *Search) tryNear(least float64) {
	t.Work += 30
	if moved := t.includingMoves(never); moved != never {
		t.try(least, t.around(moved))
	}
}

// includingMoves widens a span to where the pins that move are, and will be.
func (t *Search) includingMoves(s span) span {
	for k, time := range t.next {
		if time != t.at[k] {
			s = s.including(time).including(t.at[k])
		}
	}
	return s
}

// around widens a span to the next payment on either side or, now and then, the one beyond.
func (t *Search) around(s span) span {
	times := t.distinctTimes()
	before, _ := slices.BinarySearch(times, s.first)
	after, _ := slices.BinarySearch(times, s.last+1)
	reach := 1 + t.random.IntN(3)/2
	wider := always
	if before >= reach {
		wider.first = times[before-reach] + 1
	}
	if after+reach <= len(times) {
		wider.last = times[after+reach-1]
	}
	return wider
}

func (t *Search) distinctTimes() []int32 {
	return slices.Compact(slices.Sorted(slices.Values(t.at)))
}

// setWindows makes lo and hi those that the pins leave, at the given times.
func (t *Search) setWindows(at []int32) {
	t.lo = append(t.lo[:0], t.Costs.Lo...)
	t.hi = append(t.hi[:0], t.Costs.Hi...)
	for k, v := range t.pins {
		t.lo[v], t.hi[v] = at[k], at[k]
	}
	t.propagate()
}

func (t *Search) propagate() {
	for _, a := range t.graph.Arcs {
		t.lo[a.Head] = max(t.lo[a.Head], t.lo[a.Tail]+a.Lag)
	}
	for _, a := range slices.Backward(t.graph.Arcs) {
		t.hi[a.Tail] = min(t.hi[a.Tail], t.hi[a.Head]-a.Lag)
	}
	t.Work += int64(len(t.graph.Arcs))
}
