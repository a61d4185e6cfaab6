package table

import (
	"cmp"
	"errors"
	"regexp"
	"strings"

	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/text"
)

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
		if match == nil || parts > 4 || len(cell) > maxFigureBytes {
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
