package workbook

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/paysched/paysched/formats/internal/plantable"
	"github.com/paysched/paysched/internal/pause"
)

// Write gives each of a plan's tables a sheet that prints one page wide. Text is
// stored as text, so it is never run as a formula.
func Write(ctx context.Context, out io.Writer, plan *plantable.Plan) error {
	w := &writer{book: excelize.NewFile(), styles: map[look]int{}}
	defer w.book.Close()
	tables := plan.Tables()
	w.check(w.book.SetSheetName(w.book.GetSheetName(0), tables[0].Title))
	for _, table := range tables {
		page, err := newPage(table)
		if err != nil {
			return err
		}
		w.addSheet(ctx, &page)
		if w.err != nil {
			return fmt.Errorf("writing sheet %s: %w", table.Title, w.err)
		}
	}
	return w.book.Write(out)
}

type writer struct {
	book   *excelize.File
	styles map[look]int
	err    error
}

// check keeps the first error.
func (w *writer) check(errs ...error) {
	if w.err == nil {
		w.err = errors.Join(errs...)
	}
}

// sheet is written from the top down.
type sheet struct {
	*writer
	*page
	stream *excelize.StreamWriter
	// row is the last that was written.
	row int
}

func (w *writer) addSheet(ctx context.Context, page *page) {
	table := page.table
	_, err := w.book.NewSheet(table.Title)
	w.check(err, page.setUp(w.book))
	if table.Band {
		w.check(page.addBand(w.book))
	}
	stream, err := w.book.NewStreamWriter(table.Title)
	w.check(err)
	if w.err != nil {
		return
	}
	for i, width := range page.widths {
		w.check(stream.SetColWidth(i+1, i+1, width))
	}
	if table.Preface == nil { // a frozen preface would fill a small screen
		w.check(stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	}
	s := &sheet{writer: w, page: page, stream: stream}
	s.addPreface()
	s.addTable(ctx)
	s.addEnding()
	w.check(stream.Flush())
}

func (s *sheet) addPreface() {
	for i, text := range s.table.Preface {
		switch {
		case i == 0:
			s.addProse(titleRole, text, 1.5*linesOf(text, s.width/1.5))
		case text == s.table.Warning:
			s.addProse(warningRole, text, linesOf(text, s.width))
		default:
			s.addParagraph(text)
		}
	}
}

func (s *sheet) addTable(ctx context.Context) {
	s.row = s.headingRow() - 1
	var headings []any
	for _, column := range s.table.Columns {
		headings = append(headings, column.Heading)
	}
	s.addRow(headingRole, headings)
	for i := 0; i < s.table.Rows && s.err == nil; i++ {
		if heading, starts := s.table.Sections[i]; starts {
			s.addProse(sectionRole, heading, linesOf(heading, s.width))
		}
		role := bodyRole
		if s.table.Marked != nil && s.table.Marked(i) {
			role = markedRole
		}
		s.addRow(role, s.table.Row(i))
		s.check(pause.Wait(ctx))
	}
	if s.table.Total != nil {
		s.addRow(totalRole, s.table.Total)
	}
}

func (s *sheet) addEnding() {
	if s.table.Remarks != nil {
		s.row++
	}
	for _, text := range s.table.Remarks {
		s.addParagraph(text)
	}
	if !s.table.Signed {
		return
	}
	for _, party := range plantable.Signatories {
		s.row++
		line := party + "."
		for _, blank := range plantable.SignatureBlanks {
			line += "   " + blank + " " + strings.Repeat("_", int(s.width/6))
		}
		s.addProse(proseRole, line, 1)
	}
}

func (s *sheet) addRow(role role, row []any) {
	cells := make([]any, len(row))
	for i, cell := range row {
		cells[i] = s.cell(cell, look{role: role, right: s.texts[i].count == 0, oneLine: i >= s.printed})
	}
	s.row++
	s.check(s.stream.SetRow(fmt.Sprintf("A%d", s.row), cells, rowOf(s.lines(row))))
}

func (s *sheet) addParagraph(text string) { s.addProse(proseRole, text, linesOf(text, s.width)) }

// addProse runs a text across the printed columns.
func (s *sheet) addProse(role role, text string, lines float64) {
	s.row++
	first := fmt.Sprintf("A%d", s.row)
	s.check(
		s.stream.SetRow(first, []any{s.cell(text, look{role: role})}, rowOf(lines)),
		s.stream.MergeCell(first, fmt.Sprintf("%s%d", s.lastColumn(), s.row)),
	)
}
