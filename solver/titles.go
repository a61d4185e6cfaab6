package solver

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/solver/internal/network"
)

// These lengths are in characters.
const (
	longestName  = 56
	longestPlace = 36
	// longestPair is the longest title that names two deliverables.
	longestPair = 56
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
