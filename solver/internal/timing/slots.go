package timing

import "slices"

// placeSlots lists, for each variable, the factors that it is in.
func (n *node) placeSlots() {
	total := int32(0)
	for i := range n.vars {
		v := &n.vars[i]
		v.first, v.end, total = total, total, total+v.end // end held the count
	}
	n.slots = slices.Grow(n.slots[:0], int(total))[:total]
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
				first = min(first, p.Var)
				last = max(last, p.Var)
			}
			if p := &n.Payments[k]; p.ranked() {
				first = min(first, p.Rank)
				last = max(last, p.Rank)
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
