package staging

import (
	"fmt"

	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/parallel"
)

const (
	// mostCombinations limits the ways to name one stage that an enumeration looks at.
	mostCombinations = 20_000
	// mostListActivities limits its lists, times the activities that each response schedules.
	mostListActivities = 3e6
	enumerationBatch   = 64
)

// enumeration numbers every list of stages, in every order.
//
// Two stages that imply the same work are alike. They have the same amount, and in every
// schedule the same time: the names of each are among the work that the other implies, which
// is complete whenever that other is. So only the one with the fewest names is an option.
type enumeration struct {
	catalogue *Catalogue
	options   [][]name
	lists     int64
}

// newEnumeration returns nil if there are too many lists.
func newEnumeration(c *Catalogue, stopped func() bool) *enumeration {
	e := &enumeration{catalogue: c, lists: 1}
	if c.net.Payments == 1 {
		return e
	}
	mostLists := mostListActivities / float64(len(c.net.Activities))
	// Most single names differ, so this spares a large project the listing of its options.
	if float64(c.size()) > mostLists || countCombinations(c.size(), c.net.MaxDeliverables) > mostCombinations {
		return nil
	}
	if !e.listOptions(stopped) {
		return nil
	}
	for range c.net.Payments - 1 {
		e.lists *= int64(len(e.options))
		if float64(e.lists) > mostLists {
			return nil
		}
	}
	return e
}

// countCombinations counts the ways to take from 1 to most of some things.
func countCombinations(things, most int) (total float64) {
	ways := 1.0
	for taken := 1; taken <= min(most, things); taken++ {
		ways *= float64(things-taken+1) / float64(taken)
		total += ways
	}
	return total
}

// listOptions reports false if it was stopped.
func (e *enumeration) listOptions(stopped func() bool) bool {
	c := e.catalogue
	seen := map[string]bool{}
	shorter := [][]name{nil}
	for range c.net.MaxDeliverables {
		var longer [][]name
		for _, names := range shorter {
			for n := firstAfter(names); int(n) < c.size(); n++ {
				longer = append(longer, append(names[:len(names):len(names)], n))
			}
		}
		for _, names := range longer {
			if stopped() {
				return false
			}
			if key := c.impliedKey(names); !seen[key] {
				seen[key] = true
				e.options = append(e.options, names)
			}
		}
		shorter = longer
	}
	return true
}

// impliedKey stands for all that some names imply. Work that earns nothing counts too, since
// it can decide when a stage falls due.
func (c *Catalogue) impliedKey(names []name) string {
	implied := newWork(len(c.net.Activities))
	for activity, isImplied := range c.net.Implied(c.net.StageEvents(c.stageOf(names))) {
		if isImplied {
			implied.add(activity)
		}
	}
	return fmt.Sprint(implied)
}

func firstAfter(names []name) name {
	if len(names) == 0 {
		return 0
	}
	return names[len(names)-1] + 1
}

// list returns a list by its number, or false if one of its stages has nothing to pay for.
func (e *enumeration) list(number int64) ([]network.Stage, bool) {
	stages := make([][]name, e.catalogue.net.Payments-1)
	for k := range stages {
		stages[k] = e.options[number%int64(len(e.options))]
		number /= int64(len(e.options))
	}
	layout := e.catalogue.newLayout(nil, stages)
	return layout.Stages(), layout.price()
}

// enumerate puts every list to the contractor. It reports whether it got through them all,
// each with a proven response.
func (s *search) enumerate(all *enumeration) (proven bool) {
	for s.Enumerated < all.lists {
		batch, numbers := all.nextBatch(s.Enumerated)
		if len(batch) == 0 {
			break
		}
		plans := parallel.Map(s.Threads, s.claim(len(batch)), func(i int) *network.Plan {
			return respond(s.Net, batch[i], s.Feasible, leaderEffort, 0, s.Control.Stopped)
		})
		for i, plan := range plans {
			if !plan.Proven && s.Control.Stopped() {
				break // a resumed search takes this list up again
			}
			s.consider(plan)
			s.Enumerated = numbers[i] + 1
			s.Doubtful = s.Doubtful || !plan.Proven
		}
		s.Control.SavePosition(s.position)
		if s.Control.Stopped() && s.Enumerated < all.lists {
			return false
		}
	}
	return !s.Doubtful
}

// nextBatch returns the next valid lists from a number on, with their numbers.
func (e *enumeration) nextBatch(from int64) (batch [][]network.Stage, numbers []int64) {
	for number := from; number < e.lists && len(batch) < enumerationBatch; number++ {
		if stages, valid := e.list(number); valid {
			batch = append(batch, stages)
			numbers = append(numbers, number)
		}
	}
	return batch, numbers
}
