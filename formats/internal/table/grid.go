// Package table reads an activity table, whether it came from CSV or a workbook.
package table

import (
	"fmt"
	"strings"

	"github.com/paysched/paysched/formats/internal/text"
)

const (
	// MaxCells bounds a grid, its blank cells included.
	MaxCells = 8_000_000
	// maxColumns is how many columns may hold a field.
	maxColumns = 256
	// maxFigureBytes is far more than a number or a duration takes.
	maxFigureBytes = 100
)

// Grid is a sheet of text.
type Grid struct {
	// Sheet is empty for CSV.
	Sheet string
	// Rows leaves out the blank ones.
	Rows []Row
	// Delimiter is 0 for a workbook.
	Delimiter rune
	// Epoch is added to a date's serial number, for workbooks that count from 1904.
	Epoch int
	// Styles is nil for CSV.
	Styles Styles
	// Merges are the cells that span several rows.
	Merges []Merge
	// Sibling reads another sheet of a workbook, and gives nil if there is none. It
	// is nil for CSV.
	Sibling func(name string) *Grid

	blanks int
}

// Row is a row and its number in the file, from 1.
type Row struct {
	Number int
	Cells  []string
	// Width counts the blank cells at the end too.
	Width int
	// Blanks counts the rows of empty cells above it.
	Blanks int
}

// Merge is a cell that spans the rows numbered Top to Bottom. Its text is in the first.
type Merge struct{ Column, Top, Bottom int }

// Styles tells what a workbook knows of a cell beyond its text. Columns count
// from 0.
type Styles interface {
	// IsNumber reports a stored number, whose decimal mark is always a point.
	IsNumber(row, column int) bool
	// IsUnsaved reports that an empty cell is a formula saved without its result.
	IsUnsaved(row, column int) bool
	// Indent is the cell's indent plus its row's grouping level.
	Indent(row, column int) int
	// Format is the cell's number format, such as 0.00, or empty.
	Format(row, column int) string
}

// Add keeps a row, without its blank end, unless it is all blank.
func (g *Grid) Add(number int, cells []string) {
	width := len(cells)
	for len(cells) > 0 && text.Trim(cells[len(cells)-1]) == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) == 0 {
		g.blanks++
		return
	}
	g.Rows = append(g.Rows, Row{number, append([]string(nil), cells...), width, g.blanks})
}

// AddBlanks counts rows that a workbook leaves out, as they are empty.
func (g *Grid) AddBlanks(count int) { g.blanks += count }

// raw is empty for a column that is absent, which has index -1.
func (r Row) raw(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

func (r Row) cell(column int) string {
	cell := text.Trim(r.raw(column))
	// Exports write ="007" to keep a spreadsheet from seeing a number.
	if len(cell) > 2 && strings.HasPrefix(cell, `="`) && strings.IndexByte(cell[2:], '"') == len(cell)-3 {
		return cell[2 : len(cell)-1]
	}
	return cell
}

// firstText is the first cell that is not empty.
func (r Row) firstText() string {
	for i := range r.Cells {
		if cell := r.cell(i); cell != "" {
			return cell
		}
	}
	return ""
}

func (g *Grid) place(row Row) string {
	if g.Sheet == "" {
		return fmt.Sprintf("row %d", row.Number)
	}
	return fmt.Sprintf("sheet %s, row %d", text.Quote(g.Sheet), row.Number)
}

// letters names a column as spreadsheets do.
func letters(column int) string {
	if column < 26 {
		return string(rune('A' + column))
	}
	return letters(column/26-1) + letters(column%26)
}

// isNone reports the ways in which people write that a cell has no value.
func isNone(cell string) bool {
	if len(cell) > 12 {
		return false
	}
	switch strings.ToLower(strings.Trim(cell, "-–—−_/()[] ")) {
	case "", "none", "n/a", "na", "n.a.", "nan", "null", "nil", "keine", "无", "無", "ninguna", "ninguno", "aucun", "aucune", "geen":
		return true
	}
	return false
}

func isYes(cell string) bool { return yesWords[text.Fold(cell)] }

func isNo(cell string) bool { return noWords[text.Fold(cell)] }

var (
	yesWords = wordSet("yes y true 1 x si sim ja oui да tak wahr vrai verdadero 是 ✓ ✔")
	noWords  = wordSet("no n false 0 nao nein nee non нет nie falsch faux falso 否")
)

func wordSet(words string) map[string]bool {
	set := make(map[string]bool)
	for _, word := range strings.Fields(text.Fold(words)) {
		set[word] = true
	}
	return set
}
