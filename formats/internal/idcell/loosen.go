package idcell

import (
	"regexp"
	"strings"
)

var paddedNumber = regexp.MustCompile(`^0*(\d+)(?:[.,]0+|(\.\d*[1-9])0*)?$`)

// Loosen undoes what typing and spreadsheets do to an id: a1 for A1, 7.0 for 007,
// 1.1 for 1.10.
func Loosen(id string) string {
	if match := paddedNumber.FindStringSubmatch(id); match != nil {
		return match[1] + match[2]
	}
	return strings.ToLower(id)
}
