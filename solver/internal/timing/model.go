// Package timing chooses whole-number times that maximise a sum of discounted
// cash flows, and proves the choice. It knows nothing of contracts.
//
// The objective is a sum of factors over few variables each: arcs, which carry
// precedence and the choice of mode, and covers, which pay a sum at the first of
// several times not before a given one. Every factor is the best of a few options
// that each separate under one inequality, so its max-marginals take one sweep of
// running maxima over the windows. Sequential reweighted message passing
// (Kolmogorov, "A new look at reweighted message passing", 2015) turns these into
// an upper bound; times whose own bound is below the cutoff leave their windows;
// and a depth-first search splits windows until nothing is left.
package timing

import "math"

// Model is a maximisation problem over the variables 0, 1, …. With d the
// discount table, its objective is Σ Weights[i]·d[t_i] + curves + arcs + covers.
type Model struct {
	// Discount[t] must be exp(-Rate·t), since exact arcs rescale by it, and must be
	// longer than any Hi.
	Discount []float64
	Rate     float64
	Weights  []float64
	Curves   []Curve
	Lo, Hi   []int32
	Factors
	// Ranks need the Order of the variables before theirs.
	Ranks []Rank
	Order Order
	// Lead, if not 0, is a variable that moves the windows of nearly all others. A search fixes it first.
	Lead int32
}

// Curve is worth any function of one variable's time.
type Curve struct {
	Var   int32
	Worth func(t int32) float64
}

// Factors are the terms that tie variables together.
type Factors struct {
	// Arcs lead from a lower variable to a higher one, and are sorted by Head.
	Arcs     []Arc
	Covers   []Cover
	Payments []Payment
}

// Arc is worth the best of its choices that fit, and forbids times that none fits.
type Arc struct {
	Tail, Head int32
	// Exact makes a choice fit only if t_Head − t_Tail equals its lag, rather
	// than being at least its lag.
	Exact bool
	// Choices have falling lags. Unless Exact, each is also worth no more than
	// the one before.
	Choices []Choice

	tailAt, headAt int32 // where the messages are, in a node
}

// Fitting returns the index of the best choice that fits, which one must.
func (a *Arc) Fitting(times []int32) int {
	k := 0
	for a.Choices[k].Lag > times[a.Head]-times[a.Tail] {
		k++
	}
	return k
}

// Choice is worth TailWeight·d[t_Tail] + HeadWeight·d[t_Head].
type Choice struct {
	Lag                    int32
	TailWeight, HeadWeight float64
	// Extra, on an exact arc only, may add any function of t_Head.
	Extra func(t int32) float64
}

// Worth is that of a choice at the times of its arc's ends.
func (c *Choice) Worth(discount []float64, tail, head int32) float64 {
	worth := c.TailWeight*discount[tail] + c.HeadWeight*discount[head]
	if c.Extra != nil {
		worth += c.Extra(head)
	}
	return worth
}

// Cover is worth the best of Payments[First:End] that fit. At least one of them
// must fit at all times within the windows, and all variables must differ.
type Cover struct {
	Var        int32
	First, End int32
	// Steps, with rising ranks and gaps, apply to the payments that have a Rank.
	// Below the first step's rank a payment does not fit.
	Steps []Step

	// In a node: where Var's message and the running maxima of its negation are,
	// and their length, which is 1 when Var has no say.
	at, maximaAt, size int32
}

// Payment fits if t_Var ≥ Gap + the cover's time, and is worth Weight·d[t_Var].
type Payment struct {
	Var, Gap int32
	Weight   float64
	// Sure says that the arcs make the payment fit. Its Gap then only tightens the bound.
	Sure bool
	// Rank, if not 0, is the variable of the payment's rank on the cover's chain.
	Rank int32

	// In a node: where the messages and the steps are.
	at, rankAt, firstStep, endStep int32
	// top and rankTop are the most that Var and Rank offer the cover. value is the
	// cover's best worth by this payment, less both; for an Always payment, without
	// the offer of the cover's own variable.
	top, rankTop, value float64
}

// Always is the Gap of a payment that is known to fit.
const Always = math.MinInt32 / 2

var minusInf = math.Inf(-1)

// Size counts the numbers that a search of the whole model starts with.
func (m *Model) Size() int { return m.sizeWithin(m.Lo, m.Hi) }

func (m *Model) sizeWithin(lo, hi []int32) int {
	width := func(v int32) int { return int(hi[v]-lo[v]) + 1 }
	size := 0
	for v := range m.Lo {
		size += 2 * width(int32(v))
	}
	for _, a := range m.Arcs {
		size += width(a.Tail) + width(a.Head)
	}
	for _, c := range m.Covers {
		size += 2 * width(c.Var)
	}
	for _, p := range m.Payments {
		size += width(p.Var)
		if p.Rank != 0 {
			size += width(p.Rank)
		}
	}
	return size
}

// scale exceeds the difference between any two objective values.
func (m *Model) scale() float64 {
	total := 1e-100
	for v, w := range m.Weights {
		total += math.Abs(w) * m.Discount[m.Lo[v]]
	}
	for _, c := range m.Curves {
		total += largest(c.Worth, m.Lo[c.Var], m.Hi[c.Var])
	}
	for _, a := range m.Arcs {
		most := 0.0
		for _, c := range a.Choices {
			size := math.Abs(c.TailWeight) + math.Abs(c.HeadWeight)
			if c.Extra != nil {
				size += largest(c.Extra, max(m.Lo[a.Head], m.Lo[a.Tail]+c.Lag), min(m.Hi[a.Head], m.Hi[a.Tail]+c.Lag))
			}
			most = max(most, size)
		}
		total += 2 * most
	}
	for _, c := range m.Covers {
		most := 0.0
		for _, p := range m.Payments[c.First:c.End] {
			most = max(most, p.Weight)
		}
		total += most
	}
	return total
}

func largest(worth func(int32) float64, first, last int32) (size float64) {
	for t := first; t <= last; t++ {
		size = max(size, math.Abs(worth(t)))
	}
	return size
}
