package plantable

import (
	"slices"
	"strings"
)

// Table has one cell in each row for each column. A cell is nil, a string, int32,
// Money, Share or Date. Rows are made on demand, so that a writer holds one at a time.
type Table struct {
	Title   string
	Columns []Column
	Rows    int
	Row     func(i int) []any
	// Marked, if set, picks out the row that is advised.
	Marked func(i int) bool

	// Preface stands above the table, and its first line is a title. Like Total, it is
	// for readers on paper and left out of CSV.
	Preface []string
	// Warning is one of the preface's lines, and stands out.
	Warning string
	Total   []any
	// Remarks stand below the table.
	Remarks []string
	// Sections has headings that stand above some of the rows, by the row's index.
	Sections map[int]string
	// Caption heads each printed page of a table that has no preface.
	Caption string
	// Signed asks for lines on which both parties sign.
	Signed bool
	// PrintedAs names a shorter table that stands in for this one on paper.
	PrintedAs string
	// Band asks for a chart of the columns BandLow, BandWidth, BandMiddle and BandPlanned
	// over the first column.
	Band bool
}

// Column heads the cells at one place in the rows.
type Column struct {
	Heading string
	// Unprinted columns are for programs, and come last.
	Unprinted bool
}

// Money is an amount.
type Money float64

// Share is a part of a whole: 0.1 is 10%.
type Share float64

// Date is a day as YYYY-MM-DD, or empty.
type Date string

// Tables returns every table that the plan has, in the order of a workbook's sheets.
func (p *Plan) Tables() []Table {
	var tables []Table
	if p.ContractOnly {
		tables = []Table{p.paymentSchedule(), p.agreedTerms(), p.annex()}
	} else {
		tables = slices.Concat(
			p.ProposalTables(),
			[]Table{p.paymentSchedule().endingInRows(), p.annex().bare(), p.summary(), p.ComparedWays().endingInRows()},
			[]Table{p.SimulatedFigures(), p.PaidByMonth(), p.terms(), p.payments(), p.schedule()},
			p.cashFlows(),
		)
	}
	return slices.DeleteFunc(tables, func(t Table) bool { return t.Title == "" })
}

// endingInRows moves the remarks above a table whose readers expect nothing below it.
func (t Table) endingInRows() Table {
	t.Preface = append(t.Preface, t.Remarks...)
	t.Remarks = nil
	return t
}

// bare is for a table whose readers expect only headings and rows.
func (t Table) bare() Table {
	t.Preface = nil
	t.Total = nil
	t.Sections = nil
	return t
}

// Printed leaves out the columns that are for programs.
func (t Table) Printed() Table {
	printed := slices.IndexFunc(t.Columns, func(c Column) bool { return c.Unprinted })
	if printed >= 0 {
		row := t.Row
		t.Columns = t.Columns[:printed]
		t.Row = func(i int) []any { return row(i)[:printed] }
	}
	return t
}

// Thinned keeps the last row, and evenly spaced ones before it.
func (t Table) Thinned(most int) Table {
	if t.Rows <= most {
		return t
	}
	last, row := t.Rows-1, t.Row
	step := (t.Rows + most - 1) / most
	t.Rows = last/step + 1
	t.Row = func(i int) []any { return row(last%step + i*step) }
	return t
}

// Index finds a column by its heading, or gives -1.
func (t Table) Index(heading string) int {
	return slices.IndexFunc(t.Columns, func(c Column) bool { return c.Heading == heading })
}

// column makes a table's cells from its items.
type column[T any] struct {
	Column
	cell    func(T) any
	omitted bool
}

func columnOf[T any](heading string, cell func(T) any) column[T] {
	return column[T]{Column: Column{Heading: heading}, cell: cell}
}

func moneyColumn[T any](heading string, sum func(T) float64) column[T] {
	return columnOf(heading, func(item T) any { return Money(sum(item)) })
}

func (c column[T]) onlyIf(wanted bool) column[T] {
	c.omitted = c.omitted || !wanted
	return c
}

func (c column[T]) printedIf(wanted bool) column[T] {
	c.Unprinted = !wanted
	return c
}

// tableOf has a row for each item.
func tableOf[T any](title string, items []T, columns ...column[T]) Table {
	columns = slices.DeleteFunc(columns, func(c column[T]) bool { return c.omitted })
	t := Table{Title: title, Rows: len(items)}
	for _, c := range columns {
		t.Columns = append(t.Columns, c.Column)
	}
	t.Row = func(i int) []any {
		row := make([]any, len(columns))
		for k, c := range columns {
			row[k] = c.cell(items[i])
		}
		return row
	}
	return t
}

// setTotal takes the total's cells by their headings.
func (t *Table) setTotal(cells map[string]any) {
	t.Total = make([]any, len(t.Columns))
	for i, c := range t.Columns {
		t.Total[i] = cells[c.Heading]
	}
}

// entry is a row of a table of names and values.
type entry struct {
	name  string
	value any
}

type entries []entry

func (e *entries) add(name string, value any) { *e = append(*e, entry{name, value}) }

// addTexts leaves out those that are empty.
func (e *entries) addTexts(name string, texts ...string) {
	for _, text := range texts {
		if text != "" {
			e.add(name, text)
		}
	}
}

func (e *entries) table(title string) Table {
	return tableOf(title, *e,
		columnOf("Name", func(e entry) any { return e.name }),
		columnOf("Value", func(e entry) any { return e.value }),
	)
}

// numbered leaves the cell of an unnumbered row empty.
func numbered(number int32) any {
	if number == 0 {
		return nil
	}
	return number
}

func nonEmpty(texts ...string) []string {
	return slices.DeleteFunc(texts, func(text string) bool { return text == "" })
}

func paragraph(sentences ...string) string {
	return strings.Join(nonEmpty(slices.Clone(sentences)...), " ")
}
