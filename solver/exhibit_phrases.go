package solver

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/solver/internal/network"
)

const allTheWork = "Completion of all the work."

const (
	// mostInACut is how many activities a cut in time names. A longer one refers to its
	// stage, and gives a few examples.
	mostInACut = 6
	examples   = 3
)

// phrases words what a payment waits for.
type phrases struct {
	project
	words        wording.Project
	packageNames map[string]string
	// ending lists the activities that end at each event.
	ending [][]int
}

func (p project) newPhrases() *phrases {
	w := &phrases{
		project:      p,
		words:        wording.For(p.instance),
		packageNames: wording.PackageNames(p.instance),
		ending:       make([][]int, len(p.net.Events)),
	}
	for i, a := range p.net.Activities {
		w.ending[a.Head] = append(w.ending[a.Head], i)
	}
	return w
}

// standFor lists the activities that name an event, unless too many end there.
func (w *phrases) standFor(event int32) []int {
	if len(w.ending[event]) > wording.MostAtAnEvent {
		return nil
	}
	return w.ending[event]
}

// count is the number of activities that end at the events.
func (w *phrases) count(events []int32) int {
	count := 0
	for _, event := range events {
		count += len(w.ending[event])
	}
	return count
}

func (w *phrases) isAStart(event int32) bool {
	return event != network.Start && len(w.ending[event]) == 0
}

func (w *phrases) namesAStart(events []int32) bool { return slices.ContainsFunc(events, w.isAStart) }

// completion is the condition of a payment that waits for packages and events.
func (w *phrases) completion(packages, events []int32) string {
	if slices.Contains(events, w.net.End()) {
		return allTheWork
	}
	events = slices.DeleteFunc(slices.Clone(events), func(event int32) bool { return event == network.Start })
	names := len(packages) + len(events)
	if names == 0 {
		return "Nothing: it falls due at the start."
	}
	packages = packages[:min(len(packages), wording.MostInACondition)]
	events = events[:min(len(events), wording.MostInACondition-len(packages))]

	var parts []string
	for _, i := range packages {
		parts = append(parts, w.wholePackage(i))
	}
	var ends, starts []int
	for _, event := range events {
		switch {
		case w.isAStart(event):
			starts = append(starts, w.ending[event+1]...) // only the precedence form has such events
		case w.standFor(event) == nil:
			parts = append(parts, "the "+wording.Count(len(w.ending[event]), "activity")+" that end at event "+wording.Brief(w.net.Events[event]))
		default:
			ends = append(ends, w.ending[event]...)
		}
	}
	parts = append(parts, w.activities(ends)...)
	opening := "Completion of "
	if len(parts) == 0 {
		opening = ""
	}
	for _, group := range w.activities(starts) {
		parts = append(parts, "the start of "+group)
	}
	if more := names - len(packages) - len(events); more > 0 {
		parts = append(parts, wording.Whole(more)+" more, which the annex marks as required")
	}
	return wording.Capital(opening + joinParts(parts) + ".")
}

// joinParts uses semicolons, since a part may be a list itself.
func joinParts(parts []string) string {
	last := len(parts) - 1
	if last == 0 {
		return parts[0]
	}
	return strings.Join(parts[:last], "; ") + "; and " + parts[last]
}

func (w *phrases) wholePackage(i int32) string {
	pack := w.net.Packages[i]
	return "package “" + w.packageNames[pack.ID] + "” (" + wording.Count(len(pack.Activities), "activity") + ")"
}

// activities gives a part for the activities of each package, since names such as
// "Fab & Delivery" repeat.
func (w *phrases) activities(activities []int) (parts []string) {
	var places []string
	names := make(map[string][]string)
	for _, i := range activities {
		place := w.placeOf(i)
		if names[place] == nil {
			places = append(places, place)
		}
		names[place] = append(names[place], wording.Activity(w.instance.Activities[i]))
	}
	for _, place := range places {
		parts = append(parts, wording.List(names[place], len(names[place]))+place)
	}
	return parts
}

// placeOf is empty where the package would tell a reader nothing.
func (w *phrases) placeOf(activity int) string {
	i := w.net.Activities[activity].Package
	if i == network.NoPackage || len(w.net.Packages[i].Activities) == len(w.net.Activities) {
		return ""
	}
	return " in “" + w.packageNames[w.net.Packages[i].ID] + "”"
}

// cut is the condition of a stage that has these activities of its own, and that waits for
// any earlier stages too.
func (w *phrases) cut(own []int, deciding []int32, hasEarlier bool) string {
	switch {
	case len(own) == 0 && hasEarlier:
		return "Completion of all earlier stages. This stage adds no work."
	case len(own) == 0:
		return "Nothing: this stage holds no work."
	case len(own) <= examples && hasEarlier:
		return "Completion of all earlier stages, and of " + joinParts(w.activities(own)) + "."
	case len(own) <= examples:
		return "Completion of " + joinParts(w.activities(own)) + "."
	}
	text := "Completion of the " + wording.Whole(len(own)) + " activities of this stage"
	if hasEarlier {
		text = "Completion of all earlier stages, and of this stage's " + wording.Whole(len(own)) + " activities"
	}
	// The examples are the last of those that decide its date.
	last := slices.DeleteFunc(slices.Clone(own), func(i int) bool {
		_, decides := slices.BinarySearch(deciding, w.net.Activities[i].Head)
		return !decides
	})
	if len(last) == 0 {
		return text + "."
	}
	finish := func(i int) int64 { return w.net.Baseline[w.net.Activities[i].Head] }
	slices.SortStableFunc(last, func(i, k int) int { return cmp.Compare(finish(k), finish(i)) })
	return text + ", including " + joinParts(w.activities(last[:min(len(last), examples)])) + "."
}

func (w *phrases) defects() string {
	if w.net.DefectsPeriod == 0 {
		return "Nothing more: it falls due with the final payment."
	}
	return "The end of the defects period, " + w.defectsPeriod() + " after the final payment falls due."
}

// defectsPeriod is as it was typed, if it was.
func (w *phrases) defectsPeriod() string {
	for _, term := range wording.Terms(w.instance) {
		if term.GetField() == "defects_period" {
			return term.GetValue()
		}
	}
	return w.words.Length(w.instance.Terms.GetDefectsPeriod())
}
