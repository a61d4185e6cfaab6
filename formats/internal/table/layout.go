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
	kind *Kind
	// header is its last row, if it has any, and body the index of the row after it.
	header  Row
	body    int
	titles  []string
	columns map[field]column
	// parts are the columns that may add up to the cost.
	parts []column
	// claims are all the columns whose headings are known, whether they won their field or not.
	claims []column
	// settled holds the fields for which the caller chose a column, or none.
	settled map[field]bool
	// fixed marks the header of a known program's export, and fromP6 that of P6's.
	fixed, fromP6 bool
	// numbering is the caller's way to number rows, or nil.
	numbering *numbering
}

type column struct {
	meaning
	index int
	// twin is a later column with as good a claim, or 0.
	twin int
	// remark says how its figures were understood, beyond what its heading says.
	remark string
}

// mappedRank is that of a column which the caller chose.
const mappedRank = -1

func (c column) isMapped() bool { return c.rank == mappedRank }

// at is -1 for a field without a column.
func (l *layout) at(f field) int {
	if c, ok := l.columns[f]; ok {
		return c.index
	}
	return -1
}

func (l *layout) has(f field) bool { return l.at(f) >= 0 }

func (l *layout) isSettled(f field) bool { return l.settled[f] }

func (l *layout) score() int {
	const certain = 1000
	switch {
	case l.fixed:
		return certain
	case len(l.columns)+len(l.parts) == 0:
		return 0
	}
	return l.kind.score(l)
}

func (l *layout) hasDates() bool {
	return l.has(fieldStart) && l.has(fieldFinish) || l.has(fieldStartEvent) && l.has(fieldEndEvent)
}

func startsWithDigit(cell string) bool { return cell != "" && cell[0] >= '0' && cell[0] <= '9' }

// findLayout tries each row near the top as the header, alone and with the next.
func (k *Kind) findLayout(grid *Grid, mapping map[string]string) *layout {
	if l := cmp.Or(k.knownLayout(grid, mapping), k.headlessLayout(grid, mapping)); l != nil {
		return l
	}
	best := &layout{kind: k, columns: make(map[field]column)}
	rows := grid.Rows[:min(len(grid.Rows), HeaderRows)]
	for i, row := range rows {
		if single := k.newLayout(Row{}, row, mapping); single.score() > best.score() {
			best, single.body = single, i+1
		}
		if i+1 == len(rows) {
			break
		}
		below := rows[i+1]
		if joined, hasUnits := withUnits(row, below); hasUnits {
			if l := k.newLayout(Row{}, joined, mapping); l.score() > 0 && l.score() >= best.score() {
				best, l.body = l, i+2
				continue
			}
		}
		if pair := k.newLayout(row, below, mapping); k.prefersPair(pair, best, best.body == i+1, row, below) {
			best, pair.body = pair, i+2
		}
	}
	// A row of units may also stand under a header of two rows.
	if best.body > 0 && best.body < len(grid.Rows) {
		if joined, hasUnits := withUnits(Row{Cells: best.titles}, grid.Rows[best.body]); hasUnits {
			body := best.body + 1
			best = k.newLayout(Row{}, joined, mapping)
			best.body = body
		}
	}
	return best
}

// prefersPair judges a header of two rows against the best so far, which may be its first row alone.
func (k *Kind) prefersPair(pair, best *layout, bestIsUpper bool, upper, lower Row) bool {
	isWords := !strings.ContainsAny(strings.Join(lower.Cells, ""), "0123456789")
	if !k.isSchedule() { // Its rows hold words such as "Payment", and its title words such as "Amounts".
		// "Gross" and "Net" under "Amount" add no field, but they add a column to choose from.
		divides := pair.score() == best.score() && bestIsUpper && len(pair.claims) > len(best.claims)
		return (pair.score() > best.score() || divides) && isWords && len(upper.Cells) > 1
	}
	// A second row of headings may add no field, but must not pass for data.
	isSection := !slices.ContainsFunc(lower.Cells, func(cell string) bool { return text.Trim(cell) != "" && text.Trim(cell) != lower.firstText() })
	return pair.score() > best.score() || pair.score() == best.score() && isWords && bestIsUpper && !isSection
}

