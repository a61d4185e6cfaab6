package contract

import (
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	catalogue "github.com/paysched/paysched/internal/terms"
	"github.com/paysched/paysched/internal/wording"
)

// keepTypedTerms records the words of each given term, where its value alone would be put
// differently. The terms must have been read without a fault.
func (d deal) keepTypedTerms() {
	for _, term := range catalogue.All {
		datesMoved := term.Kind == catalogue.Date && d.given.StartDate != ""
		if term.Sets.Field != "" && (term.IsGiven(d.given) || datesMoved) {
			d.setTyped(term.Sets, d.typedWords(term))
		}
	}
}

// setTyped takes empty words for none.
func (d deal) setTyped(stored catalogue.Stored, words string) {
	d.instance.TypedTerms = slices.DeleteFunc(d.instance.TypedTerms, func(t *pb.TypedTerm) bool { return t.GetField() == stored.Field })
	if words != "" {
		typed := &pb.TypedTerm{Field: stored.Field, Text: words, Value: stored.Value(d.instance.Terms)}
		d.instance.TypedTerms = append(d.instance.TypedTerms, typed)
	}
}

func (d deal) typedWords(term catalogue.Term) string {
	if term.Field == "retention" {
		return exactPercent(d.given.GetRetention())
	}
	given := text.Trim(term.Text(d.given))
	if !isSet(given) {
		return ""
	}
	switch {
	case term.Kind == catalogue.Length:
		return d.span(term.Field, given).words()
	case term.Kind == catalogue.Date:
		if day, err := parseDate(given); err == nil {
			return day.Format(shownDate)
		}
	case term.Kind == catalogue.Sum:
		return shareWords(given)
	case term.Kind == catalogue.DailySum:
		return d.dailyWords(given)
	case term.Field == "valuations" && !strings.EqualFold(given, monthly):
		if every := d.span(term.Field, given); every.unit != period && every.unit != month {
			return "Every " + strings.TrimPrefix(every.words(), "1 ")
		}
	}
	return ""
}

func exactPercent(share float64) string { return wording.Trimmed(100*share, 6) + "%" }

// shareWords is empty for a sum of money.
func shareWords(given string) string {
	if !strings.HasSuffix(text.Trim(given), "%") {
		return ""
	}
	share, _ := parseSum(given, 1)
	return exactPercent(share) + wording.OfThePrice
}

func (d deal) dailyWords(given string) string {
	amount, each := splitDaily(given)
	words := shareWords(amount)
	if words == "" && each == workingDay {
		return ""
	}
	if words == "" {
		sum, _ := parseSum(amount, 0)
		words = wording.For(d.instance).ExactMoney(sum)
	}
	if each == calendarDay {
		return words + " a calendar day"
	}
	return words + " a " + unitNames[each]
}

// rescaleTypedShares has the sums that an earlier import was given as shares follow a new price.
func (d deal) rescaleTypedShares(factor float64) {
	for _, typed := range d.instance.TypedTerms {
		term, known := catalogue.Setting(typed.GetField())
		isSum := known && (term.Kind == catalogue.Sum || term.Kind == catalogue.DailySum) && term.Field != "advance"
		if isSum && strings.Contains(typed.GetText(), wording.OfThePrice) && term.Sets.IsSet(d.instance.Terms) && term.Sets.Value(d.instance.Terms) == typed.GetValue() {
			typed.Value = Tidy(typed.Value * factor)
			term.Sets.Set(d.instance.Terms, typed.Value)
		}
	}
}
