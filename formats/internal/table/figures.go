package table

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
)

// figure is a cell's sum of money or its percentage, before any scale.
type figure struct {
	value float64
	// percent and money say that the cell or its format shows which it is. A percentage
	// is out of 100.
	percent, money bool
	// scale is the cell's own, as in 40k, or 0.
	scale float64
}

var (
	percentSign = regexp.MustCompile(`(?i)^%|(?:%|per ?cent|pct)$`)
	scaleSuffix = regexp.MustCompile(`(?i)^(.*\d) ?(k|m|mn|bn|million|万|萬)( ?\p{Sc}|元)?$`)
)

// figure is not given for an empty cell.
func (s *sheet) figure(row Row, f field) (fig figure, given bool) {
	cell := s.get(row, f)
	if s.isEmpty(row, f) && !strings.EqualFold(cell, "nan") {
		return fig, false
	}
	number := cell
	if !isDigits(cell) {
		number = text.Trim(percentSign.ReplaceAllString(cell, ""))
		fig.percent = number != cell
		if match := scaleSuffix.FindStringSubmatch(number); match != nil {
			number, fig.scale = match[1]+match[3], scales[strings.ToLower(match[2])]
		}
	}
	number, sign := text.SplitCurrency(number)
	s.currency = cmp.Or(s.currency, sign)
	if sign != "" && !strings.EqualFold(sign, s.currency) {
		s.file.Warn(source.MixedCurrencies, cell)
	}
	if number == "-" { // an accountant's zero
		return fig, true
	}
	value, err := s.number(row, f, number)
	if err != nil {
		s.fault(row, f, "%s %v", text.Quote(cell), err)
	}
	format := s.format(row, f)
	if strings.Contains(format.code, "%") { // 25% is stored as 0.25
		value = contract.Tidy(100 * value)
	}
	fig.value = value
	fig.percent = fig.percent || strings.Contains(format.code+format.label, "%")
	fig.money = sign != "" || fig.scale != 0 || currencySign.MatchString(format.label)
	return fig, true
}

func isDigits(cell string) bool { return strings.Trim(cell, "0123456789.,") == "" }

// scaled is a figure as money.
func (s *sheet) scaled(row Row, f field, fig figure) float64 {
	scale := cmp.Or(fig.scale, s.scale(row, f))
	if scale == 1 {
		return fig.value
	}
	amount := contract.Tidy(fig.value * scale)
	if fig.scale == 0 {
		s.file.Warn(source.ScaledAmounts, s.get(row, f)+" as "+strconv.FormatFloat(amount, 'f', -1, 64))
	}
	return amount
}

// ownPart is a row's own share of a running total. Rows must be asked for once, in order.
func (s *sheet) ownPart(row Row, f field, total float64) float64 {
	if !s.columns[f].cumulative {
		return total
	}
	part := contract.Tidy(total - s.running[f])
	if part < 0 {
		s.fault(row, f, "%s is below the figure above it, so it is no running total, though the heading says so", text.Quote(s.get(row, f)))
	}
	s.running[f] = total
	return max(0, part)
}

// signedMoney is 0, and not given, for an empty cell.
func (s *sheet) signedMoney(row Row, f field) (amount float64, given bool) {
	fig, given := s.figure(row, f)
	if !given {
		return 0, false
	}
	if fig.percent || s.columns[f].percent {
		s.fault(row, f, "%s stands for a percentage, where a sum of money is needed", text.Quote(s.get(row, f)))
	}
	return s.ownPart(row, f, s.scaled(row, f, fig)), true
}

// money is signedMoney that refuses a credit.
func (s *sheet) money(row Row, f field) (amount float64, given bool) {
	amount, given = s.signedMoney(row, f)
	if amount < 0 {
		s.fault(row, f, "%s is negative", text.Quote(s.get(row, f)))
	}
	return amount, given
}
