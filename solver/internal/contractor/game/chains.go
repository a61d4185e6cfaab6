package game

import (
	"slices"

	"github.com/paysched/paysched/solver/internal/timing"
)

// chain is a sequence of events with earned value, each strictly after the one
// before. See timing.Rank for what it is good for.
type chain struct {
	links []int32
	// steps[i] says how long links[i] waits for a payment of each rank.
	steps [][]timing.Step
}

// findChains takes out the most valuable chain, again and again.
func (p *Problem) findChains() {
	if !p.Order.Known() {
		return
	}
	branching := &p.Tuning.Branching
	left := slices.Clone(p.Values)
	for len(p.chains) < branching.MaxChains && len(left) > 0 {
		links := p.mostValuableChain(left)
		// A rank is a variable like the times, so it must stay within the discount table.
		if len(links) < branching.LeastLinks || len(links) > int(p.Net.Deadline) {
			return
		}
		c := chain{links: links, steps: make([][]timing.Step, len(links))}
		for i, link := range links {
			for j := i; j < min(len(links), i+branching.StepsPerLink); j++ {
				c.steps[i] = append(c.steps[i], timing.Step{Rank: int32(j + 1), Gap: p.Order.Least(link, links[j])})
			}
		}
		p.chains = append(p.chains, c)
		left = slices.DeleteFunc(left, func(e Earned) bool { return slices.Contains(links, e.Variable) })
	}
}

// mostValuableChain is a longest path through the values.
func (p *Problem) mostValuableChain(values []Earned) (links []int32) {
	worth := make([]float64, len(values))
	before := make([]int, len(values))
	for i, e := range values {
		before[i] = -1
		for j := range i {
			if p.Order.Least(values[j].Variable, e.Variable) > 0 && worth[j] > worth[i] {
				worth[i] = worth[j]
				before[i] = j
			}
		}
		worth[i] += e.Value
	}
	for i := slices.Index(worth, slices.Max(worth)); i >= 0; i = before[i] {
		links = append(links, values[i].Variable)
	}
	slices.Reverse(links)
	return links
}

// AddRanks gives the last model a rank for each payment that floats along a chain.
func (b *Modeller) AddRanks() {
	m := &b.model
	m.Lo = slices.Clip(m.Lo) // the windows are shared, so append must copy
	m.Hi = slices.Clip(m.Hi)
	for _, c := range b.game.chains {
		if !c.loose(m) {
			continue
		}
		for _, payer := range b.byTime {
			if b.unsureLinks(c, payer) >= b.game.Tuning.Branching.LeastUnsure {
				b.addRank(c, payer)
			}
		}
	}
}

// unsureLinks counts the links that a payment may or may not cover.
func (b *Modeller) unsureLinks(c chain, payer int32) (count int) {
	for _, link := range c.links {
		mayCover := b.model.Lo[link] <= b.model.Hi[payer] && b.game.Order.Least(payer, link) <= 0
		if mayCover && !b.follows(payer, link) {
			count++
		}
	}
	return count
}

func (b *Modeller) addRank(c chain, payer int32) {
	m := &b.model
	rank := int32(len(m.Lo))
	m.Ranks = append(m.Ranks, timing.Rank{Var: rank, Of: payer, Chain: c.links})
	m.Lo = append(m.Lo, 0)
	m.Hi = append(m.Hi, int32(len(c.links)))
	m.Weights = append(m.Weights, 0)
	for i := range m.Covers {
		cover := &m.Covers[i]
		place, linked := slices.BinarySearch(c.links, cover.Var)
		if !linked {
			continue
		}
		for k := cover.First; k < cover.End; k++ {
			if payment := &m.Payments[k]; payment.Var == payer {
				payment.Rank = rank
				cover.Steps = c.steps[place]
			}
		}
	}
}

// loose reports whether the links have, on the whole, more float than lies between
// them. Otherwise the relaxation cannot smear them much, and ranks are not worth
// their cost.
func (c *chain) loose(m *timing.Model) bool {
	float, length := 0, 0
	for i, link := range c.links[:len(c.links)-1] {
		float += int(m.Hi[link] - m.Lo[link])
		length += int(c.steps[i][1].Gap)
	}
	return float > length
}
