package lanes

import (
	"math"
	"slices"
)

// The conversions in this file keep the compiler from fusing a multiplication with an addition.

func plainFill(out *Row, value int32) {
	for i := range out {
		out[i] = value
	}
}

// mix is the integer hash "lowbias32" of Chris Wellons, without the last step, which
// leaves the high bits as they are.
func mix(x uint32) uint32 {
	x ^= x >> 16
	x *= 0x7feb352d
	x ^= x >> 15
	return x * 0x846ca68b
}

func (d *Deck[Card]) hand(key int32) *[Hand]Card {
	return (*[Hand]Card)(d[mix(uint32(key))>>(32-DeckBits):])
}

func plainDeviate(out, common *Row, deck *Deck[int32], keys *Keys, key int32) {
	for h := range keys {
		for k, card := range deck.hand(keys[h] ^ key) {
			out[h*Hand+k] = common[h*Hand+k] + card
		}
	}
}

func (r *Rounding) apply(duration float32) int32 {
	return int32(min(max(duration, r.Least), r.Most)+0.5) << r.Shift
}

func plainScale(out *Row, common *Factors, deck *Deck[float32], keys *Keys, key int32, planned float32, r *Rounding) {
	for h := range keys {
		for k, card := range deck.hand(keys[h] ^ key) {
			out[h*Hand+k] = r.apply(float32(common[h*Hand+k] * card * planned))
		}
	}
}

func root(x float32) float32 { return float32(math.Sqrt(float64(x))) }

func plainQuantile(out, levels *Row, probabilities *ByLevel, t *Triangle, r *Rounding) {
	for i, level := range levels {
		if u := probabilities[level]; u < t.Peak {
			out[i] = r.apply(t.Low + root(u*t.Rise))
		} else {
			out[i] = r.apply(t.High - root((1-u)*t.Fall))
		}
	}
}

func plainRaise(head, tail *Row, lag int32) {
	for i := range head {
		head[i] = max(head[i], tail[i]+lag)
	}
}

func plainFollow(head, tail, duration *Row, limit int32) {
	for i := range head {
		head[i] = min(max(head[i], tail[i]+duration[i]), limit)
	}
}

func plainSubtract(out, a, b *Row) {
	for i := range out {
		out[i] = a[i] - b[i]
	}
}

func plainCatch(due, payment, finish *Row) {
	for i := range due {
		if payment[i] >= finish[i] {
			due[i] = min(due[i], payment[i])
		}
	}
}

func plainLeast(row *Row) int32 { return slices.Min(row[:]) }

func plainAddPoints(sums *Sums, table []Quad, times *Row, weights *Quad) {
	for i, t := range times {
		entry := &table[t]
		for k, weight := range weights {
			sums[i][k] += float64(weight * entry[k])
		}
	}
}

func plainAddSpans(sums *Sums, totals []Quad, inverses []float64, start, finish *Row, weights *Quad) {
	for i := range sums {
		from, to := min(start[i]+1, finish[i]), finish[i]+1
		before, through, inverse := &totals[from], &totals[to], inverses[to-from]
		for k, weight := range weights {
			sums[i][k] += float64((through[k] - before[k]) * inverse * weight)
		}
	}
}

func plainAddPointSlopes(slopes *Slopes, table []float32, times *Row, weight float32) {
	for i, t := range times {
		slopes[i] += float32(weight * table[t>>FineBits])
	}
}

func plainAddSpanSlopes(slopes *Slopes, totals []float32, start, finish *Row, weight float32) {
	for i := range slopes {
		last := finish[i] >> FineBits
		from, to := min(start[i]>>FineBits+1, last), last+1
		slopes[i] += (totals[to] - totals[from]) * weight / float32(to-from)
	}
}

func plainRoute(to, from *Slopes, tail, head *Row, lag int32) {
	for i := range to {
		if tail[i]+lag == head[i] {
			to[i] += from[i]
			from[i] = 0
		}
	}
}

func plainSumAt(parts *[8]float32, slopes *Slopes, times *Row, time int32, keep float32) {
	for i, t := range times {
		if t == time {
			parts[i%len(parts)] += slopes[i]
			slopes[i] *= keep
		}
	}
}

func plainPost(changes []Quad, postings []Posting, times []Row, lane int, inverses []float64) {
	for i := range postings {
		p := &postings[i]
		finish := times[p.Finish][lane]
		from, to := min(times[p.Start][lane]+1, finish), finish+1
		for k := range p.Sums {
			rate := float64(p.Sums[k] * inverses[to-from])
			changes[from][k] += rate
			changes[to][k] -= rate
		}
	}
}

func plainAddUp(totals []Quad) {
	var rates, sums Quad
	for t := range totals {
		for k := range sums {
			rates[k] += totals[t][k]
			sums[k] += rates[k]
			totals[t][k] = sums[k]
		}
	}
}
