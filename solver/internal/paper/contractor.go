package paper

import (
	"math"

	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
)

const schedulesPerActivity = 1000

// contractor runs the inner searches. They allocate nothing.
type contractor struct {
	schedule
	ctl           *control.Control
	dice          dice
	feasibleModes []uint8
	moves         []move
	tabu          tabuState

	// left is the number of schedules that the search may still look at.
	left      int
	bestNPV   float64
	bestTimes []int32
	bestModes []uint8
}

func newContractor(net *network.Network, ctl *control.Control, feasible network.Schedule) *contractor {
	c := &contractor{schedule: newSchedule(net), ctl: ctl, feasibleModes: feasible.Modes}
	c.bestTimes, c.bestModes = make([]int32, len(c.times)), make([]uint8, len(c.modes))
	moves, modeChanges := c.listMoves()
	c.moves, c.tabu = moves, newTabuState(moves, modeChanges)
	return c
}

// respond runs a search. If it is stopped first, the plan is its best so far.
func (c *contractor) respond(set network.Set, search func(*contractor)) (plan network.Plan, stopped bool) {
	c.setPayments(set)
	c.left, c.bestNPV = schedulesPerActivity*len(c.modes), math.Inf(-1)
	search(c)
	return c.net.NewPlan(set, c.export(c.bestTimes, c.bestModes)), c.ctl.Stopped()
}

func (c *contractor) goesOn() bool { return c.left > 0 && !c.ctl.Stopped() }

func (c *contractor) beatsBest(npv float64) bool { return npv > c.bestNPV+c.net.Tolerance }

// count spends one of the search's schedules on the current one.
func (c *contractor) count(npv float64) {
	c.left--
	if c.beatsBest(npv) {
		c.bestNPV = npv
		copy(c.bestTimes, c.times)
		copy(c.bestModes, c.modes)
	}
}

// restart moves to a random schedule, ready for moves, and returns its NPV.
func (c *contractor) restart() float64 {
	c.draw()
	c.tallyCosts()
	c.tallyEarnings()
	npv := c.npv()
	c.count(npv)
	return npv
}

func (c *contractor) generateRandomly() {
	for first := true; first || c.goesOn(); first = false {
		c.draw()
		c.count(c.npvAfresh())
	}
}

func (c *contractor) improveIteratively() {
	current := c.restart()
	for c.goesOn() {
		if best, npv := c.bestNeighbour(); npv > current+c.net.Tolerance {
			made, _ := c.try(best)
			c.keep(made)
			current = npv
		} else if c.goesOn() {
			current = c.restart()
		}
	}
}

// bestNeighbour gives an NPV of -Inf if it saw none.
func (c *contractor) bestNeighbour() (best move, bestNPV float64) {
	bestNPV = math.Inf(-1)
	for _, m := range c.moves {
		if !c.goesOn() {
			break
		}
		if made, feasible := c.try(m); feasible {
			npv := c.npv()
			c.count(npv)
			c.undo(made)
			if npv > bestNPV+c.net.Tolerance {
				best, bestNPV = m, npv
			}
		}
	}
	return best, bestNPV
}
