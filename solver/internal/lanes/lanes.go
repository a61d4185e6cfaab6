// Package lanes holds the loops of a simulation. Each works on rows that lay Width
// draws side by side, one in each lane.
//
// On amd64 with AVX2 the loops run eight lanes at a time. The plain versions round in
// the same way, so results do not depend on the processor. The wide versions check no
// index: a table must have an entry for every value that is looked up in it.
package lanes

const (
	// Width is the number of lanes.
	Width = 64
	// Hand is how many neighbouring lanes take their cards from one place in a deck.
	Hand = 8
	// DeckBits is how many bits of a hash choose that place.
	DeckBits = 12
	// Levels is the number of values that a deviate can take once it is on its grid.
	Levels = 8192
	// FineBits is the number of binary places in a fine time, which slopes are taken at.
	FineBits = 6
)

// Row holds a time, a duration or a level for each draw.
type Row [Width]int32

// Slopes holds a derivative for each draw.
type Slopes [Width]float32

// Quad is four sums of money or discount factors that are handled as one.
type Quad [4]float64

// Sums holds a Quad for each draw.
type Sums [Width]Quad

// Factors holds a multiple of the planned duration for each draw.
type Factors [Width]float32

// Deck holds equally likely values in random order, and then the first of them again, so
// that a hand can start anywhere. A hand costs one load, where a look-up in each lane
// would take half the time of a simulation.
type Deck[Card int32 | float32] [1<<DeckBits + Hand - 1]Card

// Keys holds a random number for each hand. With an activity's key it gives the hand's place.
type Keys [Width / Hand]int32

// ByLevel is a function of a deviate.
type ByLevel [Levels]float32

// Rounding turns a real duration into a whole one from Least to Most, times 2^Shift.
type Rounding struct {
	Least, Most float32
	Shift       uint64
}

// Triangle is a triangular distribution. Its quantile at u is Low + √(u·Rise) for u
// below Peak, and otherwise High − √((1 − u)·Fall).
type Triangle struct {
	Low, Rise, Peak, High, Fall float32
}

// Fill sets every lane.
func Fill(out *Row, value int32) {
	if wide {
		wideFill(out, value)
	} else {
		plainFill(out, value)
	}
}

// Deviate adds a card to each common level.
func Deviate(out, common *Row, deck *Deck[int32], keys *Keys, key int32) {
	if wide {
		wideDeviate(out, common, deck, keys, key)
	} else {
		plainDeviate(out, common, deck, keys, key)
	}
}

// Scale makes each duration the planned one times the common factor and a card.
func Scale(out *Row, common *Factors, deck *Deck[float32], keys *Keys, key int32, planned float32, r *Rounding) {
	if wide {
		wideScale(out, common, deck, keys, key, planned, r)
	} else {
		plainScale(out, common, deck, keys, key, planned, r)
	}
}

// Quantile makes each duration the triangle's quantile at its level's probability.
func Quantile(out, levels *Row, probabilities *ByLevel, t *Triangle, r *Rounding) {
	if wide {
		wideQuantile(out, levels, probabilities, t, r)
	} else {
		plainQuantile(out, levels, probabilities, t, r)
	}
}

// Raise lifts each head to tail + lag.
func Raise(head, tail *Row, lag int32) {
	if wide {
		wideRaise(head, tail, lag)
	} else {
		plainRaise(head, tail, lag)
	}
}

// Follow lifts each head to tail + duration, and then cuts it to the limit.
func Follow(head, tail, duration *Row, limit int32) {
	if wide {
		wideFollow(head, tail, duration, limit)
	} else {
		plainFollow(head, tail, duration, limit)
	}
}

// Subtract makes out a − b.
func Subtract(out, a, b *Row) {
	if wide {
		wideSubtract(out, a, b)
	} else {
		plainSubtract(out, a, b)
	}
}

// Catch lowers each due time to the payment's, where that is not before the finish.
func Catch(due, payment, finish *Row) {
	if wide {
		wideCatch(due, payment, finish)
	} else {
		plainCatch(due, payment, finish)
	}
}

// Least is the smallest value of a row.
func Least(row *Row) int32 {
	if wide {
		return wideLeast(row)
	}
	return plainLeast(row)
}

// AddPoints adds weights × table[time].
func AddPoints(sums *Sums, table []Quad, times *Row, weights *Quad) {
	if wide {
		wideAddPoints(sums, &table[0], times, weights)
	} else {
		plainAddPoints(sums, table, times, weights)
	}
}

// AddSpans adds weights × the mean of a table over the times after start, up to finish,
// or its entry at finish if there are none. totals[t] is the sum of the entries before
// time t, and inverses[n] is 1/n.
func AddSpans(sums *Sums, totals []Quad, inverses []float64, start, finish *Row, weights *Quad) {
	if wide {
		wideAddSpans(sums, &totals[0], &inverses[0], start, finish, weights)
	} else {
		plainAddSpans(sums, totals, inverses, start, finish, weights)
	}
}

// AddPointSlopes adds weight × table[time], for fine times.
func AddPointSlopes(slopes *Slopes, table []float32, times *Row, weight float32) {
	if wide {
		wideAddPointSlopes(slopes, &table[0], times, weight)
	} else {
		plainAddPointSlopes(slopes, table, times, weight)
	}
}

// AddSpanSlopes is to AddSpans as AddPointSlopes is to AddPoints.
func AddSpanSlopes(slopes *Slopes, totals []float32, start, finish *Row, weight float32) {
	if wide {
		wideAddSpanSlopes(slopes, &totals[0], start, finish, weight)
	} else {
		plainAddSpanSlopes(slopes, totals, start, finish, weight)
	}
}

// Route moves slopes from a head to a tail in the lanes where tail + lag is the head.
func Route(to, from *Slopes, tail, head *Row, lag int32) {
	if wide {
		wideRoute(to, from, tail, head, lag)
	} else {
		plainRoute(to, from, tail, head, lag)
	}
}

// SumAt adds up the slopes of the lanes that have the given time, and then multiplies
// each of those by keep.
func SumAt(slopes *Slopes, times *Row, time int32, keep float32) float32 {
	var parts [8]float32
	if wide {
		wideSumAt(&parts, slopes, times, time, keep)
	} else {
		plainSumAt(&parts, slopes, times, time, keep)
	}
	return ((parts[0] + parts[1]) + (parts[2] + parts[3])) + ((parts[4] + parts[5]) + (parts[6] + parts[7]))
}

// Posting spreads sums evenly over the times after the one in row Start, up to that in
// row Finish. If there are none, the sums fall at the finish.
type Posting struct {
	Start, Finish int64
	Sums          Quad
}

// RunningTotals makes totals[t] all that has fallen by time t in one lane. totals starts as
// the changes in what each time adds, and must reach one past the latest finish.
// inverses[n] is 1/n.
func RunningTotals(totals []Quad, postings []Posting, times []Row, lane int, inverses []float64) {
	if wide && len(postings) > 0 {
		widePost(&totals[0], &postings[0], len(postings), &times[0][lane], &inverses[0])
		wideAddUp(&totals[0], len(totals))
	} else {
		plainPost(totals, postings, times, lane, inverses)
		plainAddUp(totals)
	}
}
