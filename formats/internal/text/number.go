package text

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/currency"
)

// Why a number cannot be read.
var (
	ErrNotNumber = errors.New("is not a number")
	ErrAmbiguous = errors.New("may have a decimal mark or a thousands separator; say which with --decimal-separator")
)

var (
	plainNumber = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)
	// Groups of two are Indian.
	groupedWhole = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(_\d{2,3})*_\d{3}$`)
	oneGroup     = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	groupMarks   = strings.NewReplacer(" ", "_", "\u00a0", "_", "\u202f", "_", "\u2009", "_", "'", "_", "’", "_", "−", "-")

	currencyWords = strings.Fields("kr zł zl kč ft rs rp rm r q bs fr sfr lei tl s/ euro euros dollar dollars руб р грн лв 元 円 원")
)

// DecimalMark returns '.' or ',' if a number can be read only with that mark,
// and otherwise 0.
func DecimalMark(number string) byte {
	last := strings.LastIndexAny(number, ".,")
	switch {
	case last < 0 || oneGroup.MatchString(number):
		return 0
	case strings.IndexByte(number, number[last]) < last: // repeated, so it groups
		return otherMark(number[last])
	}
	return number[last]
}

func otherMark(mark byte) byte { return '.' + ',' - mark }

// Number reads digits with any thousands separators. The decimal mark is 0 if
// unknown, and then 1,234 gives ErrAmbiguous.
func Number(number string, mark byte) (float64, error) {
	if mark == 0 {
		if oneGroup.MatchString(number) {
			return 0, ErrAmbiguous
		}
		if mark = DecimalMark(number); mark == 0 {
			mark = '.'
		}
	}
	whole, fraction, _ := strings.Cut(groupMarks.Replace(number), string(mark))
	if whole = strings.ReplaceAll(whole, string(otherMark(mark)), "_"); groupedWhole.MatchString(whole) {
		whole = strings.ReplaceAll(whole, "_", "")
	}
	if fraction != "" {
		whole += "." + fraction
	}
	n, err := strconv.ParseFloat(whole, 64)
	if err != nil || math.IsInf(n, 0) || !plainNumber.MatchString(whole) {
		return 0, ErrNotNumber
	}
	return n, nil
}

// SplitCurrency parts an amount from the sign or code before or after it. An
// accountant's brackets become a minus.
func SplitCurrency(amount string) (number, sign string) {
	if sign := Trim(strings.ReplaceAll(amount, "-", "")); sign != amount && IsCurrency(sign) {
		return "-", sign
	}
	minus := ""
	if strings.HasPrefix(amount, "(") && strings.HasSuffix(amount, ")") {
		minus, amount = "-", amount[1:len(amount)-1]
	} else if rest, ok := strings.CutPrefix(amount, "-"); ok {
		minus, amount = "-", rest
	}
	isNumeric := func(r rune) bool { return r >= '0' && r <= '9' || r == '-' || r == '−' }
	first, last := strings.IndexFunc(amount, isNumeric), strings.LastIndexFunc(amount, func(r rune) bool { return r >= '0' && r <= '9' || r == '-' })
	if first < 0 || last < first {
		return minus + amount, ""
	}
	if before := Trim(amount[:first]); IsCurrency(before) {
		sign, amount = before, amount[first:]
	} else if after := Trim(amount[last+1:]); IsCurrency(after) {
		sign, amount = after, amount[:last+1]
	}
	return minus + strings.TrimSuffix(strings.TrimSuffix(Trim(amount), ",-"), ".-"), sign
}

// IsCurrency reports whether a word is a currency's sign, code or usual name.
func IsCurrency(word string) bool {
	if word == "" {
		return false
	}
	country := strings.TrimRightFunc(word, func(r rune) bool { return unicode.Is(unicode.Sc, r) })
	if country != word { // $, R$, US$, but not k€ or M$
		return len(country) <= 3 && country != "K" && country != "M" && strings.Trim(country, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == ""
	}
	if slices.Contains(currencyWords, strings.ToLower(strings.TrimSuffix(word, "."))) {
		return true
	}
	_, err := currency.ParseISO(word)
	return err == nil
}
