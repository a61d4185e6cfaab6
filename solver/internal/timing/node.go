package timing

import "slices"

// node is the model cut down to given windows, with the state of its messages.
// Variables with one time left, and factors that no longer tie two variables, are
// folded away, so that deep nodes are small.
//
// A message is what a factor adds to one of its variables, for each time in the
// window; the factor keeps the negation. So the objective is unchanged whatever
// the messages are, and once every factor's maximum is 0, constant + Σ top bounds it.
type node struct {
	Factors
	lo, hi   []int32 // for every variable of the model
	vars     []variable
	position []int32 // in vars, or -1 for a fixed variable
	slots    []slot
	steps    []step
	constant float64
	// data holds all tables. Its first number stays 0, as the message of every
	// fixed variable.
	data []float64
	// cells is the cost of one pass.
	cells int
}

const fixedAt = 0

type variable struct {
	id, lo, size int32
	// at is where its own table is; its belief follows.
	at int32
	// Its slots are node.slots[first:end].
	first, end int32
	// share is the part of its belief that each factor ahead gets.
	share float64
	// top is the maximum of its belief.
	top float64
}

// slot is a variable's place in one factor.
type slot struct {
	kind slotKind
	// sides tells whether the factor has variables before and after this one.
	sides          side
	at             int32
	factor, option int32
}

type slotKind uint8

const (
	arcTail slotKind = iota
	arcHead
	coverVar
	coverPayment
	coverRank
)

type side uint8

const (
	before side = 1 << iota
	after
)

func (n *node) size(v int32) int32 { return n.hi[v] - n.lo[v] + 1 }

func (n *node) table(at, size int32) []float64 { return n.data[at : at+size : at+size] }

func (n *node) own(v *variable) []float64 { return n.table(v.at, v.size) }

func (n *node) belief(v *variable) []float64 { return n.table(v.at+v.size, v.size) }

// empty clears a node, and makes room at one go for the most that it may hold.
func (n *node) empty(most *Factors, vars, steps, data int) {
	n.vars = slices.Grow(n.vars[:0], vars)
	n.steps = slices.Grow(n.steps[:0], steps)
	n.Arcs = slices.Grow(n.Arcs[:0], len(most.Arcs))
	n.Covers = slices.Grow(n.Covers[:0], len(most.Covers))
	n.Payments = slices.Grow(n.Payments[:0], len(most.Payments))
	n.data = append(slices.Grow(n.data[:0], data+1), 0)
}

// reserve makes room for a table whose content is undefined.
func (n *node) reserve(size int32) (at int32) {
	used := len(n.data)
	n.data = slices.Grow(n.data, int(size))[:used+int(size)]
	return int32(used)
}
