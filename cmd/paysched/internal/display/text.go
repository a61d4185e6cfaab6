// Package display words the command line's results and progress for people.
// Whatever it prints of users' text goes through Clean.
package display

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/width"

	"github.com/paysched/paysched/internal/wording"
)

// Clean makes text safe for one line of a terminal. Line breaks and tabs become
// spaces, and other control codes are spelled out. The marks of wording.Isolate stay,
// in pairs.
func Clean(text string) string {
	var safe strings.Builder
	open := 0
	for _, r := range text {
		switch {
		case r == beginIsolate:
			open++
			safe.WriteRune(r)
		case r == endIsolate && open > 0:
			open--
			safe.WriteRune(r)
		case r == '\t' || r == '\n' || r == '\r' || r == '\u2028' || r == '\u2029':
			safe.WriteByte(' ')
		case isControl(r):
			safe.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		default:
			safe.WriteRune(r)
		}
	}
	return safe.String() + strings.Repeat(string(endIsolate), open)
}

const beginIsolate, endIsolate = '\u2068', '\u2069'

// Unmarked takes out the isolating marks that come along when text is copied off the screen.
func Unmarked(text string) string {
	return strings.NewReplacer(string(beginIsolate), "", string(endIsolate), "").Replace(text)
}

// reisolated carries isolation over the breaks between lines, each of which would end it.
func reisolated(lines []string) []string {
	open := 0
	for i, line := range lines {
		line = strings.Repeat(string(beginIsolate), open) + line
		open = max(0, strings.Count(line, string(beginIsolate))-strings.Count(line, string(endIsolate)))
		lines[i] = line + strings.Repeat(string(endIsolate), open)
	}
	return lines
}

// isControl includes the codes that reverse the rest of a line.
func isControl(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }

func optionalMoney(amount *float64) string {
	if amount == nil {
		return ""
	}
	return wording.Amount(*amount)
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
			return Clean(text[:i]) + "…"
		}
	}
	return text
}

// wrap breaks text into lines at spaces and, in a word too long for one, after
// commas or anywhere.
func wrap(text string, width int) (lines []string) {
	const longest = 20_000 // a file may hold a name of any length
	for text = shorten(text, longest); columnsOf(text) > width; {
		fits, room := 0, width
		for i, r := range text {
			if fits = i; room < runeColumns(r) && i > 0 {
				break
			}
			room, fits = room-runeColumns(r), len(text)
		}
		end := strings.LastIndexByte(text[:min(fits+1, len(text))], ' ')
		if rest, _, _ := strings.Cut(text[end+1:], " "); strings.TrimSpace(text[:max(end, 0)]) == "" || columnsOf(rest) > width {
			end = cmp.Or(strings.LastIndexByte(text[:fits], ',')+1, fits)
		}
		lines, text = append(lines, strings.TrimRight(text[:end], " ")), strings.TrimLeft(text[end:], " ")
	}
	return reisolated(append(lines, text))
}

// paragraph cleans and wraps text, and indents all lines but the first.
func paragraph(text, indent string, width int) string {
	if text = strings.TrimRight(Clean(text), " "); text == "" {
		return ""
	} else if columnsOf(text) <= width {
		return text + "\n"
	}
	return strings.Join(wrap(text, max(width-len(indent), narrowest)), "\n"+indent) + "\n"
}
