package mspdi

import (
	"cmp"
	"context"
	"encoding/xml"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/paysched/paysched/formats/internal/idcell"
	"github.com/paysched/paysched/formats/internal/plantable"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// The ids of the custom fields Text1, Cost1 and Duration1 to Duration3. Project's PERT
// analysis keeps its three estimates in the last three.
const (
	textField        = "188743731"
	costField        = "188743786"
	optimisticField  = duration1Field
	expectedField    = "188743784"
	pessimisticField = duration3Field
)

var currencyCode = regexp.MustCompile(`^[A-Z]{3}$`)

type writer struct {
	clock
	plan *plantable.Plan
	doc  *document
	// outline has the number of the last task at each level, down to its own.
	outline []int
	// activities has the index of each activity's task.
	activities map[string]int
	// events and packages link to each one of the plan.
	events, packages map[string]link
}

// Write gives a plan's packages, activities and payments as tasks. Each is held at its
// planned start by its links or a constraint, as Project would otherwise start it
// as soon as it can. An event of an arrow network becomes a milestone.
func Write(_ context.Context, out io.Writer, plan *plantable.Plan) error {
	// A plan that only misses the floor or a rule still has dates that hold.
	if broken := plan.Evaluation.GetViolations(); len(broken) > len(plan.Evaluation.GetPlan().GetRuleMisses()) {
		return plantable.Refusal("result.plan", "only a valid plan has dates to write, but "+broken[0])
	}
	c, err := newClock(plan.Instance.GetCalendar())
	if err != nil {
		return err
	}
	if c.days.FinishDate(plan.Lines[len(plan.Lines)-1].GetTime()) == "" {
		return plantable.Refusal("instance.calendar", "the plan takes too many days to have dates")
	}
	w := newWriter(c, plan)
	w.addWork()
	if plan.Work[0].GetStartEvent() != "" {
		w.linkEvents()
	} else {
		w.linkActivities()
	}
	for _, work := range plan.Work {
		w.keepDates(w.taskOf(work.GetId()), work)
	}
	w.addPayments()

	if _, err := io.WriteString(out, xml.Header); err != nil {
		return err
	}
	encoder := xml.NewEncoder(out)
	encoder.Indent("", " ")
	return encoder.Encode(w.doc)
}

func newWriter(c clock, plan *plantable.Plan) *writer {
	doc := &document{
		XMLName:           xml.Name{Space: "http://schemas.microsoft.com/project", Local: "Project"},
		SaveVersion:       "14",
		Title:             plan.Instance.GetName(),
		ScheduleFromStart: "1",
		StartDate:         c.start(0),
		FinishDate:        c.finish(plan.End()),
		CurrencySymbol:    plan.Instance.GetCurrency(),
		ExtendedAttributes: []attribute{
			{FieldID: textField, FieldName: "Text1", Alias: activityIDAlias},
			{FieldID: costField, FieldName: "Cost1", Alias: "Payment"},
		},
	}
	if currencyCode.MatchString(doc.CurrencySymbol) {
		doc.CurrencyCode = doc.CurrencySymbol
	}
	if slices.ContainsFunc(plan.Work, func(work plantable.Work) bool { return work.Mode.Shortest != nil }) {
		doc.ExtendedAttributes = append(doc.ExtendedAttributes,
			attribute{FieldID: optimisticField, FieldName: "Duration1", Alias: "Optimistic Duration"},
			attribute{FieldID: expectedField, FieldName: "Duration2", Alias: "Expected Duration"},
			attribute{FieldID: pessimisticField, FieldName: "Duration3", Alias: "Pessimistic Duration"},
		)
	}
	c.describe(doc)
	return &writer{clock: c, plan: plan, doc: doc, activities: map[string]int{}, events: map[string]link{}, packages: map[string]link{}}
}

// add returns a task that is valid until the next is added. Its depth is 0 at the top.
func (w *writer) add(id, name string, depth int, start, finish int32) *task {
	const fixedDuration = "1"
	number := strconv.Itoa(len(w.doc.Tasks) + 1)
	t := task{
		UID: number, ID: number, Name: name, Active: "1", Manual: "0", Type: fixedDuration,
		OutlineNumber: w.nextOutlineNumber(depth), OutlineLevel: strconv.Itoa(depth + 1),
		Start: w.start(start), Finish: w.finish(finish), Duration: w.duration(finish - start), DurationFormat: w.format(),
		Milestone: "0", Summary: "0", ConstraintType: writeStartNoEarlier,
		ExtendedAttribute: []attribute{{FieldID: textField, Value: idcell.Escape(id)}},
	}
	if start == finish {
		t.Start, t.Milestone = t.Finish, "1"
	}
	t.ActualDuration, t.RemainingDuration, t.ConstraintDate = w.duration(0), t.Duration, t.Start
	w.doc.Tasks = append(w.doc.Tasks, t)
	return &w.doc.Tasks[len(w.doc.Tasks)-1]
}

func (w *writer) nextOutlineNumber(depth int) string {
	w.outline = append(w.outline, 0)[:depth+1]
	w.outline[depth]++
	numbers := make([]string, len(w.outline))
	for level, number := range w.outline {
		numbers[level] = strconv.Itoa(number)
	}
	return strings.Join(numbers, ".")
}

func (w *writer) taskOf(activity string) *task { return &w.doc.Tasks[w.activities[activity]] }

func (w *writer) link(uid string, linkType pb.LinkType, lag int32) link {
	number := slices.Index(linkTypes, cmp.Or(linkType, pb.LinkType_LINK_TYPE_FINISH_TO_START))
	return link{PredecessorUID: uid, Type: strconv.Itoa(number), LinkLag: w.lag(lag), LagFormat: w.format()}
}

func cents(amount float64) string { return strconv.FormatFloat(amount*centsPerUnit, 'f', 2, 64) }

func (w *writer) addWork() {
	for _, node := range w.plan.Outline(nil) {
		if node.Package != nil {
			w.addPackage(node)
		} else {
			w.addActivity(node.Work, node.Depth)
		}
	}
}

// addPackage gives a summary task no constraint, since its dates follow from its work.
func (w *writer) addPackage(node plantable.Node) {
	id := node.Package.GetId()
	t := w.add(id, cmp.Or(node.Package.GetName(), id), node.Depth, node.Start, node.Finish)
	t.Summary, t.Milestone = "1", "0"
	t.ConstraintType, t.ConstraintDate = "", ""
	t.Cost = cents(node.Cost)
	w.packages[id] = w.link(t.UID, pb.LinkType_LINK_TYPE_FINISH_TO_START, 0)
}

func (w *writer) addActivity(work plantable.Work, depth int) {
	const prorated = "3"
	w.activities[work.GetId()] = len(w.doc.Tasks)
	t := w.add(work.GetId(), cmp.Or(work.GetName(), work.GetId()), depth, work.Planned.GetStart(), work.Planned.GetFinish())
	t.Cost = cents(work.Mode.GetCost())
	t.FixedCost, t.FixedCostAccrual = t.Cost, prorated
	if work.GetMilestone() {
		t.Milestone = "1"
	}
	if mode := work.Mode; mode.Shortest != nil {
		t.ExtendedAttribute = append(t.ExtendedAttribute,
			attribute{FieldID: optimisticField, Value: w.duration(mode.GetShortest()), DurationFormat: w.format()},
			attribute{FieldID: expectedField, Value: w.duration(mode.GetDuration()), DurationFormat: w.format()},
			attribute{FieldID: pessimisticField, Value: w.duration(mode.GetLongest()), DurationFormat: w.format()},
		)
	}
}

// linkActivities keeps one link of a pair, as Project allows no more. The
// constraints hold the dates either way, and a note names what is left out.
func (w *writer) linkActivities() {
	for _, work := range w.plan.Work {
		uid := w.taskOf(work.GetId()).UID
		w.events[work.StartsAt()] = w.link(uid, pb.LinkType_LINK_TYPE_START_TO_START, 0)
		w.events[work.EndsAt()] = w.link(uid, pb.LinkType_LINK_TYPE_FINISH_TO_START, 0)
		if work.Planned.GetFinish() == w.plan.End() {
			w.events["end"] = w.events[work.EndsAt()]
		}
	}
	for _, work := range w.plan.Work {
		t, linked := w.taskOf(work.GetId()), make(map[string]bool)
		var notes strings.Builder
		for _, l := range work.GetPredecessors() {
			written := w.link(w.taskOf(l.GetActivity()).UID, l.GetType(), l.GetLag())
			if linked[l.GetActivity()] {
				kind := map[string]string{"0": "FF", "1": "FS", "2": "SF", "3": "SS"}[written.Type]
				fmt.Fprintf(&notes, "Further link, which Project cannot hold: %s%s%+d. ", written.PredecessorUID, kind, l.GetLag())
			} else {
				linked[l.GetActivity()] = true
				t.PredecessorLink = append(t.PredecessorLink, written)
			}
		}
		t.Notes = strings.TrimSpace(notes.String())
	}
}

func (w *writer) linkEvents() {
	indexes := make(map[string]int)
	for _, event := range w.plan.Evaluation.GetPlan().GetEvents() {
		indexes[event.GetId()] = len(w.doc.Tasks)
		t := w.add("event "+event.GetId(), "Event "+event.GetId(), 0, event.GetTime(), event.GetTime())
		w.events[event.GetId()] = w.link(t.UID, pb.LinkType_LINK_TYPE_FINISH_TO_START, 0)
	}
	for _, work := range w.plan.Work {
		t, end := w.taskOf(work.GetId()), &w.doc.Tasks[indexes[work.EndsAt()]]
		t.PredecessorLink = []link{w.events[work.StartsAt()]}
		end.PredecessorLink = append(end.PredecessorLink, w.link(t.UID, pb.LinkType_LINK_TYPE_FINISH_TO_START, 0))
	}
}
