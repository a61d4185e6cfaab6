package workbook

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/width"

	"github.com/paysched/paysched/formats/internal/plantable"
	"github.com/paysched/paysched/internal/wording"
)

const (
	// margin is the part of a column that holds no text.
	margin = 3
	// narrowestPage, in characters, leaves room for the prose above a narrow table.
	narrowestPage = 90
	// chartRows is the room for a chart, and signatureRows that for both parties to sign.
	chartRows, signatureRows = 20, 4
)

// page is how a table lies on paper.
type page struct {
	table  plantable.Table
	widths []float64
	texts  []textSizes
	// printed counts the columns on paper, and width is theirs together.
	printed int
	width   float64
}

// newPage refuses a table that a sheet cannot hold.
func newPage(table plantable.Table) (page, error) {
	p := page{table: table, texts: make([]textSizes, len(table.Columns))}
	if p.lastRow() > excelize.TotalRows {
		return p, p.tooLarge(fmt.Sprintf("needs %s rows, but a sheet holds %s", wording.Whole(p.lastRow()), wording.Whole(excelize.TotalRows)))
	}
	for _, column := range table.Columns {
		longest := 0
		for word := range strings.FieldsSeq(column.Heading) {
			longest = max(longest, len(word)+1)
		}
		p.widths = append(p.widths, float64(longest+margin))
	}
	for i := range table.Rows {
		row := table.Row(i)
		if column := slices.IndexFunc(row, overflows); column >= 0 {
			return p, p.tooLarge(fmt.Sprintf("has a text in row %d under “%s” that is longer than the %s characters that a cell holds",
				p.headingRow()+i+1, table.Columns[column].Heading, wording.Whole(plantable.LongestCell)))
		}
		p.measure(row)
	}
	p.measure(table.Total)
	for i, column := range table.Columns {
		p.widths[i] = max(p.widths[i], float64(p.texts[i].width(len(table.Columns))+margin))
		if !column.Unprinted {
			p.printed++
			p.width += p.widths[i]
		}
	}
	if table.Preface != nil && p.width < narrowestPage {
		for i := range p.printed {
			p.widths[i] *= narrowestPage / p.width
		}
		p.width = narrowestPage
	}
	return p, nil
}

func overflows(cell any) bool {
	text, _ := cell.(string)
	return len(text) > plantable.LongestCell && len(utf16.Encode([]rune(text))) > plantable.LongestCell
}

func (p *page) tooLarge(cause string) error {
	return plantable.Refusal("format", "the sheet "+p.table.Title+" "+cause+"; write .csv or .html instead")
}

// measure widens the columns for a row's figures, and notes the sizes of its texts.
func (p *page) measure(row []any) {
	for column, cell := range row {
		size := 0
		switch cell := cell.(type) {
		case nil:
		case string:
			p.texts[column].add(columnsOf(cell))
		case plantable.Money: // never cut, or it would show as ####
			size = len(wording.Amount(float64(cell)))
		case plantable.Share:
			size = len("100.00%")
		default:
			size = len(fmt.Sprint(cell))
		}
		p.widths[column] = max(p.widths[column], float64(size+margin))
	}
}

// textSizes are those of a column's texts, in characters.
type textSizes struct{ count, total, longest int }

func (s *textSizes) add(size int) {
	s.count++
	s.total += size
	s.longest = max(s.longest, size)
}

// width lets a few long texts wrap, so that they do not shrink the whole page.
func (s textSizes) width(columns int) int {
	const narrowest, widestName, widestProse, shortestProse = 28, 40, 56, 60
	if s.count == 0 || columns <= 4 {
		return min(s.longest, widestProse)
	}
	mean := s.total / s.count
	if mean >= shortestProse {
		return widestProse
	}
	return min(s.longest, widestName, max(narrowest, 3*mean/2))
}

// headingRow leaves an empty row under a preface, and room for a chart.
func (p *page) headingRow() int {
	switch {
	case p.table.Preface == nil:
		return 1
	case p.table.Band:
		return len(p.table.Preface) + 2 + chartRows
	}
	return len(p.table.Preface) + 2
}

