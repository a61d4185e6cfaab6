package paper

import "slices"

const contractorTabuLength = 20

// tabuState is the inner tabu search's memory.
type tabuState struct {
	// list holds the ids of the forbidden moves, oldest first.
	list []int32
	// listed counts each move's entries in the list.
	listed []uint8
	// deck holds every move, the mode changes first. Each part is shuffled as it
	// is dealt, so that no move is tried twice from one schedule.
	deck        []move
	modeChanges int
}

func newTabuState(moves []move, modeChanges int) tabuState {
	return tabuState{
		list:        make([]int32, 0, contractorTabuLength),
		listed:      make([]uint8, len(moves)),
		deck:        slices.Clone(moves),
		modeChanges: modeChanges,
	}
}

func (t *tabuState) forbid(id int32) {
	if len(t.list) == contractorTabuLength {
		t.release(0)
	}
	t.list = append(t.list, id)
	t.listed[id]++
}

func (t *tabuState) release(place int) (id int32) {
	id = t.list[place]
	t.listed[id]--
	t.list = append(t.list[:place], t.list[place+1:]...)
	return id
}

func (c *contractor) searchTabu() {
	c.tabu.list = c.tabu.list[:0]
	clear(c.tabu.listed)
	copy(c.tabu.deck, c.moves) // so that earlier searches leave no trace
	c.restart()
	for c.goesOn() {
		made, npv, found := c.allowedMove()
		if !found {
			made, npv, found = c.oldestTabuMove()
		}
		if !found {
			return
		}
		c.keep(made)
		c.tabu.forbid(made.reverse.id)
		c.count(npv)
	}
}

// allowedMove makes a random move that is not tabu, or that beats the best.
func (c *contractor) allowedMove() (made trial, npv float64, found bool) {
	t := &c.tabu
	untried := [2][]move{t.deck[:t.modeChanges], t.deck[t.modeChanges:]}
	for len(untried[0])+len(untried[1]) > 0 {
		operator := &untried[c.dice.below(2)]
		for feasible := false; !feasible && len(*operator) > 0; {
			if c.ctl.Stopped() {
				return trial{}, 0, false
			}
			m := c.deal(operator)
			if made, feasible = c.try(m); !feasible {
				continue
			}
			if npv = c.npv(); t.listed[m.id] == 0 {
				return made, npv, true
			}
			if c.beatsBest(npv) {
				t.release(slices.Index(t.list, m.id))
				return made, npv, true
			}
			c.undo(made)
		}
	}
	return trial{}, 0, false
}

func (c *contractor) deal(untried *[]move) move {
	moves := *untried
	k := c.dice.below(len(moves))
	moves[0], moves[k] = moves[k], moves[0]
	*untried = moves[1:]
	return moves[0]
}

func (c *contractor) oldestTabuMove() (made trial, npv float64, found bool) {
	for len(c.tabu.list) > 0 {
		if made, feasible := c.try(c.moves[c.tabu.release(0)]); feasible {
			return made, c.npv(), true
		}
	}
	return trial{}, 0, false
}
