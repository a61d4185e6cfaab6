package solver

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/solver/internal/network"
)

// These lengths are in characters.
const (
	longestName  = 56
	longestPlace = 36
	// longestPair is the longest title that names two deliverables.
	longestPair = 84
)

// titler makes the titles of one plan's payments.
type titler struct {
	project
	// These count the packages, and the activities, that have each name.
	packageNames, activityNames map[string]int
	taken                       map[string]bool
}

func (p project) newTitler() *titler {
	t := &titler{project: p, packageNames: map[string]int{}, activityNames: map[string]int{}, taken: map[string]bool{}}
	for _, pack := range p.instance.Packages {
		t.packageNames[pack.GetName()]++
	}
	if p.net.Basis.Choice == basis.ChoosesStages {
		for _, a := range p.instance.Activities {
			t.activityNames[a.GetName()]++
		}
	}
	return t
}

// stageTitles gives each stage a title that no other has. Titles that the caller gave are
// kept as they are.
func (p project) stageTitles(stages []network.Stage) []string {
	t := p.newTitler()
	titles := make([]string, len(stages))
	copy(titles, p.givenTitles)
	for _, title := range titles {
		t.taken[title] = true
	}
	t.taken[finalPayment] = true
	paid := make([]bool, len(p.net.Activities))
	for k, stage := range stages {
		if titles[k] == "" {
			titles[k] = t.take(stageChoices(t.mentionsOf(stage, paid), k))
		}
		for i, implied := range p.net.Implied(p.net.StageEvents(stage)) {
			paid[i] = paid[i] || implied
		}
	}
	return titles
}

// standing says how readily a reader knows a deliverable.
type standing int

const (
	asActivity standing = iota
	asPackage
	// asMilestone is highest, since the planner chose its words for a state of the work.
	asMilestone
)

// mention is one of a stage's deliverables, with what it means to that stage.
type mention struct {
	label
	standing standing
	// weight is the value of its own work that no earlier stage has paid for.
	weight float64
	// due is when the baseline completes it.
	due int64
}

func (t *titler) mentionsOf(stage network.Stage, paid []bool) []mention {
	var all []mention
	for _, i := range stage.Packages {
		m := t.mentionOf(t.packageLabel(i), t.net.Packages[i].Activities, paid)
		m.standing = asPackage
		all = append(all, m)
	}
	for _, i := range stage.Activities {
		m := t.mentionOf(t.activityLabel(i), []int32{i}, paid)
		if t.instance.Activities[i].GetMilestone() {
			m.standing = asMilestone
		}
		all = append(all, m)
	}
	return all
}

func (t *titler) mentionOf(l label, activities []int32, paid []bool) mention {
	m := mention{label: l}
	for _, i := range activities {
		a := t.net.Activities[i]
		m.due = max(m.due, t.net.Baseline[a.Head])
		if !paid[i] {
			m.weight += a.Value
		}
	}
	return m
}

// stageChoices lists possible titles, the best first. Of the deliverables with the highest
// standing, that names the weightiest and then the one that is due last.
func stageChoices(all []mention, k int) []string {
	if len(all) == 0 {
		return []string{fmt.Sprintf("Stage %d", k+1)}
	}
	slices.SortStableFunc(all, func(a, b mention) int {
		return cmp.Or(cmp.Compare(b.standing, a.standing), cmp.Compare(b.weight, a.weight), cmp.Compare(b.due, a.due))
	})
	first := all[0]
	var choices []string
	if len(all) > 1 {
		second := slices.MaxFunc(all[1:], func(a, b mention) int {
			return cmp.Or(cmp.Compare(a.standing, b.standing), cmp.Compare(a.due, b.due))
		})
		pair := first.and(second.label)
		if first.String() != second.String() && utf8.RuneCountInString(pair) <= longestPair {
			choices = append(choices, wording.Capital(pair))
		}
	}
	for _, m := range all {
		choices = append(choices, wording.Capital(m.String()))
	}
	return append(choices, wording.Capital(first.withID()))
}

// take returns the first choice that is free, or else the last with a number.
func (t *titler) take(choices []string) string {
	free := slices.IndexFunc(choices, func(choice string) bool { return !t.taken[choice] })
	last := choices[len(choices)-1]
	title := last
	if free >= 0 {
		title = choices[free]
	}
	for number := 2; t.taken[title]; number++ {
		title = fmt.Sprintf("%s, part %d", last, number)
	}
	t.taken[title] = true
	return title
}

// eventTitle names an event after its activity, where it has only one.
func (t *titler) eventTitle(event int32) string {
	net := t.net
	if !net.Rigid || event == network.Start {
		return "event " + wording.Isolate(net.Events[event])
	}
	i, ends := net.ActivityEndingAt(event)
	if !ends {
		i, _ = net.ActivityEndingAt(event + 1)
	}
	l := t.activityLabel(i)
	if !ends {
		l.name = "start of " + l.name
	}
	// The payment's number comes first, with a colon of its own.
	if len(l.place) > 0 {
		l = label{name: l.name + " (" + strings.Join(l.place, ", ") + ")", id: l.id}
	}
	return t.take([]string{l.String(), l.withID()})
}

func (t *titler) packageLabel(i int32) label {
	pack := t.net.Packages[i]
	l := label{name: t.packageName(i, longestName), id: shorten(pack.ID, longestPlace), unique: t.isUnique(i)}
	if !l.unique {
		l.place = t.place(pack.Parent, l.name)
	}
	return l
}

func (t *titler) activityLabel(i int32) label {
	a, name := t.net.Activities[i], t.instance.Activities[i].GetName()
	l := label{id: shorten(a.ID, longestPlace), unique: t.activityNames[name] == 1}
	l.name = cmp.Or(shorten(name, longestName), "activity "+l.id)
	l.place = t.place(a.Package, l.name)
	return l
}

func (t *titler) isUnique(pack int32) bool {
	return t.packageNames[t.instance.Packages[pack].GetName()] == 1
}

// place names a package as the place of something in it, with its parent if other
// packages have the same name. It leaves out what would tell a reader nothing: a package
// that holds the whole project, and one that the thing's own name mentions.
func (t *titler) place(i int32, name string) []string {
	const mostLevels = 2
	var place []string
	for level := 0; level < mostLevels && i != network.NoPackage; level++ {
		if len(t.net.Packages[i].Activities) == len(t.net.Activities) {
			break
		}
		if own := t.packageName(i, longestPlace); !hasWords(name, own) {
			place = slices.Insert(place, 0, own)
		}
		if t.isUnique(i) {
			break
		}
		i = t.net.Packages[i].Parent
	}
	return place
}

func (t *titler) packageName(i int32, longest int) string {
	return cmp.Or(shorten(t.instance.Packages[i].GetName(), longest), "package "+shorten(t.net.Packages[i].ID, longest))
}
