package timing

// toHead writes an arc's max-marginal for its head, without the head's own offer.
func (s *Solver) toHead(n *node, a *Arc, out []float64) {
	in := n.table(a.tailAt, n.size(a.Tail))
	inLo, outLo := int(n.lo[a.Tail]), int(n.lo[a.Head])
	if a.plain() {
		risingMaxima(out, in, outLo-inLo-int(a.Choices[0].Lag))
		return
	}
	fill(out, s.forbidden)
	inDiscount, outDiscount := s.discount[inLo:][:len(in)], s.discount[outLo:][:len(out)]
	for _, c := range a.Choices {
		shift := outLo - inLo - int(c.Lag) // out[i] pairs with in[i+shift]
		if a.Exact {
			exactChoice(out, outDiscount, c.HeadWeight, in, inDiscount, c.TailWeight, shift)
			continue
		}
		best, j := minusInf, 0
		for ; j < min(shift, len(in)); j++ {
			if v := c.TailWeight*inDiscount[j] - in[j]; v > best {
				best = v
			}
		}
		for i := max(0, -shift); i < len(out); i++ {
			if j < len(in) {
				if v := c.TailWeight*inDiscount[j] - in[j]; v > best {
					best = v
				}
				j++
			}
			if v := best + c.HeadWeight*outDiscount[i]; v > out[i] {
				out[i] = v
			}
		}
	}
}

// toTail mirrors toHead.
func (s *Solver) toTail(n *node, a *Arc, out []float64) {
	in := n.table(a.headAt, n.size(a.Head))
	inLo, outLo := int(n.lo[a.Head]), int(n.lo[a.Tail])
	if a.plain() {
		fallingMaxima(out, in, outLo-inLo+int(a.Choices[0].Lag))
		return
	}
	fill(out, s.forbidden)
	inDiscount, outDiscount := s.discount[inLo:][:len(in)], s.discount[outLo:][:len(out)]
	for _, c := range a.Choices {
		shift := outLo - inLo + int(c.Lag)
		if a.Exact {
			exactChoice(out, outDiscount, c.TailWeight, in, inDiscount, c.HeadWeight, shift)
			continue
		}
		best, j := minusInf, len(in)-1
		for ; j >= max(0, len(out)+shift); j-- {
			if v := c.HeadWeight*inDiscount[j] - in[j]; v > best {
				best = v
			}
		}
		for i := min(len(out), len(in)-shift) - 1; i >= 0; i-- {
			if j >= 0 {
				if v := c.HeadWeight*inDiscount[j] - in[j]; v > best {
					best = v
				}
				j--
			}
			if v := best + c.TailWeight*outDiscount[i]; v > out[i] {
				out[i] = v
			}
		}
	}
}

// plain reports whether the arc is a bare precedence, as most are.
func (a *Arc) plain() bool {
	return len(a.Choices) == 1 && !a.Exact && a.Choices[0].TailWeight == 0 && a.Choices[0].HeadWeight == 0
}

func exactChoice(out, outDiscount []float64, outWeight float64, in, inDiscount []float64, inWeight float64, shift int) {
	first, end := max(0, -shift), min(len(out), len(in)-shift)
	if first >= end {
		return
	}
	out = out[first:end]
	outDiscount, in, inDiscount = outDiscount[first:][:len(out)], in[first+shift:][:len(out)], inDiscount[first+shift:][:len(out)]
	for i := range out {
		if v := outWeight*outDiscount[i] + inWeight*inDiscount[i] - in[i]; v > out[i] {
			out[i] = v
		}
	}
}
