package staging

import (
	"slices"

	"github.com/paysched/paysched/solver/internal/network"
)

// Layout is a list of stages, with the times that some schedule gives them and their
// amounts. It serves one goroutine.
type Layout struct {
	catalogue *Catalogue
	// completions holds that schedule's time for each name.
	completions []int32
	stages      [][]name
	// Payments has the time and amount of each stage, after settle.
	Payments []network.Payment

	paid, implied work
}

func (c *Catalogue) newLayout(completions []int32, stages [][]name) *Layout {
	l := &Layout{
		catalogue: c, completions: completions, stages: make([][]name, len(stages)),
		Payments: make([]network.Payment, len(stages)), paid: c.noWork(), implied: c.noWork(),
	}
	for k, names := range stages {
		l.stages[k] = slices.Clone(names)
	}
	return l
}

func (c *Catalogue) layoutOf(completions []int32, stages []network.Stage) *Layout {
	names := make([][]name, len(stages))
	for k, stage := range stages {
		names[k] = c.namesOf(stage)
	}
	return c.newLayout(completions, names)
}

func (l *Layout) clone() *Layout {
	other := l.catalogue.newLayout(l.completions, l.stages)
	copy(other.Payments, l.Payments)
	return other
}

func (l *Layout) copyFrom(other *Layout) {
	for k, names := range other.stages {
		l.stages[k] = append(l.stages[k][:0], names...)
	}
	copy(l.Payments, other.Payments)
}

// Stages returns the list as a plan holds it.
func (l *Layout) Stages() []network.Stage {
	stages := make([]network.Stage, len(l.stages))
	for k, names := range l.stages {
		stages[k] = l.catalogue.stageOf(names)
	}
	return stages
}

// Events appends the events that a stage waits for.
func (l *Layout) Events(stage int, events []int32) []int32 {
	for _, n := range l.stages[stage] {
		events = append(events, l.catalogue.deliverables[n].events...)
	}
	return events
}

// settle puts the stages in time order, as a contract lists them, and works out their
// amounts. It reports whether each has something to pay for.
func (l *Layout) settle() (filled bool) {
	for k, names := range l.stages {
		l.Payments[k].Time = l.timeOf(names)
		for j := k; j > 0 && l.Payments[j-1].Time > l.Payments[j].Time; j-- {
			l.Payments[j-1], l.Payments[j] = l.Payments[j], l.Payments[j-1]
			l.stages[j-1], l.stages[j] = l.stages[j], l.stages[j-1]
		}
	}
	return l.price()
}

// price is settle for a list whose order is to stay.
func (l *Layout) price() (filled bool) {
	ratio := l.catalogue.net.ProgressRatio()
	clear(l.paid)
	for k, names := range l.stages {
		l.Payments[k].Amount = ratio * l.take(names)
		if l.Payments[k].Amount <= 0 {
			return false
		}
	}
	return true
}

// take marks the work that some names imply as paid for, and returns the value of what is new.
func (l *Layout) take(names []name) float64 {
	clear(l.implied)
	for _, n := range names {
		l.implied.addAll(l.catalogue.implied(n))
	}
	return l.catalogue.prices.take(l.paid, l.implied)
}

func (l *Layout) timeOf(names []name) (time int32) {
	for _, n := range names {
		time = max(time, l.completions[n])
	}
	return time
}

// activityWords is how many packages a single activity counts for, since an inspector
// knows a package more readily.
const activityWords = 2

// wordiness measures how much the stages name.
func (l *Layout) wordiness() (words int) {
	for _, names := range l.stages {
		for _, n := range names {
			if l.catalogue.deliverables[n].isPackage {
				words++
			} else {
				words += activityWords
			}
		}
	}
	return words
}

// prune drops every name that changes neither the amount nor the time of its stage, single
// activities first. It reports whether there was one.
func (l *Layout) prune() (pruned bool) {
	before := l.catalogue.noWork()
	valueOf := func(names []name) float64 {
		copy(l.paid, before)
		return l.take(names)
	}
	for k, names := range l.stages {
		value, time := valueOf(names), l.timeOf(names)
		for _, n := range l.activitiesFirst(names) {
			others := slices.DeleteFunc(slices.Clone(l.stages[k]), func(other name) bool { return other == n })
			if len(others) > 0 && l.timeOf(others) == time && valueOf(others) >= value {
				l.stages[k] = others
				pruned = true
			}
		}
		valueOf(l.stages[k])
		copy(before, l.paid)
	}
	return pruned
}

func (l *Layout) activitiesFirst(names []name) []name {
	var activities, packages []name
	for _, n := range names {
		if l.catalogue.deliverables[n].isPackage {
			packages = append(packages, n)
		} else {
			activities = append(activities, n)
		}
	}
	return append(activities, packages...)
}
