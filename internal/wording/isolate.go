package wording

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/bidi"
)

// What stands between these two marks takes its own direction, and lends none to the
// text around it (Unicode Standard Annex 9).
const (
	beginIsolate = '\u2068'
	endIsolate   = '\u2069'
)

// Isolate makes a user's text safe to stand in a sentence. Right-to-left text is set
// between isolating marks. Marks that would reach beyond the text are dropped, and
// control characters become spaces. Any other text comes back as it is.
func Isolate(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) {
		return text
	}
	var safe strings.Builder
	open, rightToLeft := 0, false
	for _, r := range text {
		properties, _ := bidi.LookupRune(r)
		switch properties.Class() {
		case bidi.LRE, bidi.RLE, bidi.LRO, bidi.RLO, bidi.PDF:
			continue
		case bidi.LRI, bidi.RLI, bidi.FSI:
			open++
			r = beginIsolate
		case bidi.PDI:
			if open == 0 {
				continue
			}
			open--
		case bidi.R, bidi.AL, bidi.AN:
			rightToLeft = rightToLeft || open == 0
		}
		// The end of a paragraph would end the isolation too.
		if unicode.IsControl(r) || properties.Class() == bidi.B {
			r = ' '
		}
		safe.WriteRune(r)
	}
	closed := safe.String() + strings.Repeat(string(endIsolate), open)
	if rightToLeft {
		return string(beginIsolate) + closed + string(endIsolate)
	}
	return closed
}