func (k *Kind) knownLayout(grid *Grid, mapping map[string]string) *layout {
	if k.fixedLayout == nil {
		return nil
	}
	l := k.fixedLayout(grid)
	if l != nil {
		l.kind = k
		l.follow(mapping)
	}
	return l
}

// headlessLayout serves a table that begins with figures in the column whose letter
// the caller gave for them. Otherwise it is nil.
func (k *Kind) headlessLayout(grid *Grid, mapping map[string]string) *layout {
	l := &layout{kind: k, columns: make(map[field]column)}
	for _, row := range grid.Rows[:min(len(grid.Rows), HeaderRows)] {
		for len(l.titles) < min(maxColumns, max(row.Width, len(row.Cells))) {
			l.titles = append(l.titles, "")
		}
	}
	l.follow(mapping)
	for _, f := range k.figures {
		if l.has(f) && startsWithDigit(grid.Rows[0].cell(l.at(f))) {
			return l
		}
	}
	return nil
}

// newLayout reads a header under a row of group titles, which may be empty. A
// group's title holds until the next, as merged cells leave it.
func (k *Kind) newLayout(upper, lower Row, mapping map[string]string) *layout {
	l := &layout{kind: k, header: lower, columns: make(map[field]column)}
	group := ""
	for i := range min(maxColumns, max(len(upper.Cells), len(lower.Cells))) {
		group = cmp.Or(upper.cell(i), group)
		title := cmp.Or(lower.cell(i), upper.cell(i))
		found := k.understand(title)
		if group != "" && lower.cell(i) != "" {
			if joined := k.understand(group + " " + title); joined.field != "" {
				if found.field != joined.field || found.rank >= vague {
					title = group + " " + title
				}
				found = joined
			}
		}
		l.titles = append(l.titles, title)
		if found.field != "" {
			l.claims = append(l.claims, column{meaning: found, index: i})
		}
		switch held, taken := l.columns[found.field]; {
		case found.field == "":
		case found.field == fieldCostPart:
			l.parts = append(l.parts, column{meaning: found, index: i})
		case !taken || found.rank < held.rank:
			l.columns[found.field] = column{meaning: found, index: i}
		case found.rank == held.rank && found.unit == held.unit && held.twin == 0:
			held.twin = i
			l.columns[found.field] = held
		}
	}
	if slices.Contains(k.fields, fieldLikely) {
		l.findEstimates()
	}
	l.follow(mapping)
	return l
}

// findEstimates knows the letters that textbooks put over three-point estimates.
func (l *layout) findEstimates() {
	for _, symbols := range [][3]string{{"a", "m", "b"}, {"o", "m", "p"}, {"o", "ml", "p"}, {"to", "tm", "tp"}} {
		var at [3]int
		for i, symbol := range symbols {
			at[i] = slices.IndexFunc(l.titles, func(title string) bool { return strings.EqualFold(title, symbol) })
		}
		for i, f := range estimateFields {
			if min(at[0], at[1], at[2]) >= 0 {
				l.put(f, at[i], meaning{})
			}
		}
	}
}

// put gives a column to a field, and takes it from any other but the caller's.
func (l *layout) put(f field, index int, m meaning) {
	maps.DeleteFunc(l.columns, func(_ field, c column) bool { return c.index == index && !c.isMapped() })
	l.claims = slices.DeleteFunc(l.claims, func(c column) bool { return c.index == index })
	l.parts = slices.DeleteFunc(l.parts, func(c column) bool { return c.index == index })
	m.field = f
	l.columns[f] = column{meaning: m, index: index}
	l.claims = append(l.claims, l.columns[f])
}

func (l *layout) follow(mapping map[string]string) {
	l.settled = make(map[field]bool, len(mapping))
	for _, name := range slices.Sorted(maps.Keys(mapping)) {
		f := l.kind.fieldNamed(name)
		l.settled[f] = true
		l.assign(f, mapping[name])
	}
}

