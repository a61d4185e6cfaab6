package timing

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
	steps []step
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
	bothSides = before | after
)

func (n *node) size(v int32) int32 { return n.hi[v] - n.lo[v] + 1 }

func (n *node) table(at, size int32) []float64 { return n.data[at : at+size : at+size] }

func (n *node) own(v *variable) []float64 { return n.table(v.at, v.size) }

func (n *node) belief(v *variable) []float64 { return n.table(v.at+v.size, v.size) }

// reserve makes room for a table whose content is undefined.
func (n *node) reserve(size int32) (at int32) {
	used := len(n.data)
	need := used + int(size)
	if need > cap(n.data) {
		n.data = append(make([]float64, 0, need+need/2), n.data...)
	}
	n.data = n.data[:need]
	return int32(used)
}

// placeSlots lists, for each variable, the factors that it is in.
func (n *node) placeSlots() {
	total := int32(0)
	for i := range n.vars {
		v := &n.vars[i]
		v.first, v.end, total = total, total, total+v.end // end held the count
	}
	if cap(n.slots) < int(total) {
		n.slots = make([]slot, total, 2*total)
	}
	n.slots = n.slots[:total]
	place := func(id, first, last int32, s slot) {
		if id > first {
			s.sides |= before
		}
		if id < last {
			s.sides |= after
		}
		v := &n.vars[n.position[id]]
		n.slots[v.end] = s
		v.end++
	}
	for i := range n.Arcs {
		a := &n.Arcs[i]
		place(a.Tail, a.Tail, a.Head, slot{kind: arcTail, at: a.tailAt, factor: int32(i)})
		place(a.Head, a.Tail, a.Head, slot{kind: arcHead, at: a.headAt, factor: int32(i)})
	}
	for i := range n.Covers {
		c := &n.Covers[i]
		first, last := int32(len(n.lo)), int32(-1)
		if c.at != fixedAt {
			first, last = c.Var, c.Var
		}
		for k := c.First; k < c.End; k++ {
			if p := &n.Payments[k]; p.at != fixedAt {
				first, last = min(first, p.Var), max(last, p.Var)
			}
			if p := &n.Payments[k]; p.ranked() {
				first, last = min(first, p.Rank), max(last, p.Rank)
			}
		}
		if c.at != fixedAt {
			place(c.Var, first, last, slot{kind: coverVar, at: c.at, factor: int32(i)})
		}
		for k := c.First; k < c.End; k++ {
			if p := &n.Payments[k]; p.at != fixedAt {
				place(p.Var, first, last, slot{kind: coverPayment, at: p.at, factor: int32(i), option: k})
			}
			if p := &n.Payments[k]; p.ranked() {
				place(p.Rank, first, last, slot{kind: coverRank, at: p.rankAt, factor: int32(i), option: k})
			}
		}
	}

	const slotOverhead = 6
	n.cells = 0
	for i := range n.vars {
		v := &n.vars[i]
		var behind, ahead int
		for _, s := range n.slots[v.first:v.end] {
			behind += int(s.sides & before)
			ahead += int(s.sides / after)
		}
		v.share = 1 / float64(max(behind, ahead, 1))
		n.cells += int(v.end-v.first+1) * int(v.size+slotOverhead)
	}
	for i := range n.Payments {
		if p := &n.Payments[i]; p.ranked() {
			n.cells += int(p.endStep-p.firstStep-1) * int(n.size(p.Var)+slotOverhead) / 2
		}
	}
}
