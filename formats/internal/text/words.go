// Package text decodes files, reads the numbers that people type, and words
// messages.
package text

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/paysched/paysched/internal/wording"
)

// Quote makes a user's text safe and short enough for a message.
func Quote(s string) string {
	const longest = 60
	runes := 0
	for i := range s {
		if runes++; runes > longest {
			return wording.Isolate(strconv.Quote(s[:i] + "…"))
		}
	}
	return wording.Isolate(strconv.Quote(s))
}

// List quotes names, and counts those that a message has no room for.
func List(names []string) string {
	const most = 30
	var quoted []string
	for _, name := range names[:min(most, len(names))] {
		quoted = append(quoted, Quote(name))
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(names)-most)
	}
	return strings.Join(quoted, ", ")
}

// Fold drops letter case and accents.
func Fold(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(s))
}

// Trim drops spaces of every kind, and invisible marks, from both ends.
func Trim(s string) string {
	return strings.TrimFunc(s, func(r rune) bool {
		return unicode.IsSpace(r) || r == 0 || r > unicode.MaxASCII && unicode.Is(unicode.Cf, r)
	})
}

// Nearest returns the name that takes the fewest edits to reach from a
// misspelt one. A name that contains it, or that it contains, counts as close.
func Nearest(misspelt string, names []string) string {
	const longest = 64
	misspelt = Fold(misspelt[:min(longest, len(misspelt))])
	nearest, least := "", 0
	for _, name := range names {
		folded := Fold(name)
		edits := editDistance(misspelt, folded)
		if len(misspelt) > 3 && (strings.Contains(folded, misspelt) || strings.Contains(misspelt, folded)) {
			edits = min(edits, 2)
		}
		if nearest == "" || edits < least {
			nearest, least = name, edits
		}
	}
	return nearest
}

func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
