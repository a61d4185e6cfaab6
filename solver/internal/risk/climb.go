package risk

import (
	"math"

	"github.com/paysched/paysched/solver/internal/lanes"
	"github.com/paysched/paysched/solver/internal/network"
)

var (
	firstStride = 0.02
	lastStride  = 0.0004
	momentum    = 0.8
	memory      = 0.99
	averaged    = 0.25
	narrowFrom  = 0.4
	narrowTo    = 0.8
	reach       = 0.02
)

const fine = 1 << lanes.FineBits

// climber is one ascent of the contractor's mean NPV.
//
// Each step schedules fresh draws, on fine times so that a target can lie between two
// periods. The slope of the NPV in each event's time is then carried back along the links
// that drive it, to the target that binds in that draw. Targets move by Adam's rule
// (Kingma and Ba, 2015), so a small activity moves as fast as a large one.
type climber struct {
	*block
	*slopes
	movers []mover
	floors []int32
	// stride is about how far a target moves in this step, and step counts from 1.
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

// climb improves targets, and keeps each between 0 and its latest.
func (g *Game) climb(start, latest Targets, seed uint64, steps int, stopped func() bool) Targets {
	c := &climber{block: g.newBlock(lanes.FineBits), movers: make([]mover, len(start)), floors: make([]int32, len(start))}
	c.slopes = newSlopes(c.block)
	for event := range c.movers {
		c.movers[event] = mover{target: float64(min(start[event], latest[event])), latest: float64(latest[event])}
	}
	length := float64(max(g.response.Finish(), 10))
	settled := steps - max(1, int(averaged*float64(steps)))
	for c.step = 1; c.step <= steps; c.step++ {
		if stopped() {
			return c.targets(func(m *mover) float64 { return m.target })
		}
		progress := float64(c.step) / float64(steps)
		c.stride = length * firstStride * math.Pow(lastStride/firstStride, progress)
		c.unbias = math.Sqrt(1-math.Pow(memory, float64(c.step))) / (1 - math.Pow(momentum, float64(c.step)))
		for event := range c.movers {
			m := &c.movers[event]
			c.floors[event] = max(g.earliest[event]*fine, int32(m.target*fine))
			if c.step > settled {
				m.total += m.target
			}
		}
		c.throw.cast(seed, c.step*lanes.Width, true)
		c.schedule(c.floors)
		c.find(1 - min(max((progress-narrowFrom)/(narrowTo-narrowFrom), 0), 1))
		c.carryBack()
	}
	return c.targets(func(m *mover) float64 {
		if m.bound <= settled {
			return 0
		}
		return m.total / float64(steps-settled)
	})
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
		latestStart := &c.scratch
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
	m.square += (1 - memory) * (slope*slope - m.square)
	if c.step == 1 {
		m.target = float64(first) / fine
	}
	if m.square > 0 && (binds || m.mean > 0) {
		m.target += c.stride * c.unbias * m.mean / math.Sqrt(m.square)
	}
	m.target = min(max(m.target, 0), m.latest)
}
