package game

import (
	"cmp"
	"math"
	"slices"

	"github.com/paysched/paysched/solver/internal/timing"
)

// Modeller writes the contractor's NPV under the game's payment set as a timing model.
type Modeller struct {
	game  *Game
	model timing.Model
	// byTime holds the payers and the end by their earliest times, and latest the
	// running maximum of their latest ones.
	byTime, latest []int32
	// These are kept for reuse by the gates.
	lo, hi  []int32
	arcs    []timing.Arc
	choices []timing.Choice
}

// Within builds the model within windows that it keeps. The model lasts until the
// next call. It is nil if it would be too large, or if the search has been stopped.
func (b *Modeller) Within(lo, hi []int32) *timing.Model {
	g, m := b.game, &b.model
	*m = timing.Model{
		Discount: g.base.Discount,
		Rate:     g.base.Rate,
		Weights:  append(m.Weights[:0], g.base.Weights...),
		Curves:   g.base.Curves,
		Lo:       lo,
		Hi:       hi,
		Factors:  timing.Factors{Arcs: g.base.Arcs, Covers: m.Covers[:0], Payments: m.Payments[:0]},
		Ranks:    m.Ranks[:0],
		Order:    g.Order,
	}
	b.byTime = b.byTime[:0]
	switch perValue := g.Net.Contractor.PerValue; {
	case g.Net.Basis.Valued(): // the base has it all
	case g.Net.Basis.Fixed():
		b.addGates()
	case m.Rate == 0 || perValue == 0: // when a payment falls makes no difference
		m.Weights[g.End()] += perValue * g.Net.Price
	default:
		fits := b.addCovers(perValue)
		if !fits {
			return nil
		}
	}
	return m
}

// addGates gives each gate a variable, after the end's, that follows its events. The contractor
// gains by an early gate, so at best that is the time of the last of them.
func (b *Modeller) addGates() {
	g, m := b.game, &b.model
	delayed := g.Net.Contractor.Delayed
	m.Weights[g.End()] += delayed * g.Net.AfterGates(g.Valuer.Gates)
	b.lo = append(b.lo[:0], m.Lo...)
	b.hi = append(b.hi[:0], m.Hi...)
	b.arcs = append(b.arcs[:0], m.Arcs...)
	b.choices = b.choices[:0]
	for k, gate := range g.Valuer.Gates {
		v := int32(len(b.lo))
		var lo, hi int32
		g.EachGateArc(k, func(tail, lag int32) {
			lo = max(lo, b.lo[tail]+lag)
			hi = max(hi, b.hi[tail]+lag)
			b.choices = append(b.choices, timing.Choice{Lag: lag})
			b.arcs = append(b.arcs, timing.Arc{Tail: tail, Head: v, Choices: b.choices[len(b.choices)-1:]})
		})
		b.lo = append(b.lo, lo)
		b.hi = append(b.hi, hi)
		m.Weights = append(m.Weights, delayed*gate.Amount)
	}
	m.Lo, m.Hi, m.Arcs = b.lo, b.hi, b.arcs
}

func (b *Modeller) addCovers(perValue float64) (fits bool) {
	g, m := b.game, &b.model
	b.sortPayers()
	for i, e := range g.Values {
		if g.isPayer[e.Variable] || e.Variable == g.End() {
			m.Weights[e.Variable] += perValue * e.Value
		} else {
			b.addCover(e.Variable, perValue*e.Value)
		}
		if len(m.Payments) > g.Tuning.Sizes.Candidates || (i%1024 == 1023 && g.Stopped()) {
			g.Work += int64(4 * len(m.Payments))
			return false
		}
	}
	return true
}

func (b *Modeller) sortPayers() {
	m := &b.model
	b.byTime = append(b.byTime, b.game.Payers...)
	b.byTime = append(b.byTime, b.game.End())
	slices.SortStableFunc(b.byTime, func(x, y int32) int { return cmp.Compare(m.Lo[x], m.Lo[y]) })
	b.latest = b.latest[:0]
	latest := int32(0)
	for _, payer := range b.byTime {
		latest = max(latest, m.Hi[payer])
		b.latest = append(b.latest, latest)
	}
}

// addCover pays a sum at the first payment that is not before a variable. It leaves out the
// payments that are always too early, and those that never come before one that is sure to
// cover it: neither can be that first one.
func (b *Modeller) addCover(covered int32, weight float64) {
	m, order := &b.model, &b.game.Order
	first := len(m.Payments)
	paidBy := int32(math.MaxInt32)
	tooEarly, _ := slices.BinarySearch(b.latest, m.Lo[covered])
	for _, payer := range b.byTime[tooEarly:] {
		if m.Lo[payer] >= paidBy {
			break
		}
		if m.Hi[payer] < m.Lo[covered] || order.Least(payer, covered) > 0 || b.followsSure(payer, m.Payments[first:]) {
			continue
		}
		// Without the gap that the arcs force, the relaxation could pay for a late
		// event at an early time of its own successor, and the bound would be far weaker.
		payment := timing.Payment{Var: payer, Gap: max(0, order.Least(covered, payer)), Weight: weight, Sure: b.follows(payer, covered)}
		m.Payments = append(m.Payments, payment)
		if payment.Sure {
			paidBy = min(paidBy, m.Hi[payer])
		}
	}
	if len(m.Payments) == first+1 { // there is no choice, and so no need for a cover
		m.Weights[m.Payments[first].Var] += weight
		m.Payments = m.Payments[:first]
		return
	}
	m.Covers = append(m.Covers, timing.Cover{Var: covered, First: int32(first), End: int32(len(m.Payments))})
}

func (b *Modeller) followsSure(payer int32, payments []timing.Payment) bool {
	for k := range payments {
		if payments[k].Sure && b.follows(payer, payments[k].Var) {
			return true
		}
	}
	return false
}

// follows reports whether one variable is never before another.
func (b *Modeller) follows(later, earlier int32) bool {
	return later == b.game.End() || b.model.Lo[later] >= b.model.Hi[earlier] || b.game.Order.Least(earlier, later) >= 0
}
