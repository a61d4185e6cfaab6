package display

import (
	"slices"
	"strings"

	"github.com/paysched/paysched/internal/wording"
)

const (
	gutter = 2
	// A column of text is narrowed to comfortable before another is left out, and
	// to narrowest after.
	comfortable, narrowest = 22, 8
)

// table aligns cells by their width on a terminal, which text/tabwriter cannot
// do for wide letters, nor with text to the left and numbers to the right.
type table struct {
	columns []column
	rows    [][]string
}

type column struct {
	// title may have two lines.
	title        string
	rightAligned bool
	// narrow breaks a cell that is too wide into lines. Nil means that the column
	// keeps its width.
	narrow func(cell string, width int) []string
	// Columns with a rank above 0 may be left out, the lowest first.
	rank int
}

func left(title string) column  { return column{title: title} }
func right(title string) column { return column{title: title, rightAligned: true} }

func wrapping(title string) column { return column{title: title, narrow: wrap} }

func shortened(title string) column {
	return column{title: title, narrow: func(cell string, width int) []string { return []string{shorten(cell, width)} }}
}

func (c column) optional(rank int) column {
	c.rank = rank
	return c
}

func newTable(columns ...column) *table { return &table{columns: columns} }

// newFacts makes a table of labels and their values.
func newFacts() *table { return newTable(left(""), wrapping("")) }

func (t *table) add(cells ...string) {
	row := make([]string, len(t.columns))
	for i, cell := range cells {
		row[i] = Clean(cell)
	}
	t.rows = append(t.rows, row)
}

func (c column) titleLines() []string { return strings.Split(c.title, "\n") }

// widths is 0 for a column that is empty throughout, or that there is no room for.
func (t *table) widths(room int) []int {
	widths, titles := make([]int, len(t.columns)), make([]int, len(t.columns))
	for i, c := range t.columns {
		for _, row := range t.rows {
			widths[i] = max(widths[i], columnsOf(row[i]))
		}
		for _, line := range c.titleLines() {
			titles[i] = max(titles[i], columnsOf(line))
		}
		if widths[i] > 0 {
			widths[i] = max(widths[i], titles[i])
		}
	}
	narrowed := func(least int) (_ []int, fits bool) {
		widths, excess := slices.Clone(widths), -room-gutter
		for _, width := range widths {
			excess += width + min(width, 1)*gutter
		}
		for i, c := range t.columns {
			if c.narrow != nil {
				cut := max(min(excess, widths[i]-max(least, titles[i])), 0)
				widths[i], excess = widths[i]-cut, excess-cut
			}
		}
		return widths, excess <= 0
	}
	for rank := 1; rank <= len(t.columns); rank++ {
		if widths, fits := narrowed(comfortable); fits {
			return widths
		}
		for i, c := range t.columns {
			if c.rank == rank {
				widths[i] = 0
			}
		}
	}
	widths, _ = narrowed(narrowest)
	return widths
}

// shows reports whether there is room for a column.
func (t *table) shows(title string, room int) bool {
	return t.widths(room)[slices.IndexFunc(t.columns, func(c column) bool { return c.title == title })] > 0
}

// within lays the table out, with a header if any column has a title. It is wider
// than the room only where figures alone are.
func (t *table) within(room int) string {
	widths := t.widths(room)
	titles, rules, height := make([][]string, len(widths)), make([][]string, len(widths)), 0
	for i, c := range t.columns {
		if rules[i] = []string{strings.Repeat("-", widths[i])}; widths[i] > 0 && c.title != "" {
			titles[i] = c.titleLines()
			height = max(height, len(titles[i]))
		}
	}
	var out strings.Builder
	if height > 0 {
		for i := range titles {
			titles[i] = append(make([]string, height-len(titles[i])), titles[i]...)
		}
		t.writeRow(&out, widths, titles)
		t.writeRow(&out, widths, rules)
	}
	for _, row := range t.rows {
		cells := make([][]string, len(row))
		for i, cell := range row {
			if widths[i] >= columnsOf(cell) {
				cells[i] = []string{cell}
			} else if widths[i] > 0 {
				cells[i] = t.columns[i].narrow(cell, widths[i])
			}
		}
		t.writeRow(&out, widths, cells)
	}
	return out.String()
}

// writeRow takes the lines of each cell.
func (t *table) writeRow(out *strings.Builder, widths []int, cells [][]string) {
	for line := 0; slices.ContainsFunc(cells, func(lines []string) bool { return len(lines) > line }); line++ {
		var parts []string
		for i, lines := range cells {
			part := ""
			if line < len(lines) {
				part = wording.Isolate(lines[line])
			}
			switch padding := strings.Repeat(" ", max(widths[i]-columnsOf(part), 0)); {
			case widths[i] == 0:
			case t.columns[i].rightAligned:
				parts = append(parts, padding+part)
			default:
				parts = append(parts, part+padding)
			}
		}
		out.WriteString(strings.TrimRight(strings.Join(parts, strings.Repeat(" ", gutter)), " ") + "\n")
	}
}
