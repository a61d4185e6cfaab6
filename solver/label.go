package solver

import (
	"fmt"
	"slices"
	"strings"

	"github.com/paysched/paysched/internal/wording"
)

// label is a deliverable as a title names it.
type label struct {
	// place has the packages that tell where it is, from the outside in.
	place    []string
	name, id string
	// unique says that the name alone tells which it is.
	unique bool
}

func (l label) String() string {
	if len(l.place) == 0 {
		return l.name
	}
	return strings.Join(l.place, ", ") + ": " + l.name
}

func (l label) withID() string { return fmt.Sprintf("%s (%s)", l, l.id) }

// and joins two labels, and says what they share only once. It returns false where the pair
// would not read as one title.
func (l label) and(other label) (string, bool) {
	if l.name == other.name {
		if len(l.place) == 0 || len(other.place) == 0 || l.place[0] == other.place[0] || !slices.Equal(l.place[1:], other.place[1:]) {
			return "", false
		}
		l.place = slices.Clone(l.place)
		l.place[0] += " and " + other.place[0]
		return l.String(), true
	}
	// A reader takes the second name to be in the place of the first.
	placed := slices.Equal(l.place, other.place) || (len(l.place) == 0 && other.unique)
	if !placed || isList(l.name) || isList(other.name) {
		return "", false
	}
	return l.String() + " and " + other.name, true
}

func isList(name string) bool { return strings.ContainsAny(name, ",&") || hasWords(name, "and") }

// hasWords compares whole words, in any case.
func hasWords(text, words string) bool {
	return strings.Contains(" "+strings.ToLower(text)+" ", " "+strings.ToLower(words)+" ")
}

// shorten makes a user's text fit a title. It cuts between words where it can.
func shorten(text string, longest int) string {
	text = strings.Join(strings.Fields(text), " ")
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest])
		if space := strings.LastIndexByte(text, ' '); space > len(text)/2 {
			text = text[:space]
		}
		text = strings.TrimRight(text, " ,;:-(") + "…"
	}
	return wording.Isolate(text)
}
