package table

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// Two fields with one spelling would be told apart by the order of a map.
func TestNoSpellingServesTwoFields(t *testing.T) {
	for _, vocabulary := range []map[field]string{headings, draftHeadings} {
		owners := make(map[string]field)
		for f, spellings := range vocabulary {
			for spelling := range strings.SplitSeq(spellings, ", ") {
				for _, k := range keysOf(spelling) {
					if owner, taken := owners[k]; taken {
						assert.Equal(t, owner, f, spelling)
					}
					owners[k] = f
				}
			}
		}
	}
}
