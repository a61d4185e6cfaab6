// Package workbook reads and writes Excel workbooks. It reads their XML as a stream,
// and keeps only the cells of the sheets that are used.
package workbook

import (
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/table"
	"github.com/paysched/paysched/formats/internal/text"
)

// helpSheet is the sheet of instructions in the templates.
const helpSheet = "How to fill in"

// Read returns the sheet that holds a kind of table, or nil if the file has faults.
func Read(file *source.File, content []byte, kind *table.Kind) *table.Grid {
	book, err := openContents(file.Context(), content)
	if err != nil {
		file.Fault("", "%v", err)
		return nil
	}
	chosen := book.chooseSheet(file, kind)
	if file.Failed() {
		return nil
	}
	grid := book.readWhole(file, chosen)
	if grid == nil {
		return nil
	}
	grid.Sibling = func(name string) *table.Grid {
		if i := book.find(name); i >= 0 {
			return book.readWhole(file, i)
		}
		return nil
	}
	return grid
}

// find is -1 if no sheet has the name.
func (c *contents) find(name string) int {
	return slices.IndexFunc(c.sheets, func(sheet sheetEntry) bool { return name != "" && strings.EqualFold(sheet.name, name) })
}

func (c *contents) readWhole(file *source.File, index int) *table.Grid {
	grid, err := c.readSheet(c.sheets[index], source.MaxRows)
	if err != nil {
		file.Fault("sheet "+text.Quote(c.sheets[index].name), "%v", err)
		return nil
	}
	return grid
}

// chooseSheet takes the sheet asked for, or else the one with the kind's own title, or
// else the visible one with the best header.
func (c *contents) chooseSheet(file *source.File, kind *table.Kind) int {
	asked := file.Options.GetSheet()
	chosen := c.find(asked)
	if asked != "" && chosen < 0 {
		var names []string
		for _, sheet := range c.sheets {
			names = append(names, sheet.name)
		}
		file.FieldFault("options.sheet", "the workbook has no sheet %s; it has %s", text.Quote(asked), text.List(names))
		return -1
	}
	if titled := c.find(kind.SheetTitle); titled >= 0 {
		return titled
	}
	var filled []string
	best, fromP6 := 0, false
	for i, sheet := range c.sheets[:min(len(c.sheets), mostSheets)] {
		top, err := c.readSheet(sheet, table.HeaderRows)
		if err != nil {
			file.Fault("sheet "+text.Quote(sheet.name), "%v", err)
			return -1
		}
		if len(top.Rows) == 0 { // as on a chart
			continue
		}
		filled = append(filled, sheet.name)
		score := 2 * (1 + kind.Score(top, file.Options.GetColumns()))
		if sheet.hidden {
			score /= 2
		}
		if asked == "" && score > best || i == chosen {
			chosen, best, fromP6 = i, score, table.IsP6Export(top)
		}
	}
	if chosen < 0 {
		file.Fault("", "the workbook is empty")
		return -1
	}
	for _, name := range filled {
		if name != c.sheets[chosen].name && name != helpSheet && (!fromP6 || !slices.Contains(table.P6Sheets, name)) {
			file.Warn(source.OtherSheets, name)
		}
	}
	return chosen
}
