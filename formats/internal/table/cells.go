package table

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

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
	// mark is the decimal mark of the table's numbers, or 0 if nothing shows it.
	mark     byte
	currency string
	sawHours bool
}

func newSheet(file *source.File, grid *Grid, l *layout) *sheet {
	s := &sheet{layout: l, file: file, grid: grid, rows: grid.Rows[l.body:]}
	if given := file.Options.GetDecimalSeparator(); given != "" {
		s.mark = given[0]
	} else {
		s.mark = s.evidentMark()
	}
	return s
}

func (s *sheet) get(row Row, f field) string { return row.cell(s.at(f)) }

func (s *sheet) fault(row Row, f field, format string, args ...any) {
	place := s.grid.place(row)
	if s.has(f) {
		place += fmt.Sprintf(", column %s (%s)", letters(s.at(f)), text.Quote(s.titles[s.at(f)]))
	}
	s.file.Fault(place, format, args...)
}

func (s *sheet) isStored(row Row, f field) bool {
	return s.grid.Styles != nil && s.grid.Styles.IsNumber(row.Number, s.at(f))
}

var numeral = regexp.MustCompile(`\d[\d.,]*\d`)

// evidentMark returns the decimal mark that some numbers show and none contradicts.
func (s *sheet) evidentMark() (mark byte) {
	for f := range s.columns {
		if !strings.Contains(string(f), "cost") && !strings.Contains(string(f), "duration") && f != fieldValue {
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
	n, err := text.Number(number, 0)
	switch {
	case !errors.Is(err, text.ErrAmbiguous):
		return n, err
	case s.mark != 0:
		return text.Number(number, s.mark)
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
	if cell == "" && s.has(f) && s.grid.Styles != nil && s.grid.Styles.IsFormula(row.Number, s.at(f)) {
		s.fault(row, f, "the formula has no saved value; open the workbook in a spreadsheet program and save it")
	}
	return isNone(cell)
}

// money is 0, and not given, for an empty cell.
func (s *sheet) money(row Row, f field) (amount float64, given bool) {
	if s.isEmpty(row, f) {
		return 0, false
	}
	cell := s.get(row, f)
	number, sign := text.SplitCurrency(cell)
	if s.currency = cmp.Or(s.currency, sign); sign != "" && !strings.EqualFold(sign, s.currency) {
		s.file.Warn(source.MixedCurrencies, cell)
	}
	if number == "-" { // an accountant's zero
		return 0, true
	}
	amount, err := s.number(row, f, number)
	if err != nil {
		s.fault(row, f, "%s %v", text.Quote(cell), err)
	} else if amount < 0 {
		s.fault(row, f, "%s is negative", text.Quote(cell))
	}
	return amount, true
}

func (s *sheet) duration(row Row, f field) (span schedule.Span, given bool) {
	if s.isEmpty(row, f) {
		return span, false
	}
	cell := s.get(row, f)
	span, err := s.span(row, f, cell)
	if err == nil && span.Percent != 0 {
		err = errNotTime
	}
	if strings.HasPrefix(cell, "-") {
		err = errors.New("is negative")
	}
	if err != nil {
		s.fault(row, f, "%s %v", text.Quote(cell), err)
	}
	return span, true
}

var (
	errNotTime = errors.New(`is not a length of time such as 5, 5d, 2 weeks or "3d 4h"`)
	timePart   = regexp.MustCompile(`^([.,]?\d(?:[\d.,'’\pZ]*\d)?(?:e[-+]?\d+)?)[\s\pZ]*(e?%|\pL*)[.,\s\pZ]*`)
	timeWords  = strings.NewReplacer("working ", "", "work ", "", "business ", "", "calendar ", "e", "elapsed ", "e", "(s)", "")
)

// span reads amounts with units. A bare number has the unit in its column's
// heading, or else that of the durations.
func (s *sheet) span(row Row, f field, cell string) (span schedule.Span, err error) {
	// Planning tools mark estimates with ? and computed durations with *.
	rest := timeWords.Replace(text.Fold(strings.TrimRight(cell, "?* ")))
	for parts := 0; parts == 0 || rest != ""; parts++ {
		match := timePart.FindStringSubmatch(rest)
		if match == nil || parts > 4 {
			return span, errNotTime
		}
		rest = rest[len(match[0]):]
		u, known := units[match[2]]
		switch {
		case known, strings.HasSuffix(match[2], "%"):
		case match[2] == "" && parts == 0 && rest == "":
			u = cmp.Or(s.columns[f].unit, s.columns[fieldDuration].unit, unitDay)
		case match[2] == "m" && parts > 0:
			u = unitMinute
		case match[2] == "m":
			return span, errors.New(`may be minutes or months; write "min" or "mo"`)
		default:
			return span, errNotTime
		}
		amount, err := s.number(row, f, match[1])
		if err != nil {
			return span, err
		}
		if u == (unit{}) {
			span.Percent += amount
		}
		span.Hours, span.Days, span.ElapsedDays = span.Hours+amount*u.hours, span.Days+amount*u.days, span.ElapsedDays+amount*u.elapsed
		s.sawHours = s.sawHours || u.hours != 0
	}
	return span, nil
}
