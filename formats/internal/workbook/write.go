package workbook

import (
	"errors"
	"fmt"
	"io"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/paysched/paysched/formats/internal/plantable"
)

type writer struct {
	book                *excelize.File
	heading, money, day int
}

// Write gives each of a plan's tables a sheet. Text is stored as text, so it is
// never run as a formula.
func Write(out io.Writer, plan *plantable.Plan) error {
	w := writer{book: excelize.NewFile()}
	defer w.book.Close()
	const thousandsAndCents = 4
	var faults [3]error
	w.heading, faults[0] = w.book.NewStyle(&excelize.Style{
		Font: &excelize.Font{Bold: true, Color: "FFFFFF"},
		Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"1F3A5F"}},
	})
	w.money, faults[1] = w.book.NewStyle(&excelize.Style{NumFmt: thousandsAndCents})
	w.day, faults[2] = w.book.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd")})
	tables := plan.Tables()
	if err := errors.Join(errors.Join(faults[:]...), w.book.SetSheetName(w.book.GetSheetName(0), tables[0].Title)); err != nil {
		return err
	}
	for _, table := range tables {
		if err := w.addSheet(table); err != nil {
			return fmt.Errorf("writing sheet %s: %w", table.Title, err)
		}
	}
	return w.book.Write(out)
}

func (w writer) addSheet(table plantable.Table) error {
	if _, err := w.book.NewSheet(table.Title); err != nil {
		return err
	}
	sheet, err := w.book.NewStreamWriter(table.Title)
	if err != nil {
		return err
	}
	header := make([]any, len(table.Headings))
	for i, heading := range table.Headings {
		header[i] = excelize.Cell{StyleID: w.heading, Value: heading}
		err = errors.Join(err, sheet.SetColWidth(i+1, i+1, columnWidth(table, i)))
	}
	err = errors.Join(err,
		sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}),
		sheet.SetRow("A1", header))
	for i, row := range table.Rows {
		cells := make([]any, len(row))
		for k, cell := range row {
			cells[k] = w.cell(cell)
		}
		if err == nil {
			err = sheet.SetRow(fmt.Sprintf("A%d", i+2), cells)
		}
	}
	return errors.Join(err, sheet.Flush())
}

func (w writer) cell(cell any) any {
	switch value := cell.(type) {
	case plantable.Money:
		return excelize.Cell{StyleID: w.money, Value: float64(value)}
	case plantable.Date:
		if day, err := time.Parse(time.DateOnly, string(value)); err == nil {
			return excelize.Cell{StyleID: w.day, Value: day}
		}
		return string(value)
	}
	return cell
}

// columnWidth is wide enough that no number shows as ####.
func columnWidth(table plantable.Table, column int) float64 {
	const widest, margin = 60, 3
	width := len(table.Headings[column])
	for _, row := range table.Rows {
		if money, ok := row[column].(plantable.Money); ok {
			width = max(width, len(fmt.Sprintf("%.2f", money))*4/3)
		} else {
			width = max(width, utf8.RuneCountInString(fmt.Sprint(row[column])))
		}
	}
	return float64(min(width, widest) + margin)
}
