package wording_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/paysched/paysched/internal/wording"
)

func TestIsolatedTextCannotTurnItsNeighbours(t *testing.T) {
	for text, want := range map[string]string{
		"Walls":                   "Walls",
		"Façade 屋根":               "Façade 屋根",
		"سقف":                     "\u2068سقف\u2069",
		"Roof\u202e":              "Roof",
		"\u2069\u2067Roof":        "\u2068Roof\u2069",
		"גג\nקיר":                 "\u2068גג קיר\u2069",
		"Roof\u200f":              "\u2068Roof\u200f\u2069",
		"Stage 1: \u2068גג\u2069": "Stage 1: \u2068גג\u2069",
	} {
		assert.Equal(t, want, wording.Isolate(text))
		assert.Equal(t, want, wording.Isolate(want), "isolating twice changes nothing")
	}
}
