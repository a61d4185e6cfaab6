package schedule

import (
	"time"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
)

// slot is an activity's place in the earliest schedule, in the file's own time.
type slot struct {
	edges      []edge
	successors []*Task
	// seconds is the length of the work in clock, the calendar that counts it.
	seconds int64
	clock   *Calendar
	// begins and ends are zero until the task is placed.
	begins, ends time.Time
	// driver is the edge that decides the start, or nil.
	driver *edge
	// held says that only the file's own start keeps the task so late.
	held bool
	// atOnce marks work under way that goes on at the data date.
	atOnce bool
}

// placeAll places each activity after its predecessors. Those in or after a
// cycle, which the solver reports, are placed without them.
func (b *builder) placeAll() {
	nodes := b.work
	if b.isArrow() {
		nodes = b.withEvents()
	}
	waiting := make(map[*Task]int, len(nodes))
	ready := make([]*Task, 0, len(nodes))
	for _, task := range nodes {
		for _, e := range task.edges {
			e.from.successors = append(e.from.successors, task)
		}
		if waiting[task] = len(task.edges); len(task.edges) == 0 {
			ready = append(ready, task)
		}
	}
	for ; len(ready) > 0 && !b.file.Failed(); ready = ready[1:] {
		b.place(ready[0])
		for _, next := range ready[0].successors {
			if waiting[next]--; waiting[next] == 0 {
				ready = append(ready, next)
			}
		}
	}
	for _, task := range nodes {
		if b.file.Failed() {
			return
		}
		if waiting[task] > 0 {
			b.place(task)
		}
	}
}

// withEvents links an arrow network's activities through a task for each event.
func (b *builder) withEvents() []*Task {
	nodes, events := append([]*Task(nil), b.work...), make(map[string]*Task)
	event := func(id string) *Task {
		if events[id] == nil {
			events[id] = &Task{ID: id, Modes: make([]Mode, 1), Calendar: b.main}
			nodes = append(nodes, events[id])
		}
		return events[id]
	}
	for _, task := range b.work {
		task.edges = []edge{{from: event(task.StartEvent), calendar: b.main}}
		end := event(task.EndEvent)
		end.edges = append(end.edges, edge{from: task, calendar: b.main})
	}
	return nodes
}

func (b *builder) place(task *Task) {
	if b.isOver(task) {
		task.begins, task.ends = task.Start, task.Finish
		return
	}
	b.size(task)
	own := b.ownStart(task)
	if task.begins = b.floor; b.forecast && !own.IsZero() && own.Before(b.floor) && (!b.remaining || !own.Before(b.DataDate) && !b.begun) {
		task.begins = own
	}
	task.atOnce = b.isUnderWay(task) && (!b.forecast || own.IsZero() || 2*task.clock.between(b.floor, own) < task.clock.daySeconds())
	if !b.isUnderWay(task) { // which goes on when the file says, whatever it should have waited for
		b.followLinks(task)
	}
	if b.constrained {
		b.followDates(task)
	}
	if task.seconds > 0 {
		task.begins = task.clock.resumption(task.begins)
	}
	task.ends = task.clock.after(task.begins, task.seconds)
	if days := (task.ends.Unix() - b.floor.Unix()) / (24 * hourSeconds); days > maxPeriods/24 {
		b.file.Fault(task.Place, "%s ends %d days after the start, above the limit of %d", text.Quote(task.Label()), days, maxPeriods/24)
	}
}

// size settles how long the task's work is.
func (b *builder) size(task *Task) {
	span := task.Modes[0].Duration
	if b.isUnderWay(task) {
		span = task.Remaining
	}
	if task.seconds, task.clock = b.measure(task, span, task.Calendar); task.seconds < 0 {
		b.file.Fault(task.Place, "the duration of %s is negative", text.Quote(task.Label()))
	}
	start := b.ownStart(task)
	if task.Extent == ByDuration || task.seconds == 0 || start.IsZero() || !task.Finish.After(start) || task.Progress != NotStarted && !b.remaining {
		return
	}
	const slip = 5 * 60 // files cut their times to minutes
	switch extra := task.clock.between(start, task.Finish) - task.seconds; {
	case task.Extent == ByDates && (extra < -slip || extra > slip), b.constrained && extra > slip:
		task.seconds += extra
		b.file.Warn(source.SpannedDurations, task.ID)
	}
}

