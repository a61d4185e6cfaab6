package schedule

import (
	"cmp"
	"fmt"
	"math"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

const (
	// maxPeriods is far beyond any deadline, and within an int32.
	maxPeriods = 100_000_000
	// roundingSlack absorbs the error of times written to a few decimals.
	roundingSlack = 1e-4
)

type builder struct {
	file     *source.File
	calendar *pb.Calendar
	// work holds the activities in outline order, so that those under a summary
	// are a range of it.
	work  []*Task
	ends  map[*Task]ends
	links int
}

// Instance returns the project's activities, without terms, and the place of
// each in the file. It returns nil if the file then has faults.
func (p *Project) Instance(file *source.File) (instance *pb.Instance, places []string) {
	calendar := cmp.Or(p.Calendar, &pb.Calendar{})
	calendar.Period = file.Options.GetPeriod()
	b := &builder{file: file, calendar: calendar, ends: make(map[*Task]ends)}
	roots := b.arrange(p.Tasks)
	switch {
	case file.Failed():
	case len(b.work) == 0:
		file.Fault("", "the file has no activities")
	case len(b.work) > source.MaxActivities:
		file.Fault("", "%d activities are above the limit of %d", len(b.work), source.MaxActivities)
	}
	if file.Failed() {
		return nil, nil
	}
	b.makeIDsUnique()
	b.shareMoney(roots)
	incoming := b.expandLinks(p.Tasks)

	instance = &pb.Instance{Name: p.Name, Currency: p.Currency, Calendar: calendar}
	for _, task := range p.Tasks {
		if task.Role == Work {
			instance.Activities = append(instance.Activities, b.activity(task, incoming[task.first]))
			places = append(places, task.Place)
		}
	}
	if b.links == 0 && len(b.work) > 1 && b.work[0].StartEvent == "" {
		file.Note("no_links", len(b.work), "no link joins any of the %d activities, so all may start at once", len(b.work))
	}
	if file.Failed() {
		return nil, nil
	}
	return instance, places
}

// arrange builds the outline, numbers the activities and returns the top rows.
func (b *builder) arrange(tasks []*Task) (roots []*Task) {
	for _, task := range tasks {
		if task.Parent == nil {
			roots = append(roots, task)
			continue
		}
		task.Parent.children = append(task.Parent.children, task)
		if task.Parent.Role == Work {
			task.Parent.Role = Summary
		}
	}
	for _, root := range roots {
		b.number(root, 1)
	}
	return roots
}

func (b *builder) number(task *Task, depth int) {
	if depth > source.MaxDepth {
		b.file.Fault(task.Place, "the outline is deeper than the limit of %d levels", source.MaxDepth)
		return
	}
	task.first = len(b.work)
	switch task.Role {
	case Work:
		b.work = append(b.work, task)
	case Summary:
		b.file.Warn(source.SummaryRows, cmp.Or(task.Name, task.ID))
	}
	for _, child := range task.children {
		b.number(child, depth+1)
	}
	task.last = len(b.work)
}

func (b *builder) makeIDsUnique() {
	uses := make(map[string]int, len(b.work))
	for _, task := range b.work {
		id := task.ID
		if uses[id] > 0 {
			b.file.Warn(source.RepeatedIDs, id)
		}
		for uses[task.ID] > 0 {
			uses[id]++
			task.ID = fmt.Sprintf("%s#%d", id, uses[id])
		}
		uses[task.ID]++
	}
}

func (b *builder) activity(task *Task, links []*pb.Link) *pb.Activity {
	a := &pb.Activity{
		Id: task.ID, Name: task.Name, StartEvent: task.StartEvent, EndEvent: task.EndEvent,
		Predecessors: links, EarnedValue: contract.Tidy(task.Value), Milestone: task.Milestone,
	}
	for _, mode := range task.Modes {
		duration := b.whole(task, mode.Duration, 0, source.RoundedTimes)
		a.Modes = append(a.Modes, &pb.Mode{Name: mode.Name, Duration: duration, Cost: contract.Tidy(mode.Cost)})
	}
	return a
}

// periods converts a span exactly. Whole is what 100 percent stands for.
func (b *builder) periods(s Span, whole float64) float64 {
	days := s.Days + s.ElapsedDays*contract.DaysPerWeek(b.calendar)/7
	hours := s.Hours
	if b.calendar.Period != pb.PeriodUnit_PERIOD_UNIT_HOUR {
		hours /= cmp.Or(s.DayHours, contract.HoursPerDay(b.calendar))
	}
	return s.Periods + days*contract.PeriodsPerDay(b.calendar) + hours + whole*s.Percent/100
}

// whole rounds up, so that no work is squeezed and no link is broken.
func (b *builder) whole(task *Task, s Span, base float64, rounded source.Warning) int32 {
	if s.ElapsedDays != 0 {
		b.file.Warn(source.ElapsedTime, task.Label())
	}
	exact := b.periods(s, base)
	if !(math.Abs(exact) <= maxPeriods) {
		b.file.Fault(task.Place, "a duration or lag of %s is %.6g periods, above the limit of %d", text.Quote(task.Label()), exact, maxPeriods)
		return 0
	}
	periods := math.Ceil(exact - roundingSlack)
	if periods-exact > roundingSlack {
		b.file.Warn(rounded, task.Label())
	}
	return int32(periods)
}
