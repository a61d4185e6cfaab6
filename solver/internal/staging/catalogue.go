package staging

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/paysched/paysched/solver/internal/network"
)

// name is a deliverable's index in a catalogue.
type name = int32

// deliverable is a package or a single activity.
type deliverable struct {
	isPackage bool
	// index is among the network's packages or activities.
	index int32
	// events are the end events of its activities.
	events []int32
	// implied is worked out when it is first needed, since a large project's search sees
	// only some of its deliverables.
	implied *atomic.Pointer[work]
}

// Catalogue lists what stages may name, in the order in which the baseline completes it,
// so that neighbours in the list are near in time. It is safe for concurrent use.
type Catalogue struct {
	net          *network.Network
	deliverables []deliverable
	// valued lists the activities that earn something. Sets of work hold no others.
	valued []int
	prices priceList
	// byPackage and byActivity find a name by its index in the network.
	byPackage, byActivity map[int32]name
}

// NewCatalogue lists a network's payable packages and activities.
func NewCatalogue(net *network.Network) *Catalogue {
	c := &Catalogue{net: net}
	var values []float64
	for i, activity := range net.Activities {
		if activity.Value > 0 {
			c.valued, values = append(c.valued, i), append(values, activity.Value)
		}
	}
	c.prices = newPriceList(values)
	var list []deliverable
	for _, i := range net.PayableActivities {
		events := []int32{net.Activities[i].Head}
		list = append(list, deliverable{index: i, events: events, implied: new(atomic.Pointer[work])})
	}
	for _, i := range net.PayablePackages {
		events := net.StageEvents(network.Stage{Packages: []int32{i}})
		list = append(list, deliverable{isPackage: true, index: i, events: events, implied: new(atomic.Pointer[work])})
	}
	c.setDeliverables(list)
	return c
}

func (c *Catalogue) setDeliverables(list []deliverable) {
	type entry struct {
		deliverable
		complete  int64
		lastEvent int32
	}
	entries := make([]entry, len(list))
	for i, d := range list {
		entries[i].deliverable = d
		for _, event := range d.events {
			entries[i].complete = max(entries[i].complete, c.net.Baseline[event])
			entries[i].lastEvent = max(entries[i].lastEvent, event)
		}
	}
	// Events are in topological order, so nothing comes before what it implies.
	slices.SortStableFunc(entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.complete, b.complete), cmp.Compare(a.lastEvent, b.lastEvent), cmp.Compare(len(a.events), len(b.events)))
	})

	c.byPackage, c.byActivity = map[int32]name{}, map[int32]name{}
	for i, e := range entries {
		c.deliverables = append(c.deliverables, e.deliverable)
		if e.isPackage {
			c.byPackage[e.index] = name(i)
		} else {
			c.byActivity[e.index] = name(i)
		}
	}
}

// only returns the catalogue with all of its packages and some of its activities. The two
// share what they have worked out.
func (c *Catalogue) only(activities []int32) *Catalogue {
	var list []deliverable
	for _, i := range activities {
		list = append(list, c.deliverables[c.byActivity[i]])
	}
	for _, i := range c.net.PayablePackages {
		list = append(list, c.deliverables[c.byPackage[i]])
	}
	fewer := &Catalogue{net: c.net, valued: c.valued, prices: c.prices}
	fewer.setDeliverables(list)
	return fewer
}

func (c *Catalogue) size() int { return len(c.deliverables) }

// implied is the work that is complete whenever a deliverable is.
func (c *Catalogue) implied(n name) work {
	d := &c.deliverables[n]
	if known := d.implied.Load(); known != nil {
		return *known
	}
	implied, isImplied := c.noWork(), c.net.Implied(d.events)
	for bit, activity := range c.valued {
		if isImplied[activity] {
			implied.add(bit)
		}
	}
	d.implied.Store(&implied)
	return implied
}

func (c *Catalogue) noWork() work { return newWork(len(c.valued)) }

// completions returns the time at which a schedule completes each deliverable.
func (c *Catalogue) completions(schedule network.Schedule) []int32 {
	times := make([]int32, c.size())
	for n, d := range c.deliverables {
		for _, event := range d.events {
			times[n] = max(times[n], schedule.Times[event])
		}
	}
	return times
}

func (c *Catalogue) stageOf(names []name) network.Stage {
	var stage network.Stage
	for _, n := range names {
		if d := &c.deliverables[n]; d.isPackage {
			stage.Packages = append(stage.Packages, d.index)
		} else {
			stage.Activities = append(stage.Activities, d.index)
		}
	}
	slices.Sort(stage.Packages)
	slices.Sort(stage.Activities)
	return stage
}

// namesOf leaves out what the catalogue does not list.
func (c *Catalogue) namesOf(stage network.Stage) []name {
	var names []name
	for _, i := range stage.Packages {
		if n, listed := c.byPackage[i]; listed {
			names = append(names, n)
		}
	}
	for _, i := range stage.Activities {
		if n, listed := c.byActivity[i]; listed {
			names = append(names, n)
		}
	}
	return names
}
