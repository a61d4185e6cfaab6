package risk

import (
	"math"

	"github.com/paysched/paysched/solver/internal/lanes"
	"github.com/paysched/paysched/solver/internal/network"
)

const (
	// fine is a period in fine time.
	fine = 1 << lanes.FineBits
	// momentum is how much of the running mean of a slope a step keeps.
	momentum = 0.8
	// A result is the mean of the targets in this last share of the steps.
	averagedShare = 0.25
)

// pace says how an ascent moves.
type pace struct {
	// A stride is about how far a target moves in a step, as a share of the response's
	// length. It shrinks evenly in its logarithm from the first to the last.
	firstStride, lastStride float64
	// memory is how much of the running mean of a squared slope a step keeps.
	memory float64
	// The slopes' window narrows between these shares of the steps.
	narrowFrom, narrowTo float64
}

var (
	// roaming follows the trend, however far that leads.
	roaming = pace{firstStride: 0.02, lastStride: 0.0008, memory: 0.99, narrowFrom: 0.4, narrowTo: 0.8}
	// settling sees every tooth from the start, and so mostly keeps an activity on its own.
	settling = pace{firstStride: 0.004, lastStride: 0.001, memory: 0.95, narrowFrom: -1, narrowTo: 0}
)

// ascent is one attempt to improve some targets.
type ascent struct {
	pace
	start Targets
	steps int
	seed  uint64
}

// climber carries out an ascent of the contractor's mean NPV.
//
// Each step schedules fresh draws, on fine times so that a target can lie between two
// periods. The slope of the NPV in each event's time is then carried back along the links
// that drive it, to the target that binds in that draw. Targets move by Adam's rule
// (Kingma and Ba, 2015), so a small activity moves as fast as a large one.
type climber struct {
	*block
	*slopes
	ascent
	movers []mover
	floors []int32
	// stride is in periods, and step counts from 1.
	stride float64
	step   int
	// unbias corrects the running means for their start at 0.
	unbias float64
}

// mover is the state of one event's target.
type mover struct {
	target, latest float64
	// mean and square are running means of the slope and of its square.
	mean, square float64
	// total adds up the targets of the last steps, and bound is the last step in which it bound.
	total float64
	bound int
}

// climb keeps each target between 0 and its latest.
func (g *Game) climb(a ascent, latest Targets, stopped func() bool) Targets {
	c := &climber{block: g.newBlock(lanes.FineBits), ascent: a, movers: make([]mover, len(latest)), floors: make([]int32, len(latest))}
	c.slopes = newSlopes(c.block)
	for event := range c.movers {
		c.movers[event] = mover{target: float64(min(a.start[event], latest[event])), latest: float64(latest[event])}
	}
	averaged := max(1, int(averagedShare*float64(a.steps)))
	unsettled := a.steps - averaged
	for c.step = 1; c.step <= a.steps; c.step++ {
		if stopped() {
			return c.targets(func(m *mover) float64 { return m.target })
		}
		c.takeStep()
		if c.step > unsettled {
			for event := range c.movers {
				c.movers[event].total += c.movers[event].target
			}
		}
	}
	return c.targets(func(m *mover) float64 {
		if m.bound <= unsettled {
			return 0
		}
		return m.total / float64(averaged)
	})
}

func (c *climber) takeStep() {
	const shortestLength = 20 // so that targets can move by whole periods in a tiny project
	length := float64(max(c.response.Finish(), shortestLength))
	progress := float64(c.step) / float64(c.steps)
	c.stride = length * c.firstStride * math.Pow(c.lastStride/c.firstStride, progress)
	c.unbias = math.Sqrt(1-math.Pow(c.memory, float64(c.step))) / (1 - math.Pow(momentum, float64(c.step)))
	for event := range c.movers {
		c.floors[event] = max(c.earliest[event]*fine, int32(c.movers[event].target*fine))
	}
	c.throw.cast(c.seed, c.step*lanes.Width, true)
	c.schedule(c.floors)
	narrowed := (progress - c.narrowFrom) / (c.narrowTo - c.narrowFrom)
	c.find(1 - min(max(narrowed, 0), 1))
	c.carryBack()
}

func (c *climber) targets(of func(*mover) float64) Targets {
	targets := make(Targets, len(c.movers))
	for event := range targets {
		targets[event] = int32(math.Round(of(&c.movers[event])))
	}
	return targets
}

// carryBack hands each event's slope to its target or to what drives it, last event first.
func (c *climber) carryBack() {
	times, slope := c.times, c.byEvent
	for _, l := range c.last {
		lanes.Route(&slope[c.slot(l.Tail)], &slope[l.Head], &times[l.Tail], &times[l.Head], l.Lag*fine)
	}
	moved := int32(network.NoEvent)
	for k := len(c.work) - 1; k >= 0; k-- {
		w := &c.work[k]
		if c.net.Rigid {
			c.move(w.tail)
			for _, l := range w.links {
				lanes.Route(&slope[c.slot(l.Tail)], &slope[w.tail], &times[l.Tail], &times[l.Head], l.Lag*fine)
			}
			continue
		}
		if w.head != moved {
			c.move(w.head)
			moved = w.head
		}
		latestStart := c.scratch
		c.throw.draw(latestStart, &w.law, lanes.FineBits)
		lanes.Subtract(latestStart, &times[w.head], latestStart)
		lanes.Route(&slope[w.tail], &slope[w.head], &times[w.tail], latestStart, 0)
	}
}

// move takes the slope of the draws in which an event's target binds, and moves the target.
//
// A target that binds in no draw has no slope. It then follows that of the draw in which it
// would bind first, but only forwards, so that it stays within reach.
func (c *climber) move(event int32) {
	m := &c.movers[event]
	if m.latest == 0 {
		return
	}
	first := lanes.Least(&c.times[event])
	binds := first == int32(m.target*fine)
	keep := float32(1)
	if binds {
		keep = 0
		m.bound = c.step
	}
	slope := float64(lanes.SumAt(&c.byEvent[event], &c.times[event], first, keep))
	m.mean += (1 - momentum) * (slope - m.mean)
	m.square += (1 - c.memory) * (slope*slope - m.square)
	if c.step == 1 { // a start's target may lie far below where it would bind
		m.target = float64(first) / fine
	}
	if m.square > 0 && (binds || m.mean > 0) {
		m.target += c.stride * c.unbias * m.mean / math.Sqrt(m.square)
	}
	m.target = min(max(m.target, 0), m.latest)
}
