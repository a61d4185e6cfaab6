package contract

import (
	"strings"

	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// setPayable returns the most payments that there may be, the last included.
func (d deal) setPayable() int {
	presetChooses := d.usesPreset() && d.namesWork()
	switch {
	case len(d.given.GetPayAt()) == 0:
		if d.blank && !presetChooses {
			d.file.Default("pay_at", "all")
		}
		return d.payableByDefault()
	case d.namesWork():
		return d.setPayableDeliverables()
	}
	return d.setPayableEvents()
}

// setPayableDeliverables takes an id that both have for an activity's, unless "package:"
// comes before it.
func (d deal) setPayableDeliverables() int {
	index := d.indexDeliverables()
	allowed, all := &pb.Deliverables{}, false
	for _, name := range d.given.GetPayAt() {
		name = text.Trim(name)
		packageID := strings.TrimPrefix(name, "package:")
		switch word := strings.ToLower(name); {
		case index.isActivity[name]:
			allowed.Activities = append(allowed.Activities, name)
		case index.isPackage[packageID]:
			allowed.Packages = append(allowed.Packages, packageID)
		case word == "all":
			all = true
		case word == "packages" && len(index.filled) == 0:
			d.fault("pay_at", "the project has no work breakdown; give milestones or the ids of activities instead")
		case word == "packages":
			allowed.Packages = append(allowed.Packages, index.filled...)
		case word == "milestones" && len(index.milestones) == 0:
			d.fault("pay_at", "the project has no milestones; give packages or the ids of activities instead")
		case word == "milestones":
			allowed.Activities = append(allowed.Activities, index.milestones...)
		default:
			d.fault("pay_at", `%s is not "packages", "milestones", "all", or the id of a package or activity`, text.Quote(name))
		}
	}
	if all {
		d.instance.Terms.PayableDeliverables = nil
		return d.payableByDefault()
	}
	allowed.Packages, allowed.Activities = distinct(allowed.Packages), distinct(allowed.Activities)
	d.instance.Terms.PayableDeliverables = allowed
	return min(len(allowed.Packages)+len(allowed.Activities)+1, d.payableByDefault())
}

// distinct drops repeats, and keeps the order.
func distinct(ids []string) (kept []string) {
	seen := make(map[string]bool)
	for _, id := range ids {
		if !seen[id] {
			kept = append(kept, id)
		}
		seen[id] = true
	}
	return kept
}

type deliverableIndex struct {
	isActivity, isPackage map[string]bool
	// filled lists the packages with an activity under them.
	filled, milestones []string
}

func (d deal) indexDeliverables() deliverableIndex {
	index := deliverableIndex{isActivity: make(map[string]bool), isPackage: make(map[string]bool)}
	parents := make(map[string]string)
	for _, p := range d.instance.Packages {
		parents[p.GetId()] = p.GetParent()
		index.isPackage[p.GetId()] = true
	}
	holdsWork := make(map[string]bool)
	for _, a := range d.instance.Activities {
		index.isActivity[a.GetId()] = true
		if a.GetMilestone() {
			index.milestones = append(index.milestones, a.GetId())
		}
		for id := a.GetPackage(); id != "" && !holdsWork[id]; id = parents[id] {
			holdsWork[id] = true
		}
	}
	for _, p := range d.instance.Packages {
		if holdsWork[p.GetId()] {
			index.filled = append(index.filled, p.GetId())
		}
	}
	return index
}

func (d deal) setPayableEvents() int {
	const field = "terms.pay_at"
	events := d.indexEvents()
	var chosen []string
	all := false
	for _, name := range d.given.GetPayAt() {
		name = text.Trim(name)
		switch event, known := events.byName[name]; {
		case known:
			chosen = append(chosen, event)
		case strings.EqualFold(name, "all"):
			all = true
		case strings.EqualFold(name, "packages"):
			d.file.FieldFault(field, "only stages on deliverables name packages; add --basis deliverables")
		case !strings.EqualFold(name, "milestones"):
			d.file.FieldFault(field, `%s is not "milestones", "all", or the id of an activity or event`, text.Quote(name))
		case len(events.milestones) == 0:
			d.file.FieldFault(field, "the project has no milestones; list the ids of activities instead")
		default:
			chosen = append(chosen, events.milestones...)
		}
	}
	d.instance.Terms.PayableEvents = nil
	if all {
		return d.payableByDefault()
	}
	d.instance.Terms.PayableEvents = distinct(chosen)
	count := 1
	for _, event := range d.instance.Terms.PayableEvents {
		if events.beforeEnd[event] {
			count++
		}
	}
	return count
}

func (d deal) payableByDefault() int {
	if isArrow(d.instance) {
		return len(d.indexEvents().beforeEnd) + 1
	}
	return len(d.instance.Activities) + 1
}

func eventsOfActivity(a *pb.Activity, arrow bool) (start, finish string) {
	if arrow {
		return a.GetStartEvent(), a.GetEndEvent()
	}
	return a.GetId() + ".start", a.GetId() + ".finish"
}

type eventIndex struct {
	// byName maps the id of an event, or of the activity that ends at it, to the event.
	byName map[string]string
	// byActivity has the activities only.
	byActivity map[string]string
	beforeEnd  map[string]bool
	milestones []string
}

func (d deal) indexEvents() eventIndex {
	index := eventIndex{byName: make(map[string]string), byActivity: make(map[string]string), beforeEnd: make(map[string]bool)}
	arrow, events := isArrow(d.instance), make(map[string]bool)
	for _, a := range d.instance.Activities {
		start, finish := eventsOfActivity(a, arrow)
		if !arrow {
			index.beforeEnd[finish] = true
		}
		events[start], events[finish], index.beforeEnd[start] = true, true, true
		index.byName[a.GetId()], index.byActivity[a.GetId()] = finish, finish
		if a.GetMilestone() {
			index.milestones = append(index.milestones, finish)
		}
	}
	if !arrow {
		events["start"], events["end"], index.beforeEnd["start"] = true, true, true
	}
	for event := range events {
		index.byName[event] = event
	}
	return index
}
