package schedule

import (
	"cmp"
	"time"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/source"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

type builder struct {
	*Project
	file *source.File
	// work holds the activities in outline order, so that those under a summary
	// are a range of it.
	work    []*Task
	ends    map[*Task]ends
	links   int
	efforts []effort
	credits []credit
	// main is the calendar whose working days become periods.
	main *Calendar
	timing
	grid
}

// Built is a project as an instance, without terms.
type Built struct {
	Instance *pb.Instance
	// Places has the place of each activity in the file.
	Places []string
	// Left gives, by id, the share that remains of each activity that has begun,
	// if only what is left is planned.
	Left    map[string]float64
	Aliases contract.Aliases
	// FileFinish is the last day of work by the file's own dates, or zero. Cause
	// says why the instance would finish on another.
	FileFinish time.Time
	Cause      string
}

// Build returns nothing if the file then has faults.
func (p *Project) Build(file *source.File) Built {
	b := &builder{Project: p, file: file, ends: make(map[*Task]ends)}
	roots := b.arrange(p.Tasks)
	switch {
	case file.Failed():
	case len(b.work) == 0:
		file.Fault("", "the file has no activities")
	case len(b.work) > source.MaxActivities:
		file.Fault("", "%d activities are above the limit of %d", len(b.work), source.MaxActivities)
	}
	for _, step := range []func(){
		b.makeIDsUnique, b.chooseCalendar, b.surveyDates, func() { b.shareMoney(roots) },
		b.expandLinks, b.markOverruled, b.placeAll, b.layGrid, b.shareEfforts, b.takeCredits,
	} {
		if !file.Failed() {
			step()
		}
	}
	if file.Failed() {
		return Built{}
	}

	built := Built{Instance: &pb.Instance{Name: p.Name, Currency: p.Currency, Calendar: b.calendar}, Left: make(map[string]float64)}
	var planned []*Task
	for _, task := range p.Tasks {
		if task.Role != Work {
			continue
		}
		if b.remaining && task.Progress != NotStarted {
			built.Left[task.ID] = b.left(task)
		}
		if !b.isOver(task) {
			built.Instance.Activities = append(built.Instance.Activities, b.activity(task))
			built.Places = append(built.Places, task.Place)
			planned = append(planned, task)
		}
	}
	b.addBreakdown(&built, planned)
	if b.links == 0 && len(b.work) > 1 && !b.isArrow() {
		file.Note("no_links", len(b.work), "no link joins any of the %d activities, so only dates can keep them from starting at once", len(b.work))
	}
	built.FileFinish, built.Cause = b.fileFinish(), b.cause()
	return built
}

func (b *builder) isArrow() bool { return b.work[0].StartEvent != "" }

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
		if uses[task.ID] > 0 {
			b.file.Warn(source.RepeatedIDs, task.ID)
		}
		task.ID = unique(task.ID, uses)
	}
}
