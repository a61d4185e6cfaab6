package timing

// round fixes the variables one by one at their best times given those before,
// and offers the outcome. It stands in for the next pass on a copy of the
// messages, which it then restores.
func (s *Solver) round(n *node, ahead side) {
	s.work += int64(n.cells)
	s.savedData, s.savedPayments = append(s.savedData[:0], n.data...), append(s.savedPayments[:0], n.Payments...)
	s.savedSteps = append(s.savedSteps[:0], n.steps...)
	s.times = append(s.times[:0], n.lo...)
	for i := 0; i < len(n.vars) && !s.halted; i++ {
		v := n.visit(i, ahead)
		s.lookAhead(n, v, ahead)
		chosen := argmax(s.gather(n, v, ahead))
		s.times[v.id] += int32(chosen)
		slots := n.slots[v.first:v.end]
		for k := range slots {
			if slot := &slots[k]; slot.sides&ahead != 0 {
				message := n.table(slot.at, v.size)
				fill(message, -s.forbidden)
				message[chosen] = 0
				s.note(n, slot)
			}
		}
	}
	n.data, s.savedData = s.savedData, n.data
	n.Payments, s.savedPayments = s.savedPayments, n.Payments
	n.steps, s.savedSteps = s.savedSteps, n.steps
	if !s.halted {
		s.goal.Offer(s.times)
	}
}

// lookAhead lets a variable hear, along an exact arc, what has been fixed around
// the variable at its other end. Otherwise it might leave that one no time.
func (s *Solver) lookAhead(n *node, v *variable, ahead side) {
	for _, slot := range n.slots[v.first:v.end] {
		if slot.kind > arcHead || slot.sides != ahead || !n.Arcs[slot.factor].Exact {
			continue
		}
		a := &n.Arcs[slot.factor]
		other, otherAt, send := a.Head, a.headAt, s.toTail
		if slot.kind == arcHead {
			other, otherAt, send = a.Tail, a.tailAt, s.toHead
		}
		belief := s.gather(n, &n.vars[n.position[other]], ahead)
		message, top := n.table(otherAt, n.size(other)), belief[argmax(belief)]
		for t, b := range belief {
			message[t] += top - b
		}
		send(n, a, n.table(slot.at, v.size))
	}
}
