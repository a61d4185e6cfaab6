package display

import (
	"slices"
	"strings"
)

const nameColumns = 40

// table aligns cells by their width on a terminal, which text/tabwriter cannot
// do for wide letters, nor with text to the left and numbers to the right.
type table struct {
	columns []column
	rows    [][]string
}

type column struct {
	title        string
	rightAligned bool
}

func left(title string) column  { return column{title: title} }
func right(title string) column { return column{title: title, rightAligned: true} }

func newTable(columns ...column) *table { return &table{columns: columns} }

func (t *table) add(cells ...string) {
	row := make([]string, len(t.columns))
	for i, cell := range cells {
		row[i] = Clean(cell)
	}
	t.rows = append(t.rows, row)
}

// String leaves out the columns that are empty throughout, and the header if no
// column has a title.
func (t *table) String() string {
	widths, titles, rules := make([]int, len(t.columns)), make([]string, len(t.columns)), make([]string, len(t.columns))
	for i, c := range t.columns {
		for _, row := range t.rows {
			widths[i] = max(widths[i], columnsOf(row[i]))
		}
		if widths[i] > 0 {
			titles[i] = Clean(c.title)
			widths[i] = max(widths[i], columnsOf(titles[i]))
			rules[i] = strings.Repeat("-", widths[i])
		}
	}
	rows := t.rows
	if strings.Join(titles, "") != "" {
		rows = slices.Concat([][]string{titles, rules}, rows)
	}
	var out strings.Builder
	for _, row := range rows {
		var cells []string
		for i, cell := range row {
			if widths[i] == 0 {
				continue
			}
			padding := strings.Repeat(" ", widths[i]-columnsOf(cell))
			if t.columns[i].rightAligned {
				cells = append(cells, padding+cell)
			} else {
				cells = append(cells, cell+padding)
			}
		}
		out.WriteString(strings.TrimRight(strings.Join(cells, "  "), " ") + "\n")
	}
	return out.String()
}

// newFacts makes a table of labels and their values.
func newFacts() *table { return newTable(left(""), left("")) }

// sections joins blocks of lines with a blank line, skipping empty ones.
func sections(blocks ...string) string {
	return strings.Join(slices.DeleteFunc(blocks, func(block string) bool { return block == "" }), "\n")
}
