package table

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
)

// sheet reads the cells of a grid whose layout is known.
type sheet struct {
	*layout
	file *source.File
	grid *Grid
	rows []Row
	// The decimal marks of times and of money are 0 if nothing shows them.
	mark, moneyMark byte
	currency        string
	sawHours        bool
	formats         map[string]numberFormat
	// week is the working days.
	week []time.Weekday
	// running holds the last figure of each column of running totals.
	running map[field]float64
}

// open finds the header. It returns nil if the file has faults.
func (k *Kind) open(file *source.File, grid *Grid) *sheet {
	mapping := file.Options.GetColumns()
	l := k.findLayout(grid, mapping)
	l.check(file, grid, mapping)
	if file.Failed() {
		return nil
	}
	l.scaleAll(scaleAbove(grid.Rows[:max(0, l.body-1)]))
	return newSheet(file, grid, l)
}

// scaleAll gives a scale to the columns of money that state none.
func (l *layout) scaleAll(scale float64) {
	for _, columns := range [][]column{l.claims, l.parts} {
		for i := range columns {
			columns[i].scale = cmp.Or(columns[i].scale, scale)
		}
	}
	for f, c := range l.columns {
		c.scale = cmp.Or(c.scale, scale)
		l.columns[f] = c
	}
}

func newSheet(file *source.File, grid *Grid, l *layout) *sheet {
	s := &sheet{
		layout: l, file: file, grid: grid, rows: grid.Rows[l.body:], week: schedule.MondayToFriday,
		formats: make(map[string]numberFormat), running: make(map[field]float64),
	}
	for i, part := range l.parts {
		l.columns[partField(i)] = part
	}
	s.settleMarks()
	return s
}

// settleMarks finds the decimal marks in the columns that have a field.
func (s *sheet) settleMarks() {
	if given := s.file.Options.GetDecimalSeparator(); given != "" {
		s.mark = given[0]
		s.moneyMark = s.mark
		return
	}
	s.moneyMark = s.evidentMark(isMoney)
	s.mark = cmp.Or(s.evidentMark(isDuration), s.moneyMark)
	// Durations are often text from another program, so they speak for the money
	// only where the delimiter agrees.
	if s.moneyMark == 0 && s.mark == map[rune]byte{';': ',', ',': '.'}[s.grid.Delimiter] {
		s.moneyMark = s.mark
	}
}

// get gives figures and ids in ASCII where they were typed in full width.
func (s *sheet) get(row Row, f field) string {
	cell := row.cell(s.at(f))
	if len(cell) > maxFigureBytes && (isMoney(f) || isDuration(f)) {
		return strings.ToValidUTF8(cell[:maxFigureBytes], "") + "…" // no figure, and quick to find out
	}
	if f == fieldName || f == fieldLabel || utf8.RuneCountInString(cell) == len(cell) {
		return cell
	}
	return width.Fold.String(cell)
}

func (s *sheet) fault(row Row, f field, format string, args ...any) {
	place := s.grid.place(row)
	if s.has(f) {
		if place += ", column " + letters(s.at(f)); s.titles[s.at(f)] != "" {
			place += " (" + text.Quote(s.titles[s.at(f)]) + ")"
		}
	}
	cause := fmt.Sprintf(format, args...)
	if name := cmp.Or(s.get(row, fieldName), s.get(row, fieldLabel), s.get(row, fieldID)); name != "" && !strings.Contains(cause, text.Quote(name)) {
		cause += " (" + s.kind.rowNoun + " " + text.Quote(name) + ")"
	}
	s.file.Fault(place, "%s", cause)
}

func (s *sheet) isStored(row Row, f field) bool {
	return s.grid.Styles != nil && s.grid.Styles.IsNumber(row.Number, s.at(f))
}

func isMoney(f field) bool {
	return strings.Contains(string(f), "cost") || f == fieldValue || f == fieldAmount || f == fieldShare || f == fieldRetention || f == fieldRecovery
}

func isDuration(f field) bool { return strings.Contains(string(f), "duration") }

var numeral = regexp.MustCompile(`\d[\d.,]*\d`)

// evidentMark returns the decimal mark that some numbers show and none contradicts.
func (s *sheet) evidentMark(among func(field) bool) (mark byte) {
	for f := range s.columns {
		if !among(f) {
			continue
		}
		for _, row := range s.rows {
			cell := s.get(row, f)
			if !strings.ContainsAny(cell, ".,") {
				continue
			}
			if shown := text.DecimalMark(numeral.FindString(cell)); shown != 0 && shown != mark && !s.isStored(row, f) {
				if mark != 0 {
					return 0
				}
				mark = shown
			}
		}
	}
	return mark
}

// number reads part of a cell. Only a number that is ambiguous in itself takes
// the table's decimal mark, unless the caller gave the mark.
func (s *sheet) number(row Row, f field, number string) (float64, error) {
	if strings.Contains(number, ".") && s.isStored(row, f) {
		return text.Number(number, '.')
	}
	if s.file.Options.GetDecimalSeparator() != "" {
		return text.Number(number, s.mark)
	}
	mark := s.mark
	if isMoney(f) {
		mark = s.moneyMark
	}
	n, err := text.Number(number, 0)
	switch {
	case !errors.Is(err, text.ErrAmbiguous):
		return n, err
	case mark != 0:
		return text.Number(number, mark)
	case s.grid.Delimiter == ',':
		// Where the decimal mark is a comma, spreadsheets part cells with semicolons.
		s.file.Warn(source.GuessedNumbers, number)
		return text.Number(number, '.')
	}
	return 0, err
}

// isEmpty also faults a formula that was saved without its result.
func (s *sheet) isEmpty(row Row, f field) bool {
	cell := s.get(row, f)
	if cell == "" && s.has(f) && s.grid.Styles != nil && s.grid.Styles.IsUnsaved(row.Number, s.at(f)) {
		s.fault(row, f, "the formula has no saved value; open the workbook in a spreadsheet program and save it")
	}
	return isNone(cell)
}

// checkWidth catches a list such as 2,3 that lacks its quotes and has pushed
// the cells after it along.
func (s *sheet) checkWidth(row Row) {
	width := max(len(s.titles), s.header.Width)
	if s.grid.Delimiter != 0 && len(row.Cells) > width {
		s.file.Fault(s.grid.place(row), "the row has %d cells under %d headings; put quotes around a cell that holds %q",
			len(row.Cells), width, s.grid.Delimiter)
	}
}
