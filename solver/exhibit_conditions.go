package solver

import (
	"cmp"
	"math"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/solver/internal/network"
)

// mostEventBytes bounds an exhibit's lists of events. Each stage repeats the earlier
// work that nothing later implies, so a wide network's lists grow with its square.
const mostEventBytes = 8 << 20

// conditions says, line by line, what each payment waits for and pays for.
type conditions struct {
	project
	phrases *phrases
	plan    *pb.Plan
	gates   []network.Gate
	// covered marks the activities that some line pays for.
	covered []bool
	// reserved has each gate's activities, if the order of the gates decides them and not
	// that of their payments.
	reserved [][]int
	// asCuts words each gate as a stage that takes in the earlier ones.
	asCuts bool
	// staged marks the events of the cuts so far, and stages counts those with work.
	staged []bool
	stages int
	room   int
}

func (p project) newConditions(plan *pb.Plan, set network.Set, due []network.Payment) *conditions {
	c := &conditions{
		project: p,
		phrases: p.newPhrases(),
		plan:    plan,
		gates:   p.net.Gates(set, nil),
		covered: make([]bool, len(p.net.Activities)),
		staged:  make([]bool, len(p.net.Events)),
		room:    mostEventBytes,
	}
	c.asCuts = c.areLongCuts(due[:len(due)-1])
	if p.net.Basis.Trigger == basis.AtNamedWork && !c.asCuts {
		c.reserveImpliedWork()
	}
	return c
}

// areLongCuts reports whether each gate takes in those before it, and some would need too
// many names. A draft that was exported from cuts in time is one too, and keeps its words.
func (c *conditions) areLongCuts(due []network.Payment) bool {
	namesPackages := func(m *pb.Milestone) bool { return len(m.GetPackages()) > 0 }
	if !c.net.Basis.Fixed() || len(c.plan.Stages) > 0 || slices.ContainsFunc(c.instance.Terms.Milestones, namesPackages) {
		return false
	}
	long := false
	listed := make([]bool, len(c.net.Events))
	earlier := make([]bool, len(c.net.Events))
	for _, payment := range due {
		deciding, past := c.reduce(c.list(listed, payment))
		for event := range earlier {
			if earlier[event] && !past[event] {
				return false
			}
		}
		if c.phrases.namesAStart(deciding) {
			return false
		}
		earlier = past
		long = long || c.phrases.count(deciding) > mostInACut
		if long && c.net.Basis.Trigger == basis.AtCut {
			break // each cut takes in those before it
		}
	}
	return long
}

// list marks the events that a payment waits for. On cuts, marks must hold those of the
// payment before.
func (c *conditions) list(marks []bool, due network.Payment) []bool {
	if c.net.Basis.Trigger != basis.AtCut {
		clear(marks)
	}
	for _, event := range c.gates[due.Gate].Events {
		marks[event] = true
	}
	return marks
}

// reserveImpliedWork gives each gate the work that fixes a stage's amount on deliverables,
// if most amounts are so. The work of any other draft goes by the order of its payments.
func (c *conditions) reserveImpliedWork() {
	covered := make([]bool, len(c.covered))
	reserved := make([][]int, len(c.gates))
	matches := 0
	for k, gate := range c.gates {
		for i, implied := range c.net.Implied(gate.Events) {
			if implied && !covered[i] {
				covered[i] = true
				reserved[k] = append(reserved[k], i)
			}
		}
		const rounding = 0.03
		if math.Abs(gate.Amount-c.net.ProgressRatio()*c.value(reserved[k])) <= rounding+c.net.Tolerance {
			matches++
		}
	}
	if 2*matches >= len(c.gates) {
		c.covered, c.reserved = covered, reserved
	}
}

func (c *conditions) value(activities []int) float64 {
	value := 0.0
	for _, i := range activities {
		value += c.net.Activities[i].Value
	}
	return value
}

func (c *conditions) time(event int32) int32 { return c.plan.Events[event].Time }

// interim fills in a line's condition, events and activities, and returns the value
// of those.
func (c *conditions) interim(line *pb.ExhibitLine, due network.Payment) float64 {
	var own []int
	finished := func(a *network.Activity) bool { return c.time(a.Head) <= due.Time }
	switch way := c.net.Basis; {
	case way.Fixed():
		own = c.gate(line, due)
	case way.Amount == basis.ByMeasuredWork:
		own = c.cover(func(a *network.Activity) bool { return finished(a) || c.time(a.Tail) < due.Time })
		line.Condition = "The work done by " + c.phrases.words.Moment(due.Time) + ", complete or under way, as measured then."
	case way.Valued():
		own = c.cover(finished)
		line.Condition = "The activities that are complete by " + c.phrases.words.Moment(due.Time) + ", as valued then."
	default:
		own = c.cover(finished)
		c.setEvents(line, []int32{due.Event})
		line.Condition = c.phrases.completion(nil, []int32{due.Event})
	}
	line.Activities = c.ids(own)
	return c.value(own)
}

