package schedule

import (
	"math"
	"time"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/source"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// activity gives a placed task the duration, lags and dates that put it on the
// periods nearest to its own dates.
func (b *builder) activity(task *Task) *pb.Activity {
	a := &pb.Activity{
		Id: task.ID, Name: task.Name, StartEvent: task.StartEvent, EndEvent: task.EndEvent,
		EarnedValue: contract.Tidy(task.Value), Milestone: task.Milestone,
	}
	start, finish := b.periodsOf(task)
	for i, mode := range task.Modes {
		ends := task.ends
		if i > 0 {
			seconds, calendar := b.measure(task, mode.Duration.Times(b.left(task)), task.Calendar)
			ends = calendar.after(task.begins, seconds)
		}
		duration := max(0, b.period(ends)-start)
		b.warnIfRounded(source.RoundedTimes, task, duration, task.begins, ends)
		a.Modes = append(a.Modes, &pb.Mode{Name: mode.Name, Duration: duration, Cost: contract.Tidy(mode.Cost)})
		b.setRange(task, mode, a.Modes[i])
	}
	if b.isArrow() {
		return a
	}
	earliest := b.addLinks(a, task, start, finish)
	if b.constrained {
		earliest = max(earliest, b.addConstraints(a, task, start, finish))
		if earliest < start {
			a.EarliestStart = &start
		}
	}
	if task.atOnce {
		if !b.constrained {
			start = max(0, earliest)
		}
		a.LatestStart = &start
	}
	b.warnOfDates(task, earliest < start)
	return a
}

func (b *builder) warnIfRounded(kind source.Warning, task *Task, periods int32, from, to time.Time) {
	if math.Abs(b.position(to)-b.position(from)-float64(periods)) > roundingSlack {
		b.file.Warn(kind, task.Label())
	}
}

// addLinks returns the earliest start that the links allow.
func (b *builder) addLinks(a *pb.Activity, task *Task, start, finish int32) (earliest int32) {
	for i := range task.edges {
		e := &task.edges[i]
		if b.isSpent(e) {
			continue
		}
		own, anchor := start, e.anchor(e.from.begins, e.from.ends)
		if contract.ToFinish(e.kind) {
			own = finish
		}
		bound, from := e.calendar.after(anchor, e.lag), b.period(anchor)
		lag, room := b.period(bound)-from, own-max(0, from)
		switch {
		case lag > room && b.isUnderWay(task):
			b.file.Warn(source.OvertakenLinks, task.ID)
			continue
		case lag > room && e.overruled:
			b.file.Warn(source.BrokenLinks, task.ID)
			lag = room
		case e == task.driver || lag > room:
			// The link that decides the start also carries any wait for a working day.
			lag = room
			fallthrough
		default:
			b.warnIfRounded(source.RoundedLags, task, lag, anchor, bound)
		}
		link := &pb.Link{Activity: e.from.ID, Type: e.kind, Lag: lag}
		if e.kind == pb.LinkType_LINK_TYPE_FINISH_TO_START {
			link.Type = pb.LinkType_LINK_TYPE_UNSPECIFIED // the same, and shorter to write
		}
		a.Predecessors, earliest = append(a.Predecessors, link), max(earliest, start-room+lag)
	}
	return earliest
}

// addConstraints returns the earliest start that they allow. The earliest
// schedule keeps every date that is set, so the instance has a plan.
func (b *builder) addConstraints(a *pb.Activity, task *Task, start, finish int32) (earliest int32) {
	for _, c := range b.constraints(task) {
		own, moment, lower, upper := start, task.begins, &a.EarliestStart, &a.LatestStart
		if c.Finish {
			own, moment, lower, upper = finish, task.ends, &a.EarliestFinish, &a.LatestFinish
		}
		switch period := b.period(c.Date); {
		case !c.Latest:
			if period = min(period, own); period > own-start && (*lower == nil || period > **lower) {
				*lower, earliest = &period, max(earliest, period-own+start)
			}
		case moment.After(c.Date) && task.clock.between(c.Date, moment) > 0:
			b.file.Warn(source.BrokenDates, task.ID)
		case period <= longestProject && (*upper == nil || period < **upper):
			*upper = new(max(period, own))
		}
	}
	return earliest
}

// warnOfDates tells what became of a task's dates. waits says that it starts
// later than its links and constraints ask.
func (b *builder) warnOfDates(task *Task, waits bool) {
	levelled, constraints := task.Delay != Span{}, len(b.constraints(task))
	if task.Manual && !task.Start.IsZero() {
		constraints--
	}
	for _, w := range []struct {
		applies       bool
		kept, ignored source.Warning
	}{
		{task.Manual, source.ManualTasks, source.IgnoredManualTasks},
		{constraints > 0 || task.Late && b.forecast && !task.Start.IsZero(), source.KeptDates, source.IgnoredDates},
		{levelled, source.Levelling, source.IgnoredLevelling},
	} {
		switch {
		case w.applies && b.constrained:
			b.file.Warn(w.kept, task.ID)
		case w.applies:
			b.file.Warn(w.ignored, task.ID)
		}
	}
	switch {
	case task.Late && (!b.forecast || task.Start.IsZero()):
		b.file.Warn(source.IgnoredDates, task.ID)
	case task.held && waits && !levelled && !task.Late:
		b.file.Warn(source.PlannedDates, task.ID)
	}
}
