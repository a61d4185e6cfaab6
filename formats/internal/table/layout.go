package table

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
)

// HeaderRows is how many rows that are not blank are searched for the header.
const HeaderRows = 40

// layout is a header, and the column of each field.
type layout struct {
	// body is the index of the first row after the header.
	body    int
	titles  []string
	columns map[field]column
}

type column struct {
	meaning
	index int
	// twin is a later column with as good a claim, or 0.
	twin int
}

// at is -1 for a field without a column.
func (l *layout) at(f field) int {
	if c, ok := l.columns[f]; ok {
		return c.index
	}
	return -1
}

func (l *layout) has(f field) bool { return l.at(f) >= 0 }

func (l *layout) score() int {
	score := len(l.columns)
	for f, weight := range map[field]int{fieldDuration: 20, fieldPredecessors: 4, fieldSuccessors: 2, fieldStartEvent: 2, fieldCost: 2} {
		if l.has(f) {
			score += weight
		}
	}
	return score
}

// Score says how much a grid looks like an activity table; 0 is not at all.
func Score(grid *Grid, mapping map[string]string) int { return findLayout(grid, mapping).score() }

// findLayout tries each row near the top as the header, alone and with the next.
func findLayout(grid *Grid, mapping map[string]string) *layout {
	best := &layout{}
	rows := grid.Rows[:min(len(grid.Rows), HeaderRows)]
	for i, row := range rows {
		if single := newLayout(Row{}, row, mapping); single.score() > best.score() {
			best, single.body = single, i+1
		}
		if i+1 == len(rows) {
			break
		}
		// A row of units under the header adds no field, but must not pass for data.
		pair := newLayout(row, rows[i+1], mapping)
		isUnits := best.body == i+1 && !strings.ContainsAny(strings.Join(rows[i+1].Cells, ""), "0123456789")
		if pair.score() > best.score() || isUnits && pair.score() == best.score() {
			best, pair.body = pair, i+2
		}
	}
	return best
}

// newLayout reads a header under a row of group titles, which may be empty. A
// group's title holds until the next, as merged cells leave it.
func newLayout(upper, lower Row, mapping map[string]string) *layout {
	l := &layout{columns: make(map[field]column)}
	group := ""
	for i := range min(maxColumns, max(len(upper.Cells), len(lower.Cells))) {
		group = cmp.Or(upper.cell(i), group)
		title := cmp.Or(lower.cell(i), upper.cell(i))
		found := understand(title)
		if group != "" && lower.cell(i) != "" {
			if joined := understand(group + " " + title); joined.field != "" {
				if found.field != joined.field || found.rank >= vague {
					title = group + " " + title
				}
				found = joined
			}
		}
		l.titles = append(l.titles, title)
		switch held, taken := l.columns[found.field]; {
		case found.field == "":
		case !taken || found.rank < held.rank:
			l.columns[found.field] = column{meaning: found, index: i}
		case found.rank == held.rank && found.unit == held.unit && held.twin == 0:
			held.twin = i
			l.columns[found.field] = held
		}
	}
	for name, title := range mapping {
		l.assign(fieldNamed(name), title)
	}
	return l
}

// fieldNamed takes a field's name or any spelling of it.
func fieldNamed(name string) field { return understand(name).field }

// assign follows --column. The field is left without a column if none fits.
func (l *layout) assign(f field, title string) {
	delete(l.columns, f)
	index := l.find(title)
	if index < 0 || f == "" {
		return
	}
	maps.DeleteFunc(l.columns, func(_ field, c column) bool { return c.index == index && c.rank >= 0 })
	l.columns[f] = column{meaning: meaning{field: f, rank: -1, unit: unitIn(words(l.titles[index]))}, index: index}
}

// find takes a heading or, in a header with other known headings, a column's letter.
func (l *layout) find(title string) int {
	plain := func(s string) string { return strings.Join(strings.Fields(text.Fold(s)), " ") }
	title = plain(title)
	if i := slices.IndexFunc(l.titles, func(t string) bool { return plain(t) == title }); i >= 0 {
		return i
	}
	for i := range l.titles {
		if strings.EqualFold(letters(i), title) && !strings.ContainsAny(l.titles[i][:min(1, len(l.titles[i]))], "0123456789") {
			return i
		}
	}
	return -1
}

// check faults a mapping that cannot be followed, and a field that two columns claim.
func (l *layout) check(file *source.File, grid *Grid, mapping map[string]string) {
	for _, name := range slices.Sorted(maps.Keys(mapping)) {
		if f := fieldNamed(name); f == "" {
			var names []string
			for f := range headings {
				names = append(names, string(f))
			}
			slices.Sort(names)
			file.FieldFault("options.columns", "there is no field %s; the fields are %s", text.Quote(name), strings.Join(names, ", "))
		} else if !l.has(f) && !isNone(mapping[name]) {
			file.FieldFault("options.columns", "no column is headed %s; the headings are %s", text.Quote(mapping[name]), l.headings(grid))
		}
	}
	for _, f := range []field{fieldDuration, fieldCost, fieldValue, fieldPredecessors} {
		if c := l.columns[f]; c.twin > 0 {
			file.Fault(grid.place(grid.Rows[l.body-1]), "columns %s and %s are both headed %s; choose one, as with --column %s=%s",
				letters(c.index), letters(c.twin), text.Quote(l.titles[c.index]), f, letters(c.index))
		}
	}
}

// headings lists the header or, if none was found, the first of the widest rows.
func (l *layout) headings(grid *Grid) string {
	titles := l.titles
	for _, row := range grid.Rows[:min(len(grid.Rows), HeaderRows)] {
		if l.body == 0 && len(row.Cells) > len(titles) {
			titles = row.Cells
		}
	}
	return text.List(slices.DeleteFunc(slices.Clone(titles), func(title string) bool { return title == "" }))
}
