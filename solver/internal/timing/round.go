package timing

// round fixes the variables one by one at their best times given those before,
// and offers the outcome. It stands in for a forward pass, and then puts the
// messages back.
func (s *Solver) round(n *node) {
	s.work += int64(n.cells)
	saved := &s.saved
	saved.data = append(saved.data[:0], n.data...)
	saved.Payments = append(saved.Payments[:0], n.Payments...)
	saved.steps = append(saved.steps[:0], n.steps...)
	s.times = append(s.times[:0], n.lo...)
	for i := 0; i < len(n.vars) && !s.halted; i++ {
		v := &n.vars[i]
		s.lookAhead(n, v)
		chosen := argmax(s.gather(n, v, after))
		s.times[v.id] += int32(chosen)
		slots := n.slots[v.first:v.end]
		for k := range slots {
			if slot := &slots[k]; slot.sides&after != 0 {
				message := n.table(slot.at, v.size)
				fill(message, -s.forbidden)
				message[chosen] = 0
				s.note(n, slot)
			}
		}
	}
	n.data, saved.data = saved.data, n.data
	n.Payments, saved.Payments = saved.Payments, n.Payments
	n.steps, saved.steps = saved.steps, n.steps
	if !s.halted {
		s.goal.Offer(s.times)
	}
}

// lookAhead lets the tail of an exact arc hear what has been fixed before its
// head. Otherwise it might leave the head no time.
func (s *Solver) lookAhead(n *node, v *variable) {
	for _, slot := range n.slots[v.first:v.end] {
		if slot.kind != arcTail || !n.Arcs[slot.factor].Exact {
			continue
		}
		a := &n.Arcs[slot.factor]
		belief := s.gather(n, &n.vars[n.position[a.Head]], after)
		message, top := n.table(a.headAt, n.size(a.Head)), peak(belief)
		for t, b := range belief {
			message[t] += top - b
		}
		s.toTail(n, a, n.table(slot.at, v.size))
	}
}
