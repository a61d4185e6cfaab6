package wording

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/workdays"
)

// Project words sums and times in one instance's currency and calendar. It is not
// safe for concurrent use.
type Project struct {
	instance *pb.Instance
	dates    *workdays.Calendar
	price    float64
}

// For takes any instance, even nil. One whose calendar is wrong gets no dates.
func For(instance *pb.Instance) Project {
	p := Project{instance: instance}
	p.dates, _ = workdays.New(instance.GetCalendar())
	for _, activity := range instance.GetActivities() {
		p.price += activity.GetEarnedValue()
	}
	return p
}

// Dates is nil for a project without a start date.
func (p Project) Dates() *workdays.Calendar { return p.dates }

// Money is a sum in a headline or sentence, where cents on a large one are noise.
func (p Project) Money(x float64) string {
	if math.Abs(x) >= 100_000 {
		return p.inCurrency(Number(x, 0))
	}
	return p.ExactMoney(x)
}

// ExactMoney is a sum to the cent, with its currency.
func (p Project) ExactMoney(x float64) string { return p.inCurrency(Amount(x)) }

func (p Project) inCurrency(digits string) string {
	currency := Isolate(p.instance.GetCurrency())
	if last, _ := utf8.DecodeLastRuneInString(p.instance.GetCurrency()); unicode.IsLetter(last) {
		currency += " "
	}
	if size, negative := strings.CutPrefix(digits, "-"); negative {
		return "-" + currency + size
	}
	return currency + digits
}

// Sum is money with its share of the price: "€15,000.00 (1% of the price)". It may
// stand in a contract, so it drops no cents.
func (p Project) Sum(x float64) string { return p.unrounded(x) + p.shareOfPrice(x) }

func (p Project) unrounded(x float64) string {
	if strings.HasSuffix(Amount(x), ".00") {
		return p.Money(x)
	}
	return p.ExactMoney(x)
}

func (p Project) shareOfPrice(x float64) string {
	if p.price <= 0 || x == 0 {
		return ""
	}
	return " (" + Percent(x/p.price) + " of the price)"
}

// Unit is the short name of a period, for a heading: "day", "hour" or "period".
func (p Project) Unit() string { return strings.TrimPrefix(p.Period(), "working ") }

// Period is "working day", "working hour" or, without a calendar, "period".
func (p Project) Period() string {
	switch calendar := p.instance.GetCalendar(); {
	case calendar == nil:
		return "period"
	case calendar.GetPeriod() == pb.PeriodUnit_PERIOD_UNIT_HOUR:
		return "working hour"
	}
	return "working day"
}

// Periods gives "20 working days".
func (p Project) Periods(n int32) string { return Count(n, p.Period()) }

// Length is a length of time, also by the calendar: "20 working days (4 weeks)".
func (p Project) Length(n int32) string {
	calendar := p.instance.GetCalendar()
	perDay := workdays.PeriodsPerDay(calendar)
	weeks := float64(n) / (perDay * workdays.DaysPerWeek(calendar))
	if calendar == nil || weeks < 1 {
		return p.Periods(n)
	}
	perMonth := workdays.PeriodsPerYear(calendar) / 12
	months := float64(n) / perMonth
	wholeMonths := math.Abs(months-math.Round(months))*perMonth <= 0.6*perDay
	var usual string
	switch {
	case wholeMonths:
		usual = Count(int(math.Round(months)), "month")
	case weeks == math.Round(weeks) && weeks <= 26:
		usual = Count(int(weeks), "week")
	case months < 3:
		usual = "about " + Count(int(math.Round(7*weeks)), "day")
	default:
		usual = "about " + Trimmed(months, 1) + " months"
	}
	return p.Periods(n) + " (" + usual + ")"
}

// Moment is the time of an event: "5 Mar 2027" or, without dates, "period 5".
func (p Project) Moment(t int32) string {
	return cmp.Or(Day(p.dates.FinishDate(t)), p.Unit()+" "+Whole(t))
}

// Time is a time counted from the start, with its date if there is one:
// "5 Mar 2027 (5 working days)".
func (p Project) Time(t int32) string {
	if date := p.dates.FinishDate(t); date != "" {
		return Day(date) + " (" + p.Periods(t) + ")"
	}
	return p.Periods(t)
}

// Activity names an activity in a sentence: “Walls” (W), or "activity W".
func Activity(activity *pb.Activity) string {
	if name := activity.GetName(); name != "" && name != activity.GetId() {
		return fmt.Sprintf("“%s” (%s)", Brief(name), Brief(activity.GetId()))
	}
	return "activity " + Brief(activity.GetId())
}

// Capital starts a text with a capital letter.
func Capital(text string) string {
	if first, size := utf8.DecodeRuneInString(text); unicode.IsLower(first) {
		return string(unicode.ToUpper(first)) + text[size:]
	}
	return text
}
