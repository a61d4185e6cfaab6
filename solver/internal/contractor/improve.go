package contractor

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/paysched/paysched/solver/internal/timing"
)

// improver is an iterated search of neighbourhoods, for models on which branch
// and bound would not get far.
type improver struct {
	*nearby
	random *rand.Rand
	limit  int64
	// widest is the largest float of any variable.
	widest int32
	sorted []int32
}

// improve betters the best schedule until the work reaches a limit, or the given
// number of kicks in a row have led nowhere.
func (s *Solver) improve(limit int64, patience int) {
	im := &improver{nearby: &s.nearby, limit: limit, random: rand.New(rand.NewPCG(uint64(limit), s.Seed))}
	for v, lo := range s.costs.Lo {
		im.widest = max(im.widest, s.costs.Hi[v]-lo)
	}
	im.returnToBest()
	im.descend(0, s.net.Deadline)
	for idle := 0; idle < patience && !im.spent(); idle++ {
		before := s.answers.top
		kick := im.kick
		dive := im.random.Float64() < timing.T.PDive
		if dive {
			kick = im.redraw
		}
		first, last := kick()
		im.descend(first, last)
		if s.answers.top > before+im.gain() {
			idle = -1
			if timing.T.Re > 0 { im.descend(0, s.net.Deadline) }
		}
		if timing.T.X > 0 {
			println("kick", dive, s.work/1e6, first, last, int(im.value-before), int(s.answers.top))
		}
		if im.value < s.answers.top-timing.T.Acc*s.net.Price {
			im.returnToBest()
		}
	}
}

func (im *improver) spent() bool { return im.work >= im.limit || im.stopped() }

// gain is the least improvement that keeps a descent going.
func (im *improver) gain() float64 { return max(timing.T.Z*im.net.Price, 10*im.net.Tolerance) }

func (im *improver) returnToBest() {
	im.centre, im.value = im.variables(im.answers.tied[0].schedule, im.centre), im.answers.top
}

// descend sweeps a span of time with moves of every kind, over ever larger
// regions, until they gain nothing.
func (im *improver) descend(first, last int32) {
	T := &timing.T
	for size := int(T.Reg); !im.spent(); {
		before := im.value
		if T.Settle > 1 { im.moved = append(im.moved[:0], im.centre...); im.settle(im.moved); im.consider(im.moved) }
		im.sweep(first, last, size, move{stride: 1, radius: int32(T.R1)})
		im.sweep(first, last, size, move{radius: int32(T.R2)})
		for _, k := range im.random.Perm(len(im.set))[:min(len(im.set), 32)] {
			if payer := im.varOf[im.set[k]]; im.costs.Hi[payer] >= first && im.costs.Lo[payer] <= last {
				im.try(im.relocation(payer))
			}
		}
		if T.Glob > 0 {
			im.try(move{last: im.net.Deadline, stride: 1 << im.random.IntN(4), radius: int32(T.Glob)})
		}
		if T.X > 1 {
			println("  sweep", size, im.work/1e6, int(im.value))
		}
		if im.value < before+im.gain() {
			if size >= min(int(T.Max), len(im.centre)) || (first > 0 && size >= int(T.Max2)) {
				return
			}
			size *= 2
		}
	}
}

// sweep tries a move on overlapping regions of about size variables. A move
// without a stride gets a random one each time.
func (im *improver) sweep(first, last int32, size int, pattern move) {
	im.sorted = append(im.sorted[:0], im.centre...)
	slices.Sort(im.sorted)
	from, _ := slices.BinarySearch(im.sorted, first)
	to, _ := slices.BinarySearch(im.sorted, last+1)
	for i := from - im.random.IntN(size/2); i < to-size/4 && !im.spent(); i += int(float64(size) * timing.T.Step) {
		mv := pattern
		mv.first, mv.last = im.sorted[max(0, i)], im.sorted[min(i+size, len(im.sorted))-1]
		mv.shift = im.random.Float64() < timing.T.Shift
		if mv.stride == 0 {
			mv.stride = 1 + im.random.Int32N(max(1, im.widest/(mv.radius*int32(timing.T.R))))
		}
		im.try(mv)
	}
}

