package staging

import (
	"cmp"
	"slices"
)

// evenLayout returns stages of one name each that all have something to pay for, spread
// over the catalogue. It has fewer than were asked for if no more were found.
func (c *Catalogue) evenLayout(completions []int32, count int, stopped func() bool) *Layout {
	spaced := c.chain(completions, count, c.size()/(count+1), stopped)
	if len(spaced) == count {
		return c.settled(completions, spaced)
	}
	return c.settled(completions, c.chain(completions, count, 0, stopped))
}

// chain walks through the catalogue in time order. It makes a stage of each deliverable that
// adds value, once it has passed over some since the last stage.
func (c *Catalogue) chain(completions []int32, count, spacing int, stopped func() bool) [][]name {
	var stages [][]name
	if c.net.ProgressRatio() <= 0 {
		return nil
	}
	paid, order := c.noWork(), inTimeOrder(completions)
	for place := spacing; place < len(order) && len(stages) < count && !stopped(); place++ {
		n := order[place]
		if c.prices.take(paid, c.implied(n)) > 0 {
			stages = append(stages, []name{n})
			place += max(0, spacing-1)
		}
	}
	return stages
}

func (c *Catalogue) settled(completions []int32, stages [][]name) *Layout {
	layout := c.newLayout(completions, stages)
	layout.settle()
	return layout
}

func inTimeOrder(completions []int32) []name {
	order := make([]name, len(completions))
	for n := range order {
		order[n] = name(n)
	}
	slices.SortStableFunc(order, func(a, b name) int { return cmp.Compare(completions[a], completions[b]) })
	return order
}
