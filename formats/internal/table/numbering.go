package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/schedule"
)

// numbering is a way to count the rows of a table without ids. Microsoft Project
// numbers its summary of the whole project 0, and counts blank rows.
type numbering struct {
	first  int
	blanks bool
}

// numberings are by the name that --column id= takes.
var numberings = map[string]numbering{
	"tasks-from-1": {1, false}, "tasks-from-0": {0, false}, "rows-from-1": {1, true}, "rows-from-0": {0, true},
}

func (n numbering) String() string {
	if n.blanks {
		return "rows-from-" + strconv.Itoa(n.first)
	}
	return "tasks-from-" + strconv.Itoa(n.first)
}

func (r *reader) numberer(n numbering) func(int, *entry) string {
	return func(i int, e *entry) string {
		if n.blanks {
			i += e.rows[0].Blanks - r.entries[0].rows[0].Blanks
		}
		return strconv.Itoa(n.first + i)
	}
}

// trial is what becomes of a table's links under a numbering.
type trial struct {
	numbering
	// found counts the links that name another task, clashes those that its dates
	// contradict, and near those that name the task just above.
	found, clashes, near int
	// targets is a digest of the tasks named.
	targets uint64
}

// rankNumberings puts the likeliest first.
func (r *reader) rankNumberings() (trials []trial) {
	if len(r.entries) == 0 {
		return []trial{{}}
	}
	firsts, blanks := []int{1}, []bool{false}
	top := r.entries[0]
	switch {
	case r.get(top.rows[0], fieldLevel) == "0" || r.get(top.rows[0], fieldWBS) == "0":
		if !slices.ContainsFunc(r.entries[1:], func(e *entry) bool { return r.get(e.rows[0], fieldLevel) == "0" }) {
			firsts = []int{0}
		}
	case r.mayBeProject(top):
		firsts = []int{1, 0}
	}
	if r.entries[len(r.entries)-1].rows[0].Blanks > top.rows[0].Blanks {
		// Project always writes a duration's unit, and people seldom do.
		fromProject := strings.ContainsFunc(r.get(top.rows[0], fieldDuration), unicode.IsLetter)
		blanks = []bool{fromProject, !fromProject}
	}
	for _, first := range firsts {
		for _, counted := range blanks {
			if trials = append(trials, trial{numbering: numbering{first, counted}}); len(firsts)*len(blanks) > 1 {
				r.try(&trials[len(trials)-1])
			}
		}
	}
	slices.SortStableFunc(trials, func(a, b trial) int { return cmp.Or(b.found-a.found, a.clashes-b.clashes, b.near-a.near) })
	return trials
}

// mayBeProject reports a row without links that lasts and costs as much as any.
func (r *reader) mayBeProject(top *entry) bool {
	cost, length := top.Modes[0].Cost, r.days(top.Modes[0].Duration)
	return !r.hasLinks(top.rows[0]) &&
		!slices.ContainsFunc(r.entries[1:], func(e *entry) bool {
			return top.timed && r.days(e.Modes[0].Duration) > length || top.costed && e.Modes[0].Cost > cost
		})
}

func (r *reader) try(t *trial) {
	positions := make(map[*entry]int, len(r.entries))
	for i, e := range r.entries {
		positions[e] = i
	}
	r.eachReference([]index{newIndex(r.entries, r.numberer(t.numbering))}, func(e *entry, f field, ref reference) {
		before, after := ref.other, e
		if isSuccessors(f) {
			before, after = after, before
		}
		if before == after || t.first == 0 && ref.other == r.entries[0] {
			return
		}
		t.found, t.targets = t.found+1, 1_000_003*t.targets+uint64(positions[ref.other])
		if positions[after]-positions[before] == 1 {
			t.near++
		}
		isPlain := ref.lag == "" && !contract.FromStart(ref.linkType) && !contract.ToFinish(ref.linkType)
		if isPlain && !after.opens.IsZero() && after.opens.Before(schedule.Later(before.opens, before.closes)) {
			t.clashes++
		}
	})
}

// warnOfNumbering speaks up if another way to count also makes sense of the links.
func (r *reader) warnOfNumbering(trials []trial) {
	best := trials[0]
	for _, other := range trials[1:] {
		if other.found == best.found && other.clashes == best.clashes && other.targets != best.targets {
			r.file.Note("row_numbers", best.found, "the table has no id column, and Project may count a summary row 0 and blank rows, so its links are ambiguous; "+
				"they are read as with --column id=%s, and --column id=%s reads them otherwise", best.numbering, other.numbering)
			return
		}
	}
}
