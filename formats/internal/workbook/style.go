package workbook

import (
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/paysched/paysched/formats/internal/plantable"
)

const navy = "1F3A5F"

type role int

const (
	bodyRole role = iota
	markedRole
	sectionRole
	headingRole
	totalRole
	titleRole
	warningRole
	proseRole
)

// look is what tells one cell's style from another's.
type look struct {
	role           role
	format         string
	right, oneLine bool
}

func (w *writer) cell(cell any, style look) excelize.Cell {
	switch value := cell.(type) {
	case plantable.Money:
		cell, style.format = float64(value), "#,##0.00"
	case plantable.Share:
		cell, style.format = float64(value), "0.00%"
	case plantable.Date:
		cell = string(value)
		if day, err := time.Parse(time.DateOnly, string(value)); err == nil {
			cell, style.format = day, "yyyy-mm-dd"
		}
	}
	return excelize.Cell{StyleID: w.style(style), Value: cell}
}

func bold(size float64, color string) *excelize.Font {
	return &excelize.Font{Family: "Calibri", Bold: true, Size: size, Color: color}
}

func solid(color string) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{color}}
}

func headingStyle() excelize.Style {
	return excelize.Style{Font: bold(11, "FFFFFF"), Fill: solid(navy)}
}

func (w *writer) style(l look) int {
	if id, made := w.styles[l]; made {
		return id
	}
	var style excelize.Style
	switch l.role {
	case bodyRole:
		style.Border = []excelize.Border{{Type: "bottom", Color: "D9DEE6", Style: 1}}
	case markedRole:
		style.Font = bold(11, "000000")
		style.Fill = solid("E3F1E8")
	case sectionRole:
		style.Font = bold(11, navy)
		style.Fill = solid("E8EDF4")
	case headingRole:
		style = headingStyle()
		style.Border = []excelize.Border{{Type: "left", Color: "FFFFFF", Style: 1}}
	case totalRole:
		style.Font = bold(11, "000000")
		style.Border = []excelize.Border{{Type: "top", Color: navy, Style: 1}}
	case warningRole:
		style.Font = bold(11, "BB2A2A")
	case titleRole:
		style.Font = bold(15, navy)
	}
	// Otherwise a name from right to left would turn the sentence that it starts.
	const leftToRight = 1
	style.Alignment = &excelize.Alignment{Horizontal: "left", Vertical: "top", WrapText: !l.oneLine, Indent: 1, ReadingOrder: leftToRight}
	if l.right {
		style.Alignment.Horizontal = "right"
		style.Alignment.Indent = 0
	}
	if l.format != "" {
		style.CustomNumFmt = &l.format
	}
	id, err := w.book.NewStyle(&style)
	w.check(err)
	w.styles[l] = id
	return id
}
