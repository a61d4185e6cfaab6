// Package display words the command line's results and progress for people.
// Whatever it prints of users' text goes through Clean.
package display

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/width"
)

// Clean makes text safe for one line of a terminal. Line breaks and tabs become
// spaces, and other control codes are spelled out.
func Clean(text string) string {
	var safe strings.Builder
	for _, r := range text {
		switch {
		case r == '\t' || r == '\n' || r == '\r' || r == '\u2028' || r == '\u2029':
			safe.WriteByte(' ')
		case isControl(r):
			safe.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		default:
			safe.WriteRune(r)
		}
	}
	return safe.String()
}

// isControl includes the codes that reverse the rest of a line.
func isControl(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }

// Money gives two decimals and separates thousands.
func Money(amount float64) string {
	text := strconv.FormatFloat(amount, 'f', 2, 64)
	if text == "-0.00" {
		return "0.00"
	}
	whole, cents, finite := strings.Cut(text, ".")
	if !finite {
		return text
	}
	return separate(whole) + "." + cents
}

func optionalMoney(amount *float64) string {
	if amount == nil {
		return ""
	}
	return Money(*amount)
}

func number[N int | int32](n N) string { return separate(strconv.Itoa(int(n))) }

func separate(digits string) string {
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// count gives "1 period" or "2 periods".
func count[N int | int32](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return number(n) + " " + noun
}

func elapsed(d time.Duration) string {
	switch {
	case d < time.Second:
		return fmt.Sprintf("%dms", d.Milliseconds())
	case d < time.Minute:
		return fmt.Sprintf("%.1fs", d.Seconds())
	}
	return d.Round(time.Second).String()
}

// enumWord turns RUN_STATE_QUEUED into "queued".
func enumWord(value fmt.Stringer) string {
	name := value.String()
	return strings.ToLower(name[strings.LastIndexByte(name, '_')+1:])
}

// columnsOf is how many columns of a terminal the text takes.
func columnsOf(text string) (columns int) {
	for _, r := range text {
		columns += runeColumns(r)
	}
	return columns
}

func runeColumns(r rune) int {
	if unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

// shorten cleans text and cuts it to a number of columns.
func shorten(text string, columns int) string {
	if text = Clean(text); columnsOf(text) <= columns {
		return text
	}
	for i, r := range text {
		if columns -= runeColumns(r); columns < 1 {
			return text[:i] + "…"
		}
	}
	return text
}
