package timing

// A cover keeps a summary of each of its messages (Payment.top and value, and the
// running maxima), so that one message costs a sweep of one window, not of all.

// noteCover summarises all of a cover's messages.
func (s *Solver) noteCover(n *node, c *Cover) {
	if c.at != fixedAt {
		risingMaxima(n.table(c.maximaAt, c.size), n.table(c.at, c.size), 0)
	}
	for k := c.First; k < c.End; k++ {
		s.notePayment(n, c, &n.Payments[k])
	}
}

// noteCovered summarises a change to the message of the cover's own variable.
func (s *Solver) noteCovered(n *node, c *Cover) {
	risingMaxima(n.table(c.maximaAt, c.size), n.table(c.at, c.size), 0)
	for k := c.First; k < c.End; k++ {
		if p := &n.Payments[k]; p.Gap != Always {
			s.notePayment(n, c, p)
		}
	}
}

// split divides a payment's window: before first it never fits, and from sure on
// it always does. maxima pairs with the times in between.
func (n *node) split(c *Cover, p *Payment) (first, sure int, maxima []float64) {
	if p.Gap == Always {
		return 0, 0, nil
	}
	size, offset := int(n.size(p.Var)), int(n.lo[c.Var]+p.Gap-n.lo[p.Var])
	first = max(0, offset)
	sure = max(first, min(size, offset+int(c.size)-1))
	return first, sure, n.table(c.maximaAt, c.size)[min(first-offset, int(c.size)):][:sure-first]
}

// coveredTop is the most that the cover's own variable offers it.
func (n *node) coveredTop(c *Cover) float64 { return n.data[c.maximaAt+c.size-1] }

func (s *Solver) notePayment(n *node, c *Cover, p *Payment) {
	message := n.table(p.at, n.size(p.Var))
	discount := s.discount[n.lo[p.Var]:][:len(message)]
	first, sure, maxima := n.split(c, p)
	least, best, weight := message[0], minusInf, p.Weight
	for i := sure; i < len(message); i++ {
		m := message[i]
		if m < least {
			least = m
		}
		if v := weight*discount[i] - m; v > best {
			best = v
		}
	}
	if p.Gap != Always {
		best += n.coveredTop(c)
		for _, m := range message[:first] {
			if m < least {
				least = m
			}
		}
		message, discount = message[first:][:len(maxima)], discount[first:][:len(maxima)]
		for i, offer := range maxima {
			m := message[i]
			if m < least {
				least = m
			}
			if v := weight*discount[i] - m + offer; v > best {
				best = v
			}
		}
	}
	p.top, p.value = -least, best+least
}

// toPayment writes a cover's max-marginal for one payment, without that
// variable's own offer.
func (s *Solver) toPayment(n *node, c *Cover, option int32, out []float64) {
	tops, rival, coveredTop := 0.0, minusInf, n.coveredTop(c)
	for k := c.First; k < c.End; k++ {
		if k == option {
			continue
		}
		other := &n.Payments[k]
		value := other.value
		if other.Gap == Always {
			value += coveredTop
		}
		if tops += other.top; value > rival {
			rival = value
		}
	}
	rival += tops

	p := &n.Payments[option]
	discount, weight := s.discount[n.lo[p.Var]:][:len(out)], p.Weight
	first, sure, maxima := n.split(c, p)
	fill(out[:first], rival)
	between, betweenDiscount := out[first:][:len(maxima)], discount[first:][:len(maxima)]
	for i, offer := range maxima {
		v := weight*betweenDiscount[i] + offer + tops
		if v < rival {
			v = rival
		}
		between[i] = v
	}
	for i, base := sure, coveredTop+tops; i < len(out); i++ {
		v := weight*discount[i] + base
		if v <= rival {
			fill(out[i:], rival)
			break
		}
		out[i] = v
	}
}

// toCovered writes a cover's max-marginal for its own variable, without that
// variable's offer.
func (s *Solver) toCovered(n *node, c *Cover, out []float64) {
	payments := n.Payments[c.First:c.End]
	tops, assured := 0.0, minusInf
	for k := range payments {
		p := &payments[k]
		if tops += p.top; p.Gap == Always && p.value > assured {
			assured = p.value
		}
	}
	fill(out, assured+tops)
	for k := range payments {
		p := &payments[k]
		if p.Gap == Always {
			continue
		}
		in := n.table(p.at, n.size(p.Var))
		discount, weight := s.discount[n.lo[p.Var]:][:len(in)], p.Weight
		shift := int(n.lo[c.Var] + p.Gap - n.lo[p.Var]) // out[i] is covered by in[i+shift:]
		base, best, j := tops-p.top, minusInf, len(in)-1
		for ; j >= max(0, len(out)+shift); j-- {
			if v := weight*discount[j] - in[j]; v > best {
				best = v
			}
		}
		for i := min(len(out), len(in)-shift) - 1; i >= 0; i-- {
			if j >= 0 {
				if v := weight*discount[j] - in[j]; v > best {
					best = v
				}
				j--
			}
			if v := best + base; v > out[i] {
				out[i] = v
			}
		}
	}
}