// gate fills in a line whose amount is fixed, and returns its activities.
func (c *conditions) gate(line *pb.ExhibitLine, due network.Payment) (own []int) {
	deciding, past := c.reduce(c.list(c.staged, due))
	c.setEvents(line, deciding)
	if c.reserved != nil {
		own = c.reserved[due.Gate]
	} else {
		own = c.cover(func(a *network.Activity) bool { return past[a.Head] })
	}
	var packages []int32
	events := deciding
	if c.net.Basis.Trigger == basis.AtNamedWork {
		packages, events = c.name(line, due.Gate)
	}
	if !c.asCuts {
		line.Condition = c.phrases.completion(packages, events)
		return own
	}
	line.Condition = c.phrases.cut(own, deciding, c.stages > 0)
	if len(own) > 0 {
		c.stages++
	}
	return own
}

// name gives a line what its milestone names, and returns the same by index.
func (c *conditions) name(line *pb.ExhibitLine, gate int) (packages, events []int32) {
	milestone := c.instance.Terms.Milestones[gate]
	line.TypedCondition = milestone.GetCondition()
	line.NamedPackages = slices.Clone(milestone.GetPackages())
	for _, id := range milestone.GetPackages() {
		i, _ := c.net.Package(id)
		packages = append(packages, i)
	}
	for _, id := range milestone.GetEvents() {
		event, _ := c.net.Event(id)
		events = append(events, event)
	}
	slices.Sort(events)
	events = slices.Compact(events)
	if len(c.plan.Stages) > 0 {
		line.NamedActivities = slices.Clone(c.plan.Stages[gate].Activities)
		return packages, events
	}
	for _, event := range events {
		line.NamedActivities = append(line.NamedActivities, c.ids(c.phrases.standFor(event))...)
	}
	return packages, events
}

func (c *conditions) final(line *pb.ExhibitLine) {
	line.Activities = c.ids(c.cover(func(*network.Activity) bool { return true }))
	if c.net.Basis.Valued() {
		line.Condition = "Completion of all the work, at the first valuation from then on."
		return
	}
	line.Condition = allTheWork
	line.Events = []string{c.net.Events[c.net.End()]}
}

// cover returns the activities that a line pays for and no earlier one has.
func (c *conditions) cover(pays func(*network.Activity) bool) (own []int) {
	for i := range c.net.Activities {
		if !c.covered[i] && pays(&c.net.Activities[i]) {
			c.covered[i] = true
			own = append(own, i)
		}
	}
	return own
}

func (c *conditions) ids(activities []int) (ids []string) {
	for _, i := range activities {
		ids = append(ids, c.net.Activities[i].ID)
	}
	return ids
}

// setEvents leaves a list out whole when there is no room for it.
func (c *conditions) setEvents(line *pb.ExhibitLine, events []int32) {
	if len(events) == 0 {
		events = []int32{network.Start}
	}
	size := 0
	for _, event := range events {
		size += len(c.net.Events[event]) + 3
	}
	if size > c.room && len(events) > 1 {
		return
	}
	c.room -= size
	for _, event := range events {
		line.Events = append(line.Events, c.net.Events[event])
	}
}

// reduce returns the listed events that no other of them implies, and marks every
// event that has occurred once they have. One event implies another when links and
// durations keep it from coming earlier, whatever the modes.
func (c *conditions) reduce(listed []bool) (deciding []int32, past []bool) {
	const never = math.MinInt64 / 2
	net := c.net
	// lead[e] is a time that must pass from e until the last listed event.
	lead := slices.Repeat([]int64{never}, len(listed))
	past = make([]bool, len(listed))
	links := net.Links
	for event := net.End(); event >= 0; event-- {
		entering, after := c.phrases.ending[event], lead[event]
		if net.Rigid && len(entering) > 0 {
			// What follows a start also follows its finish, less the duration.
			a := &net.Activities[entering[0]]
			after = max(after, lead[a.Tail]-int64(slices.MaxFunc(a.Modes, byDuration).Duration))
		}
		past[event] = after >= 0 || listed[event]
		if listed[event] && after < 0 {
			deciding = append(deciding, event)
			after = 0
		}
		for _, i := range entering {
			a := &net.Activities[i]
			lead[a.Tail] = max(lead[a.Tail], after+int64(slices.MinFunc(a.Modes, byDuration).Duration))
		}
		for ; len(links) > 0 && links[len(links)-1].Head == event; links = links[:len(links)-1] {
			l := links[len(links)-1]
			lead[l.Tail] = max(lead[l.Tail], after+int64(l.Lag))
		}
	}
	slices.Reverse(deciding)
	return deciding, past
}

func byDuration(a, b network.Mode) int { return cmp.Compare(a.Duration, b.Duration) }
