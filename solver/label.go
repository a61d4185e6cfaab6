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

// and says what two labels share only once, and the other's place only if it is needed.
func (l label) and(other label) string {
	if slices.Equal(l.place, other.place) {
		return l.String() + joint(l.name, other.name) + other.name
	}
	if l.name == other.name && len(l.place) > 0 && len(other.place) > 0 && slices.Equal(l.place[1:], other.place[1:]) {
		l.place = slices.Clone(l.place)
		l.place[0] += " and " + other.place[0]
		return l.String()
	}
	if other.unique {
		other.place = nil
	} else if len(l.place) > 0 && len(other.place) > 1 && l.place[0] == other.place[0] {
		other.place = other.place[1:]
	}
	if len(l.place) > 0 || len(other.place) > 0 {
		return l.String() + "; " + other.String()
	}
	return l.name + joint(l.name, other.name) + other.name
}

// joint is "and", unless that would run two lists together.
func joint(names ...string) string {
	for _, name := range names {
		if strings.ContainsAny(name, ",&") || hasWords(name, "and") {
			return "; "
		}
	}
	return " and "
}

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
