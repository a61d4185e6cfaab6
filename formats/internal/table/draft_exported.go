package table

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/idcell"
	"github.com/paysched/paysched/formats/internal/text"
)

// An exported plan reads back as a draft. Its columns are known by their exact headings, as
// in CSV all its tables stand under one header.

// The fields that only an export has.
const (
	// fieldTable tells the tables in a CSV file apart.
	fieldTable field = "table"
	// fieldWording is the condition that paysched wrote, after any that a person typed.
	fieldWording      field = "standard_wording"
	fieldOrder        field = "order"
	fieldRequired     field = "required"
	fieldAlsoRequired field = "also_required_by"
)

var (
	exportedHeadings = map[string]field{
		"table": fieldTable, "no.": fieldNumber, "kind": fieldKind, "payment": fieldName, "what must be complete": fieldCondition,
		"amount": fieldAmount, "share": fieldShare, "activity ids": fieldActivities, "package ids": fieldPackages,
		"standard wording": fieldWording, "order": fieldOrder,
	}
	annexHeadings = map[string]field{
		"table": fieldTable, "no.": fieldNumber, "activity id": fieldID, "required": fieldRequired, "also required by": fieldAlsoRequired,
	}
)

func exportedSchedule(grid *Grid) *layout {
	l := exactLayout(grid, exportedHeadings, fieldNumber, fieldKind, fieldName, fieldAmount, fieldActivities)
	if l != nil && !l.has(fieldWording) { // Without it, what a person typed cannot be told apart.
		delete(l.columns, fieldCondition)
	}
	return l
}

// exactLayout takes the first row with all the essential fields, or gives nil.
func exactLayout(grid *Grid, headings map[string]field, essential ...field) *layout {
	for n, row := range grid.Rows[:min(len(grid.Rows), HeaderRows)] {
		l := &layout{header: row, body: n + 1, columns: make(map[field]column), fixed: true}
		for i := range min(len(row.Cells), maxColumns) {
			l.titles = append(l.titles, row.cell(i))
			if f := headings[strings.ToLower(row.cell(i))]; f != "" && !l.has(f) {
				l.columns[f] = column{meaning: meaning{field: f}, index: i}
			}
		}
		if !slices.ContainsFunc(essential, func(f field) bool { return !l.has(f) }) {
			return l
		}
	}
	return nil
}

// rowsOf lists the rows of one of the tables in an exported CSV file, and all rows elsewhere.
func (l *layout) rowsOf(grid *Grid, title string) []Row {
	return slices.DeleteFunc(slices.Clone(grid.Rows[l.body:]), func(row Row) bool {
		return l.has(fieldTable) && !strings.EqualFold(row.cell(l.at(fieldTable)), title)
	})
}

func (r *draftReader) scheduleRows() []Row { return r.rowsOf(r.grid, ScheduleSheet) }

// conditionOf is what a person typed.
func (r *draftReader) conditionOf(row Row) string {
	condition := strings.ReplaceAll(r.text(row, fieldCondition), "\r\n", "\n")
	if standard := strings.ReplaceAll(r.text(row, fieldWording), "\r\n", "\n"); standard != "" {
		if at := strings.LastIndex(condition, standard); at >= 0 {
			before := strings.TrimRightFunc(condition[:at], func(r rune) bool { return unicode.Is(unicode.Bidi_Control, r) })
			condition = before + strings.TrimLeft(condition[at+len(standard):], " \n")
		}
	}
	if isNone(condition) {
		return ""
	}
	return text.Trim(condition)
}

// exactAdvance prefers the share to the amount, which is rounded, unless that was edited.
func (r *draftReader) exactAdvance(sum draftSum, share *float64) draftSum {
	const cent = 0.01
	if share == nil {
		return sum
	}
	rounded := math.Round(*share*1e6) / 1e6
	if math.Abs(rounded*r.out.Total-sum.value) > cent {
		return sum
	}
	return draftSum{value: contract.Tidy(100 * rounded), given: true, percent: true}
}

// sortByOrder restores the list that fixed the stages' amounts, as the table is in order of time.
func (r *draftReader) sortByOrder() {
	order := func(s *stage) float64 { return cmp.Or(r.peek(r.get(s.row, fieldOrder)), math.MaxFloat64) }
	slices.SortStableFunc(r.stages, func(a, b *stage) int { return cmp.Compare(order(a), order(b)) })
}

// annex holds, by a payment's number, the ids that are too many for its cell.
type annex struct{ required map[string][]string }

func refersToAnnex(cell string) bool {
	return strings.HasPrefix(strings.ToLower(cell), "see "+strings.ToLower(annexSheet))
}

func (r *draftReader) workInAnnex(row Row, cell string) []contract.Work {
	if r.annex == nil {
		r.annex = r.readAnnex()
	}
	number := r.text(row, fieldNumber)
	work, err := r.index.FindAll(r.annex.required[number], false)
	if strings.HasSuffix(strings.ToLower(cell), "earlier stages") {
		work = r.withEarlierStages(work)
	}
	err = cmp.Or(err, r.index.Spend(len(work)))
	switch {
	case err != nil:
		r.file.Fault(r.grid.place(row), "%v", err)
	case len(work) == 0:
		r.file.Fault(r.grid.place(row), "the row refers to the annex, which lists no required activity for No. %s", text.Quote(number))
	}
	return work
}

func (r *draftReader) withEarlierStages(own []contract.Work) (all []contract.Work) {
	seen := make(map[contract.Work]bool)
	add := func(list []contract.Work) {
		for _, work := range list {
			if !seen[work] {
				seen[work] = true
				all = append(all, work)
			}
		}
	}
	for _, earlier := range r.stages {
		add(earlier.work)
	}
	add(own)
	return all
}

func (r *draftReader) readAnnex() *annex {
	found := &annex{required: make(map[string][]string)}
	grid := r.grid
	if grid.Sibling != nil {
		grid = grid.Sibling(annexSheet)
	}
	if grid == nil {
		return found
	}
	l := exactLayout(grid, annexHeadings, fieldNumber, fieldID, fieldRequired)
	if l == nil {
		return found
	}
	for _, row := range l.rowsOf(grid, annexSheet) {
		id := idcell.Unescape(unguarded(row.cell(l.at(fieldID))))
		numbers := idcell.Split(row.cell(l.at(fieldAlsoRequired)))
		if isYes(row.cell(l.at(fieldRequired))) {
			numbers = append(numbers, row.cell(l.at(fieldNumber)))
		}
		for _, number := range numbers {
			found.required[number] = append(found.required[number], id)
		}
	}
	return found
}
