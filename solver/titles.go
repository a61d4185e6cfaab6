package solver

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/solver/internal/network"
)

// These lengths are in characters.
const (
	longestName  = 56
	longestPlace = 36
	// longestPair is the longest title that names two deliverables.
	longestPair = 64
)

// label is a deliverable as a title names it.
type label struct {
	// place has the packages that tell where it is, from the outside in.
	place    []string
	name, id string
	// weight says how much of the project it stands for.
	weight float64
}

func (l label) String() string {
	if len(l.place) == 0 {
		return l.name
	}
	return strings.Join(l.place, ", ") + ": " + l.name
}

func (l label) withID() string { return fmt.Sprintf("%s (%s)", l, l.id) }

// and names a shared place only once.
func (l label) and(other label) string {
	if slices.Equal(l.place, other.place) {
		return l.String() + " and " + other.name
	}
	return l.String() + "; " + other.String()
}

// titler makes the titles of one plan's payments.
type titler struct {
	project
	// namesakes counts the packages that have each name.
	namesakes map[string]int
	taken     map[string]bool
}

func (p project) newTitler() *titler {
	t := &titler{project: p, namesakes: make(map[string]int), taken: make(map[string]bool)}
	for _, pack := range p.instance.Packages {
		t.namesakes[pack.GetName()]++
	}
	return t
}

// stageTitles gives each stage a title that no other has, from its most significant
// deliverables. Titles that the caller gave are kept as they are.
func (p project) stageTitles(stages []network.Stage) []string {
	t := p.newTitler()
	titles := make([]string, len(stages))
	copy(titles, p.givenTitles)
	for _, title := range titles {
		t.taken[title] = true
	}
	t.taken[finalPayment] = true
	for k, stage := range stages {
		if titles[k] == "" {
			titles[k] = t.take(t.stageChoices(stage, k))
		}
	}
	return titles
}

// stageChoices lists possible titles, the best first.
func (t *titler) stageChoices(stage network.Stage, k int) []string {
	var labels []label
	for _, i := range stage.Packages {
		labels = append(labels, t.packageLabel(i))
	}
	for _, i := range stage.Activities {
		labels = append(labels, t.activityLabel(i))
	}
	if len(labels) == 0 {
		return []string{fmt.Sprintf("Stage %d", k+1)}
	}
	slices.SortStableFunc(labels, func(a, b label) int { return cmp.Compare(b.weight, a.weight) })

	var choices []string
	if len(labels) > 1 && labels[0].String() != labels[1].String() {
		if pair := labels[0].and(labels[1]); utf8.RuneCountInString(pair) <= longestPair {
			choices = append(choices, wording.Capital(pair))
		}
	}
	for _, l := range labels {
		choices = append(choices, wording.Capital(l.String()))
	}
	return append(choices, wording.Capital(labels[0].withID()))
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
	i := net.ByHead[sort.Search(len(net.ByHead), func(k int) bool { return net.Activities[net.ByHead[k]].Head >= event })]
	l := t.activityLabel(i)
	if event == net.Activities[i].Tail {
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
	l := label{name: t.packageName(i, longestName), id: shorten(pack.ID, longestPlace), weight: t.packageValue(i)}
	if t.namesakes[t.instance.Packages[i].GetName()] > 1 {
		l.place = t.place(pack.Parent, l.name)
	}
	return l
}

func (t *titler) activityLabel(i int32) label {
	a, given := t.net.Activities[i], t.instance.Activities[i]
	l := label{id: shorten(a.ID, longestPlace), weight: a.Value}
	l.name = cmp.Or(shorten(given.GetName(), longestName), "activity "+l.id)
	l.place = t.place(a.Package, l.name)
	if given.GetMilestone() {
		// The planner marked it as the state of its package, or of the whole work.
		l.weight = math.Inf(1)
		if a.Package != network.NoPackage {
			l.weight = t.packageValue(a.Package)
		}
	}
	return l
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
		if own := t.packageName(i, longestPlace); !mentions(name, own) {
			place = slices.Insert(place, 0, own)
		}
		if t.namesakes[t.instance.Packages[i].GetName()] == 1 {
			break
		}
		i = t.net.Packages[i].Parent
	}
	return place
}

func (t *titler) packageName(i int32, longest int) string {
	return cmp.Or(shorten(t.instance.Packages[i].GetName(), longest), "package "+shorten(t.net.Packages[i].ID, longest))
}

func (t *titler) packageValue(i int32) float64 {
	value := 0.0
	for _, activity := range t.net.Packages[i].Activities {
		value += t.net.Activities[activity].Value
	}
	return value
}

// mentions compares whole words, in any case.
func mentions(text, words string) bool {
	return strings.Contains(" "+strings.ToLower(text)+" ", " "+strings.ToLower(words)+" ")
}

// shorten makes a user's text fit a title. It cuts between words where it can.
func shorten(text string, longest int) string {
	text = strings.Join(strings.Fields(text), " ")
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest])
		if space := strings.LastIndexByte(text, ' '); space > len(text)/2 {
			text = text[:space]
		}
		text = strings.TrimRight(text, " ,;:-(") + "…"
	}
	return wording.Isolate(text)
}