func (p *page) lastRow() int {
	last := p.headingRow() + p.table.Rows + len(p.table.Sections)
	if p.table.Total != nil {
		last++
	}
	if p.table.Remarks != nil {
		last += 1 + len(p.table.Remarks)
	}
	if p.table.Signed {
		last += signatureRows
	}
	return last
}

// columnName takes an index from 0. No table has more than 26 columns.
func columnName(column int) string { return string(rune('A' + column)) }

func (p *page) lastColumn() string { return columnName(p.printed - 1) }

// lines is how many a row takes. Not every spreadsheet fits rows to their text.
func (p *page) lines(row []any) float64 {
	lines := 1.0
	for column, cell := range row[:p.printed] {
		if text, ok := cell.(string); ok {
			lines = max(lines, linesOf(text, p.widths[column]-margin))
		}
	}
	return lines
}

// linesOf wraps a text at spaces, and within a word that is longer than a line.
func linesOf(text string, width float64) (lines float64) {
	for paragraph := range strings.Lines(text) {
		used := -1.0
		for word := range strings.FieldsSeq(paragraph) {
			size := float64(columnsOf(word))
			if used >= 0 && used+1+size > width {
				lines++
				used = -1
			}
			for used += 1 + size; used > width; used -= width {
				lines++
			}
		}
		lines++
	}
	return lines
}

// columnsOf counts the characters of East Asian scripts twice.
func columnsOf(text string) (columns int) {
	for _, r := range text {
		columns++
		if r > '~' && width.LookupRune(r).Kind() == width.EastAsianWide {
			columns++
		}
	}
	return columns
}

func rowOf(lines float64) excelize.RowOpts {
	const lineHeight, padding = 15, 1
	return excelize.RowOpts{Height: min(lineHeight*lines+padding, excelize.MaxRowHeight)}
}

func (p *page) orientation() string {
	const widestUpright, longestSideways = 110, 60
	// A long list is for looking up, so it may be smaller to save paper.
	if p.width > 1.4*widestUpright || p.width > widestUpright && p.table.Rows <= longestSideways {
		return "landscape"
	}
	return "portrait"
}

// setUp must come before the sheet's rows are streamed.
func (p *page) setUp(book *excelize.File) error {
	const a4 = 9
	sheet, lastPrinted := p.table.Title, p.lastRow()
	header, top := "", 0.6
	if p.table.PrintedAs != "" {
		lastPrinted = p.headingRow()
		header = fmt.Sprintf("&LThe %s rows of this sheet are not printed; see %s.", wording.Whole(p.table.Rows), p.table.PrintedAs)
	} else if p.table.Caption != "" && p.table.Preface == nil {
		title, explanation, _ := strings.Cut(p.table.Caption, ". ")
		header, top = "&C&B"+title+"&B\n"+explanation, 0.9
	}
	name := func(name, cells string) error {
		return book.SetDefinedName(&excelize.DefinedName{Name: name, Scope: sheet, RefersTo: "'" + sheet + "'!" + cells})
	}
	return errors.Join(
		book.SetSheetProps(sheet, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		book.SetSheetView(sheet, 0, &excelize.ViewOptions{ShowGridLines: new(p.table.Preface == nil)}),
		book.SetPageLayout(sheet, &excelize.PageLayoutOptions{Size: new(a4), Orientation: new(p.orientation()), FitToWidth: new(1), FitToHeight: new(0)}),
		book.SetPageMargins(sheet, &excelize.PageLayoutMarginsOptions{
			Left: new(0.5), Right: new(0.5), Top: &top, Bottom: new(0.7), Header: new(0.3), Footer: new(0.3)}),
		book.SetHeaderFooter(sheet, &excelize.HeaderFooterOptions{OddHeader: header, OddFooter: "&L&A&R&P / &N"}),
		name("_xlnm.Print_Titles", fmt.Sprintf("$%d:$%[1]d", p.headingRow())),
		name("_xlnm.Print_Area", fmt.Sprintf("$A$1:$%s$%d", p.lastColumn(), lastPrinted)),
	)
}
