// Package reference is the model written as plainly as possible, for tests. It
// works straight from a valid instance and shares no code with the solver: it
// lists every schedule, and takes the best.
//
//	instance := reference.Tiny(seed)
//	game := reference.Play(instance)
//	best, found := game.Best()
//	err := reference.Check(instance, result.GetPlan())
package reference

import (
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// gap says that the head event is at least so many periods after the tail event.
type gap struct{ tail, head, periods int }

type activity struct {
	*pb.Activity
	tail, head int
}

// project numbers an instance's events in the order of their first mention.
type project struct {
	terms      *pb.Terms
	rigid      bool
	events     []string
	index      map[string]int
	start, end int
	activities []activity
	links      []gap
	price      float64
	// baseline is set on stages only.
	baseline *schedule

	packages []*pb.Package
	parents  map[string]string
	// stages has all that have been met, and draft the milestones among them.
	stages []stage
	draft  []int
}

func newProject(instance *pb.Instance) *project {
	p := &project{terms: instance.GetTerms(), rigid: instance.GetActivities()[0].GetStartEvent() == "", index: map[string]int{}}
	for _, a := range instance.GetActivities() {
		tail, head := a.GetStartEvent(), a.GetEndEvent()
		if p.rigid {
			tail, head = a.GetId()+".start", a.GetId()+".finish"
		}
		p.activities = append(p.activities, activity{a, p.event(tail), p.event(head)})
		p.price += a.GetEarnedValue()
	}
	if p.rigid {
		p.addLinks()
	} else {
		p.findEnds()
	}
	if p.terms.GetBasis() == pb.PaymentBasis_PAYMENT_BASIS_STAGES {
		p.baseline = p.earliestSchedule()
	}
	p.packages, p.parents = instance.GetPackages(), map[string]string{}
	for _, pack := range p.packages {
		p.parents[pack.GetId()] = pack.GetParent()
	}
	p.addDraft()
	return p
}

func (p *project) findEnds() {
	entered, left := make([]bool, len(p.events)), make([]bool, len(p.events))
	for _, a := range p.activities {
		entered[a.head], left[a.tail] = true, true
	}
	p.start, p.end = slices.Index(entered, false), slices.Index(left, false)
}

func (p *project) event(id string) int {
	if _, known := p.index[id]; !known {
		p.index[id] = len(p.events)
		p.events = append(p.events, id)
	}
	return p.index[id]
}

var linkEnds = map[pb.LinkType][2]string{
	pb.LinkType_LINK_TYPE_UNSPECIFIED:      {".finish", ".start"},
	pb.LinkType_LINK_TYPE_FINISH_TO_START:  {".finish", ".start"},
	pb.LinkType_LINK_TYPE_START_TO_START:   {".start", ".start"},
	pb.LinkType_LINK_TYPE_FINISH_TO_FINISH: {".finish", ".finish"},
	pb.LinkType_LINK_TYPE_START_TO_FINISH:  {".start", ".finish"},
}

func (p *project) addLinks() {
	p.start, p.end = p.event("start"), p.event("end")
	for _, a := range p.activities {
		p.links = append(p.links, gap{p.start, a.tail, 0}, gap{a.head, p.end, 0})
		for _, l := range a.GetPredecessors() {
			ends := linkEnds[l.GetType()]
			p.links = append(p.links, gap{p.index[l.GetActivity()+ends[0]], p.index[a.GetId()+ends[1]], int(l.GetLag())})
		}
	}
}

// gaps lists every rule on event times under a choice of modes, but the deadline.
func (p *project) gaps(modes []int) []gap {
	gaps := p.pushes(modes)
	for _, a := range p.activities {
		if a.LatestStart != nil {
			gaps = append(gaps, gap{a.tail, p.start, -int(a.GetLatestStart())})
		}
		if a.LatestFinish != nil {
			gaps = append(gaps, gap{a.head, p.start, -int(a.GetLatestFinish())})
		}
	}
	return gaps
}

// pushes is gaps without the latest dates.
func (p *project) pushes(modes []int) []gap {
	gaps := slices.Clone(p.links)
	for i, a := range p.activities {
		duration := int(a.GetModes()[modes[i]].GetDuration())
		gaps = append(gaps, gap{a.tail, a.head, duration}, gap{p.start, a.tail, int(a.GetEarliestStart())}, gap{p.start, a.head, int(a.GetEarliestFinish())})
		if p.rigid {
			gaps = append(gaps, gap{a.head, a.tail, -duration})
		}
	}
	return gaps
}

// payable lists the events, other than the end event, that may carry a payment.
func (p *project) payable() []int {
	var events []int
	switch listed := p.terms.GetPayableEvents(); {
	case len(listed) > 0:
		for _, id := range listed {
			events = append(events, p.index[id])
		}
	case p.rigid:
		for _, a := range p.activities {
			events = append(events, a.head)
		}
	default:
		for event := range p.events {
			events = append(events, event)
		}
	}
	return slices.DeleteFunc(events, func(event int) bool { return event == p.end })
}

// setSize is how many events the client chooses beside the end event.
func (p *project) setSize() int {
	if !ClientChooses(p.terms) {
		return 0
	}
	return int(p.terms.GetPayments()) - 1
}

// choices lists every payment set or list of stages.
func (p *project) choices() (all [][]int) {
	if p.onDeliverables() {
		return p.stageLists()
	}
	var extend func(chosen, rest []int)
	extend = func(chosen, rest []int) {
		if len(chosen) == p.setSize() {
			all = append(all, slices.Clone(chosen))
			return
		}
		for i, event := range rest {
			extend(append(chosen, event), rest[i+1:])
		}
	}
	extend(nil, p.payable())
	return all
}

// ClientChooses reports whether the basis leaves payment events to the client.
func ClientChooses(terms *pb.Terms) bool {
	return terms.GetBasis() <= pb.PaymentBasis_PAYMENT_BASIS_STAGES
}

// tie is the model's tolerance, kept above rounding error when the price is 0.
func (p *project) tie() float64 { return max(1e-9*p.price, 1e-11) }
