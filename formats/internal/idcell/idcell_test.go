package idcell_test

import (
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"

	"github.com/paysched/paysched/formats/internal/idcell"
)

func FuzzIDsReadBack(f *testing.F) {
	for _, id := range []string{"A10", "\u202e2020", "a\x01\x00", " a ", `a;"b"`, "=1", "'=q", "<U+0041>", "_x0041_", "a\r\nb", "\u200f", "مرحبا"} {
		f.Add(id, "x, y")
	}
	f.Fuzz(func(t *testing.T, first, second string) {
		if first == "" || second == "" || !utf8.ValidString(first) || !utf8.ValidString(second) {
			return
		}
		cell := idcell.Join([]string{first, second})
		assert.Equal(t, []string{first, second}, idcell.Split(cell))
		assert.Equal(t, first, idcell.Unescape(strings.TrimSpace(idcell.Escape(first))))
		assert.False(t, strings.ContainsFunc(cell, func(r rune) bool { return !unicode.IsGraphic(r) }))
	})
}
