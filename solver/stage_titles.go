package solver

import (
	"cmp"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/solver/internal/network"
)

// A title comes from whatever stands for most of the stage's amount. A reader knows a package
// more readily than an activity, and a milestone's words were chosen for a state of the work,
// so their sums count several times.
const (
	asActivity  = 1
	asPackage   = 2
	asMilestone = 3
)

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
	unpaid := make([]float64, len(p.net.Activities))
	for i, a := range p.net.Activities {
		unpaid[i] = a.Value
	}
	for k, stage := range stages {
		implied := p.net.Implied(p.net.StageEvents(stage))
		if titles[k] == "" {
			titles[k] = t.take(titleChoices(t.mentions(stage, implied, unpaid), k))
		}
		for i := range unpaid {
			if implied[i] {
				unpaid[i] = 0
			}
		}
	}
	return titles
}

// mention is a package or an activity that a stage's title might name.
type mention struct {
	label
	activities []int32
	standing   int
	// weight is the part of the stage's work that it stands for, times its standing.
	weight float64
}

// mentions lists a stage's deliverables, the weightiest first. A package that the stage
// completes without naming it leads if it outweighs them, and stands for those inside it.
func (t *titler) mentions(stage network.Stage, implied []bool, unpaid []float64) []mention {
	// Each takes a pass over the network to weigh.
	const mostWeighed = 6
	all := t.named(stage)
	all = all[:min(len(all), mostWeighed)]
	for k, m := range all {
		value := 0.0
		for i, follows := range t.net.Implied(t.net.StageEvents(network.Stage{Activities: m.activities})) {
			if follows {
				value += unpaid[i]
			}
		}
		all[k].weight = float64(m.standing) * value
	}
	slices.SortStableFunc(all, func(a, b mention) int { return cmp.Compare(b.weight, a.weight) })

	whole := t.completedPackage(implied, unpaid)
	if len(all) == 0 || whole.weight <= all[0].weight+t.net.Tolerance {
		return all
	}
	all = slices.DeleteFunc(all, func(m mention) bool {
		return len(m.activities) == 0 || network.Set(whole.activities).Has(m.activities[0])
	})
	return slices.Insert(all, 0, whole)
}

// named lists a stage's deliverables by their standing.
func (t *titler) named(stage network.Stage) (all []mention) {
	for _, i := range stage.Packages {
		all = append(all, t.packageMention(i))
	}
	for _, i := range stage.Activities {
		m := mention{label: t.activityLabel(i), activities: []int32{i}, standing: asActivity}
		if t.instance.Activities[i].GetMilestone() {
			m.standing = asMilestone
		}
		all = append(all, m)
	}
	slices.SortStableFunc(all, func(a, b mention) int { return cmp.Compare(b.standing, a.standing) })
	return all
}

func (t *titler) packageMention(i int32) mention {
	return mention{label: t.packageLabel(i), activities: t.net.Packages[i].Activities, standing: asPackage}
}

// completedPackage returns the package, of those whose work is all implied, that has the most
// value left to pay. Its weight is 0 if there is none.
func (t *titler) completedPackage(implied []bool, unpaid []float64) (best mention) {
	isOpen := func(i int32) bool {
		a := &t.net.Activities[i]
		return !implied[i] && (a.Value > 0 || a.Modes[0].Duration > 0)
	}
	for i, pack := range t.net.Packages {
		if len(pack.Activities) == len(t.net.Activities) || slices.ContainsFunc(pack.Activities, isOpen) {
			continue
		}
		weight := 0.0
		for _, activity := range pack.Activities {
			weight += asPackage * unpaid[activity]
		}
		if weight > best.weight || (weight == best.weight && len(pack.Activities) > len(best.activities)) {
			best = t.packageMention(int32(i))
			best.weight = weight
		}
	}
	return best
}

// titleChoices lists possible titles for stage k, the best first.
func titleChoices(all []mention, k int) []string {
	if len(all) == 0 {
		return []string{fmt.Sprintf("Stage %d", k+1)}
	}
	first := all[0]
	var choices []string
	if len(all) > 1 {
		pair, joined := first.and(all[1].label)
		if joined && utf8.RuneCountInString(pair) <= longestPair {
			choices = append(choices, wording.Capital(pair))
		}
	}
	for _, m := range all {
		choices = append(choices, wording.Capital(m.String()))
	}
	return append(choices, wording.Capital(first.withID()))
}
