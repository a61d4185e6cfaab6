package workbook

import (
	"encoding/xml"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/table"
)

const (
	maxMerges          = 30_000
	daysFrom1900To1904 = 1462
)

// sheetReader turns a sheet's XML into a grid, a row at a time.
type sheetReader struct {
	*contents
	grid  *table.Grid
	looks *looks
	// mostRows ends the reading.
	mostRows int
	// cellsLeft counts the gaps before each cell too, which take memory but no XML.
	cellsLeft int
	merges    int

	// The row that is being read.
	number, column int
	values         []string
	cells          []cellLook
}

// readSheet reads up to so many rows that are not blank.
func (c *contents) readSheet(sheet sheetEntry, mostRows int) (*table.Grid, error) {
	// A cell takes 15 bytes of XML or more, so this leaves room for many gaps.
	const freeCells, bytesPerCell = 1 << 20, 8
	r := &sheetReader{
		contents: c, mostRows: mostRows, looks: &looks{styles: c.styles, rows: make(map[int]rowLook)},
		cellsLeft: min(table.MaxCells, freeCells+int(c.xmlBytes)/bytesPerCell),
	}
	r.grid = &table.Grid{Sheet: sheet.name, Styles: r.looks}
	if c.from1904 {
		r.grid.Epoch = daysFrom1900To1904
	}
	err := c.read(sheet.part, func(s *stream, element xml.StartElement) error {
		switch element.Name.Local {
		case "sheetData":
			return s.children(func(row xml.StartElement) error { return r.readRow(s, row) })
		case "mergeCells":
			return s.children(r.readMerge)
		}
		return nil
	})
	if err == nil && len(r.grid.Rows) == source.MaxRows {
		err = errors.New("a sheet has far more rows than a project may have activities")
	}
	return r.grid, err
}

func (r *sheetReader) readRow(s *stream, row xml.StartElement) error {
	number := max(r.number+1, wholeAttribute(row, "r"))
	if number > excelize.TotalRows {
		return errDamaged
	}
	r.grid.AddBlanks(number - r.number - 1)
	r.number, r.column = number, 0
	r.values, r.cells = r.values[:0], r.cells[:0]
	if err := s.children(func(cell xml.StartElement) error { return r.readCell(s, cell) }); err != nil {
		return err
	}
	r.grid.Add(number, r.values)
	if len(r.cells) > 0 {
		r.looks.rows[number] = rowLook{level: wholeAttribute(row, "outlineLevel"), cells: slices.Clone(r.cells)}
	}
	if len(r.grid.Rows) == r.mostRows {
		return errEnough
	}
	return nil
}

func (r *sheetReader) readCell(s *stream, cell xml.StartElement) error {
	r.column = max(r.column+1, columnOf(attribute(cell, "r")))
	var value, formula string
	err := s.children(func(element xml.StartElement) (err error) {
		switch element.Name.Local {
		case "v":
			value, err = s.text()
		case "is":
			value, err = s.richText()
		case "f":
			formula, err = s.text()
			formula = "=" + formula // a shared one has no text of its own
		}
		return err
	})
	if err != nil || value == "" && formula == "" {
		return err
	}

	kind := attribute(cell, "t")
	look := cellLook{style: uint16(wholeAttribute(cell, "s")), isText: kind != "" && kind != "n"}
	// A result of "" is saved as text, and looks like none.
	look.isUnsaved = formula != "" && (!look.isText || formula != "=" && !strings.Contains(formula, `""`))
	switch kind {
	case "s":
		index, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || index < 0 || index >= len(r.texts) {
			return errDamaged
		}
		value = r.texts[index]
	case "str":
		value = unescape(value)
	case "", "n":
		value = asShown(value)
	}

	r.cellsLeft -= r.column - len(r.values)
	if r.cellsLeft < 0 {
		return errTooLarge
	}
	for len(r.values) < r.column-1 {
		r.values, r.cells = append(r.values, ""), append(r.cells, cellLook{})
	}
	r.values, r.cells = append(r.values, value), append(r.cells, look)
	return nil
}

// columnOf counts from 1, and is 0 for a reference that is none.
func columnOf(reference string) int {
	column, _ := excelize.ColumnNameToNumber(strings.TrimRight(reference, "0123456789"))
	return max(0, column)
}

func (r *sheetReader) readMerge(merge xml.StartElement) error {
	r.merges++
	if r.merges > maxMerges {
		return errTooLarge
	}
	first, last, _ := strings.Cut(attribute(merge, "ref"), ":")
	column, top, firstErr := excelize.CellNameToCoordinates(first)
	_, bottom, lastErr := excelize.CellNameToCoordinates(last)
	if firstErr == nil && lastErr == nil && bottom > top {
		r.grid.Merges = append(r.grid.Merges, table.Merge{Column: column - 1, Top: top, Bottom: bottom})
	}
	return nil
}

// asShown keeps the 15 digits that Excel shows. It stores the id or WBS code 1.1
// as 1.1000000000000001.
func asShown(cell string) string {
	const shown = 15
	if len(cell) > shown+1 && strings.Contains(cell, ".") {
		if number, err := strconv.ParseFloat(cell, 64); err == nil {
			return strconv.FormatFloat(number, 'g', shown, 64)
		}
	}
	return cell
}

// looks implements table.Styles in four bytes a cell.
type looks struct {
	styles []cellStyle
	// rows are by number.
	rows map[int]rowLook
}

type rowLook struct {
	level int
	cells []cellLook
}

type cellLook struct {
	style             uint16
	isText, isUnsaved bool
}

func (l *looks) at(row, column int) cellLook {
	if cells := l.rows[row].cells; column >= 0 && column < len(cells) {
		return cells[column]
	}
	return cellLook{}
}

func (l *looks) style(row, column int) cellStyle {
	if id := int(l.at(row, column).style); id < len(l.styles) {
		return l.styles[id]
	}
	return cellStyle{}
}

func (l *looks) IsNumber(row, column int) bool  { return column >= 0 && !l.at(row, column).isText }
func (l *looks) IsUnsaved(row, column int) bool { return l.at(row, column).isUnsaved }
func (l *looks) Indent(row, column int) int     { return l.rows[row].level + l.style(row, column).indent }
func (l *looks) Format(row, column int) string  { return l.style(row, column).format }