// relocation lets one payment fall anywhere in its window, with the others where
// they are. The relaxation is then nearly exact, so the move is cheap for its size.
func (im *improver) relocation(payer int32) move {
	lo, hi, now := im.costs.Lo[payer], im.costs.Hi[payer], im.centre[payer]
	mv := move{first: lo - im.widest/8, last: hi + im.widest/8, radius: int32(timing.T.R3)}
	mv.stride = max(now-lo, hi-now)/mv.radius + 1
	mv.stride -= im.random.Int32N((mv.stride + 1) / 2)
	for _, event := range im.set {
		if v := im.varOf[event]; v != payer && im.random.Float64() > timing.T.Free {
			mv.pinned = append(mv.pinned, v)
		}
	}
	return mv
}

// kick forces a payment to a random time, pushing others out of its way, and
// returns the span of time that this has touched.
func (im *improver) kick() (first, last int32) {
	payer := im.end()
	for range 2 { // the more float, the likelier
		if k := im.random.IntN(len(im.set) + 1); k < len(im.set) {
			if v := im.varOf[im.set[k]]; im.costs.Hi[v]-im.costs.Lo[v] > im.costs.Hi[payer]-im.costs.Lo[payer] {
				payer = v
			}
		}
	}
	was, target := im.centre[payer], im.costs.Lo[payer]+im.random.Int32N(im.costs.Hi[payer]-im.costs.Lo[payer]+1)
	im.lo, im.hi = append(im.lo[:0], im.costs.Lo...), append(im.hi[:0], im.costs.Hi...)
	if target > was {
		copy(im.lo, im.centre)
	} else {
		copy(im.hi, im.centre)
	}
	if payer != im.end() {
		im.lo[im.end()], im.hi[im.end()] = im.centre[im.end()], im.centre[im.end()]
	}
	im.rigid = im.rigid[:0]
	for _, a := range im.costs.Arcs {
		k := a.Fitting(im.centre)
		a.Choices = a.Choices[k : k+1]
		im.rigid = append(im.rigid, a)
	}
	timing.Propagate(im.rigid, im.lo, im.hi)
	target = min(max(target, im.lo[payer]), im.hi[payer])
	im.lo[payer], im.hi[payer] = target, target
	timing.Propagate(im.rigid, im.lo, im.hi)
	pushed := im.hi
	if target > was {
		pushed = im.lo
	}
	im.value = math.Inf(-1)
	if timing.T.Settle > 1 { im.settle(pushed) }
	im.consider(pushed)
	first, last = min(was, target)-im.widest/8, max(was, target)+im.widest/8
	im.held = payer
	im.sweep(first, last, int(timing.T.Reg), move{radius: int32(timing.T.R2)})
	im.sweep(first, last, int(timing.T.Reg), move{stride: 1, radius: int32(timing.T.R1)})
	im.held = 0
	return max(1, first), last
}

func (im *improver) try(mv move) {
	if im.spent() {
		return
	}
	mv.pinned = append(mv.pinned, im.held)
	im.build(mv)
	effort := min(im.limit-im.work, int64(im.nearby.model.Size())*int64(timing.T.Eff))
	im.work += im.Engine.Solve(&im.nearby.model, im.nearby, effort).Work
}

// redraw replaces a large region by what its coarse relaxation suggests, whether
// or not that is better.
func (im *improver) redraw() (first, last int32) {
	T := &timing.T
	im.sorted = append(im.sorted[:0], im.centre...)
	slices.Sort(im.sorted)
	size := int(T.DiveS) + im.random.IntN(int(T.DiveS)*2)
	middle := im.random.IntN(len(im.sorted))
	mv := move{first: im.sorted[max(0, middle-size/2)], last: im.sorted[min(len(im.sorted)-1, middle+size/2)], radius: int32(T.Dive), shift: im.random.Float64() < T.DiveSh}
	mv.stride = 1 + im.widest/mv.radius/(2+im.random.Int32N(int32(T.DiveW)))
	im.build(mv)
	value := im.value
	im.value, im.nearby.model.Dive = math.Inf(-1), true
	im.work += im.Engine.Solve(&im.nearby.model, im.nearby, im.limit-im.work).Work
	if im.nearby.model.Dive = false; math.IsInf(im.value, -1) {
		im.value = value
	}
	return max(1, mv.first), mv.last
}
