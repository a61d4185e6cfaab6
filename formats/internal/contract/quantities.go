package contract

import (
	"errors"
	"math"
	"regexp"
	"strings"

	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	catalogue "github.com/paysched/paysched/internal/terms"
	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/internal/workdays"
)

const (
	daysPerYear = 365.25
	// maxPeriods is the longest deadline, and so the longest length of time.
	maxPeriods = catalogue.MaxDeadline
)

// isNone reports the word that removes a term.
func isNone(given string) bool { return strings.EqualFold(text.Trim(given), "none") }

// isSet reports a term that is given a value.
func isSet(given string) bool { return text.Trim(given) != "" && !isNone(given) }

// number takes a point for the decimal mark wherever the digits allow it.
func number(digits string) (float64, error) {
	n, err := text.Number(text.Trim(digits), 0)
	if errors.Is(err, text.ErrAmbiguous) {
		return text.Number(text.Trim(digits), '.')
	}
	return n, err
}

// parseSum reads money, or a share of the price.
func parseSum(given string, price float64) (float64, error) {
	digits, isShare := strings.CutSuffix(text.Trim(given), "%")
	if !isShare {
		digits, _ = text.SplitCurrency(digits)
	}
	sum, err := number(digits)
	if isShare {
		sum = sum / 100 * price
	}
	switch {
	case err != nil || math.IsInf(sum, 0):
		return 0, errors.New("is not a sum such as 250000, or a share of the price such as 10%")
	case sum < 0:
		return 0, errors.New("is negative")
	}
	return Tidy(sum), nil
}

// sum is nil for "none".
func (d deal) sum(term, given string) *float64 {
	if isNone(given) {
		return nil
	}
	sum, err := parseSum(given, d.price())
	if err != nil {
		d.fault(term, "%s %v", text.Quote(given), err)
	}
	const notPocketMoney = 1000
	if sum > 0 && sum < 1 && d.price() > notPocketMoney && !strings.Contains(given, "%") {
		d.file.Note("doubtful_"+term, 1, "%s of %g is read as money; write %g%% for that share of the price", labelOf(term), sum, Tidy(100*sum))
	}
	return &sum
}

// splitDaily parts a sum from the unit after its slash. That is a working day if there is
// none, and period if it is not known.
func splitDaily(given string) (amount string, each unit) {
	amount, per, hasUnit := strings.Cut(given, "/")
	if !hasUnit {
		return amount, workingDay
	}
	return amount, units[strings.ToLower(text.Trim(per))]
}

func (d deal) sumPerPeriod(term, given string) float64 {
	amount, each := splitDaily(given)
	if each == period {
		d.fault(term, "%s has no known unit after its slash; use /wd (working day), /d (calendar day), /w or /mo", text.Quote(given))
	}
	if sum := d.sum(term, amount); sum != nil {
		return Tidy(*sum / each.periods(d.instance.Calendar))
	}
	return 0
}

type unit int

const (
	period unit = iota
	workingDay
	calendarDay
	week
	month
	year
)

var units = map[string]unit{
	"wd": workingDay, "working day": workingDay, "working days": workingDay,
	"d": calendarDay, "calendar day": calendarDay, "calendar days": calendarDay, "day": calendarDay, "days": calendarDay,
	"w": week, "wk": week, "week": week, "weeks": week,
	"mo": month, "month": month, "months": month,
	"y": year, "yr": year, "year": year, "years": year,
}

var unitNames = map[unit]string{workingDay: "working day", calendarDay: "day", week: "week", month: "month", year: "year"}

// calendarDays is 0 for a unit of working time.
func (u unit) calendarDays() float64 {
	return map[unit]float64{calendarDay: 1, week: 7, month: daysPerYear / 12, year: daysPerYear}[u]
}

// periods converts at the week's average, without holidays: a length has no
// place in the calendar.
func (u unit) periods(calendar *pb.Calendar) float64 {
	switch u {
	case period:
		return 1
	case workingDay:
		return workdays.PeriodsPerDay(calendar)
	}
	return u.calendarDays() * workdays.PeriodsPerYear(calendar) / daysPerYear
}

// span is a length of time as it was written.
type span struct {
	count float64
	unit  unit
}

func (s span) periods(calendar *pb.Calendar) float64 { return s.count * s.unit.periods(calendar) }

// words gives "30 days". It is empty for a number of periods.
func (s span) words() string {
	if s.unit == period {
		return ""
	}
	words := wording.Trimmed(s.count, 6) + " " + unitNames[s.unit]
	if s.count != 1 {
		words += "s"
	}
	return words
}

var spanForm = regexp.MustCompile(`^(\d+(?:[.,]\d+)?)\s*([a-z ]*)$`)

// span is 0 for "none", and after a fault.
func (d deal) span(term, given string) span {
	if isNone(given) {
		return span{}
	}
	if parts := spanForm.FindStringSubmatch(strings.ToLower(text.Trim(given))); parts != nil {
		count, err := number(parts[1])
		u, known := units[parts[2]]
		if err == nil && (known || parts[2] == "" && count == math.Trunc(count)) {
			s := span{count, u}
			if s.periods(d.instance.Calendar) <= maxPeriods {
				return s
			}
			d.fault(term, "%s is longer than the limit of %d periods", text.Quote(given), maxPeriods)
			return span{}
		}
	}
	d.fault(term, "%s is not a length of time such as 28d, 4w, 3mo, 1y, 20wd (working days) or a whole number of periods", text.Quote(given))
	return span{}
}

// periods reads a length of time, to the nearest period.
func (d deal) periods(term, given string) int32 {
	return int32(math.Round(d.span(term, given).periods(d.instance.Calendar)))
}