// assign follows --column. The field is left without a column if none fits.
func (l *layout) assign(f field, title string) {
	delete(l.columns, f)
	if f == fieldCost {
		l.parts = nil
	}
	if n, ok := numberings[strings.ToLower(title)]; ok && f == fieldID {
		l.numbering = &n
		return
	}
	indexes := []int{l.find(title)}
	if indexes[0] < 0 && f == fieldCost && strings.Count(title, "+") < maxColumns {
		indexes = nil
		for part := range strings.SplitSeq(title, "+") {
			indexes = append(indexes, l.find(part))
		}
	}
	if f == "" || len(indexes) == 0 || slices.Contains(indexes, -1) {
		return
	}
	for n, index := range indexes {
		_, scale := cutScale(l.titles[index])
		_, said := cutTraits(l.titles[index])
		l.put(costField(f, n), index, meaning{rank: mappedRank, unit: unitIn(words(l.titles[index])), scale: scale, traits: said})
	}
}

// find takes a heading or, in a header with other known headings, a column's letter.
func (l *layout) find(title string) int {
	plain := func(s string) string { return strings.Join(strings.Fields(text.Fold(s)), " ") }
	title = plain(title)
	if i := slices.IndexFunc(l.titles, func(t string) bool { return title != "" && plain(t) == title }); i >= 0 {
		return i
	}
	// A heading may be given without the unit that the row under it adds.
	if i := slices.IndexFunc(l.titles, func(t string) bool { return len(title) > 2 && strings.HasPrefix(plain(t), title+" (") }); i >= 0 {
		return i
	}
	for i := range l.titles {
		if strings.EqualFold(letters(i), title) && !startsWithDigit(l.titles[i]) {
			return i
		}
	}
	return -1
}

// check faults a mapping that cannot be followed, and a field that two columns claim.
func (l *layout) check(file *source.File, grid *Grid, mapping map[string]string) {
	for _, name := range slices.Sorted(maps.Keys(mapping)) {
		if f := l.kind.fieldNamed(name); f == "" {
			file.FieldFault("options.columns", "there is no field %s; the fields are %s", text.Quote(name), l.kind.fieldNames())
		} else if !l.has(f) && !isNone(mapping[name]) && (f != fieldID || l.numbering == nil) {
			file.FieldFault("options.columns", "no column is headed %s; the headings are %s", text.Quote(mapping[name]), l.headings(grid))
		}
	}
	for _, f := range []field{fieldDuration, fieldCost, fieldValue, fieldPredecessors} {
		c := l.columns[f]
		switch {
		case c.twin == 0 || !slices.Contains(l.kind.fields, f):
		case l.titles[c.index] == l.titles[c.twin]:
			file.Fault(grid.place(l.header), "columns %s and %s are both headed %s; choose one, as with %s",
				letters(c.index), letters(c.twin), text.Quote(l.titles[c.index]), l.kind.flag(f, letters(c.index)))
		default:
			file.Fault(grid.place(l.header), "either %s or %s may be the %s; choose one, as with %s", l.named(c.index), l.named(c.twin), f, l.kind.flag(f, letters(c.index)))
		}
	}
}

// likeliestHeader is the header or, if none was found, the first of the widest rows.
func (l *layout) likeliestHeader(grid *Grid) Row {
	if l.body > 0 {
		return Row{Number: l.header.Number, Cells: l.titles}
	}
	var widest Row
	for _, row := range grid.Rows[:min(len(grid.Rows), HeaderRows)] {
		// Data may run a cell past its header, which a title falls far short of.
		if len(row.Cells) > len(widest.Cells) && (len(widest.Cells) < 3 || len(row.Cells) > len(widest.Cells)+1) {
			widest = row
		}
	}
	return widest
}

func (l *layout) headings(grid *Grid) string {
	return text.List(slices.DeleteFunc(slices.Clone(l.likeliestHeader(grid).Cells), func(title string) bool { return title == "" }))
}