func (b *builder) followLinks(task *Task) {
	for i := range task.edges {
		e := &task.edges[i]
		if e.overruled {
			continue
		}
		begins := e.from.begins
		if b.isUnderWay(e.from) {
			begins = e.from.Start
		}
		if bound := e.bound(begins, e.from.ends); !bound.IsZero() && task.raise(bound, contract.ToFinish(e.kind)) && !b.isSpent(e) {
			task.driver = e
		}
	}
}

// isSpent reports a link from a start or finish that lies in the past.
func (b *builder) isSpent(e *edge) bool {
	return b.isOver(e.from) || b.isUnderWay(e.from) && contract.FromStart(e.kind)
}

// markOverruled finds the links that the file's own dates break, where they may.
// Dates that break many were never scheduled, and overrule nothing.
func (b *builder) markOverruled() {
	const fewest = 10 // links for each that is broken
	var broken []*edge
	for _, task := range b.work {
		for i := range task.edges {
			e, own := &task.edges[i], task.Start
			if contract.ToFinish(e.kind) {
				own = task.Finish
			}
			if !b.forecast || own.IsZero() || task.Progress != NotStarted || !task.Firm && !b.AlwaysScheduled {
				continue
			}
			if bound := e.bound(e.from.Start, e.from.Finish); !bound.IsZero() && task.Calendar.between(own, bound) > 0 {
				if e.overruled = task.Firm; !task.Firm {
					broken = append(broken, e)
				}
			}
		}
	}
	for _, e := range broken {
		e.overruled = fewest*len(broken) <= b.links
	}
}

// bound is the earliest moment that a link allows, given its predecessor's
// dates, or zero if the one that matters is unknown.
func (e *edge) bound(start, finish time.Time) time.Time {
	from := e.anchor(start, finish)
	if from.IsZero() {
		return from
	}
	return e.calendar.after(from, e.lag)
}

func (e *edge) anchor(start, finish time.Time) time.Time {
	if contract.FromStart(e.kind) {
		return start
	}
	return finish
}

// raise keeps the task's start, or its finish, from falling before a moment, and
// reports whether that moved it.
func (task *Task) raise(moment time.Time, finish bool) bool {
	if finish {
		moment = task.clock.after(moment, -task.seconds)
	}
	if !moment.After(task.begins) {
		return false
	}
	if task.clock.between(task.begins, moment) > 0 {
		task.driver = nil
	}
	task.begins = moment
	return true
}

// followDates applies levelling, constraints, and last the file's own start,
// which shows what the file does not spell out.
func (b *builder) followDates(task *Task) {
	own := b.ownStart(task)
	known := b.forecast && !own.IsZero()
	if !known && !b.isUnderWay(task) {
		delay, calendar := b.measure(task, task.Delay, task.Calendar)
		task.raise(calendar.after(task.begins, delay), false)
	}
	for _, c := range b.constraints(task) {
		if !c.Latest {
			task.raise(c.Date, c.Finish)
		}
	}
	if known {
		task.held = task.clock.between(task.begins, own) > 0
		task.raise(own, false)
	}
}

// constraints are a task's own and those of the summaries above it. Work that
// has begun is past those on its start.
func (b *builder) constraints(task *Task) (all []Constraint) {
	if task.Manual && !task.Start.IsZero() && !b.isUnderWay(task) {
		all = append(all, Constraint{Date: task.Start})
	}
	for holder := task; holder != nil; holder = holder.Parent {
		for _, c := range holder.Constraints {
			// A summary's start is only a floor for its tasks, and its finish a ceiling.
			if (holder == task || c.Finish == c.Latest) && (!b.isUnderWay(task) || c.Finish && c.Latest) {
				all = append(all, c)
			}
		}
	}
	return all
}
