// Package idcell writes ids in the cells of a table so that they read back unchanged.
package idcell

import (
	"encoding/csv"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// Escape spells out, as in <U+202E>, each character that a reader could not see, that
// a spreadsheet could drop, or that would turn the text around it.
func Escape(id string) string {
	var cell strings.Builder
	for at, r := range id {
		atEdge := at == 0 || at+len(string(r)) == len(id)
		// Spreadsheets read _x0041_ as A.
		looksEscaped := strings.HasPrefix(id[at:], "<U+") || r == '_' && spreadsheetEscape.MatchString(id[at:])
		if looksEscaped || !unicode.IsGraphic(r) || atEdge && unicode.IsSpace(r) || at == 0 && r == '\'' {
			fmt.Fprintf(&cell, "<U+%04X>", r)
		} else {
			cell.WriteRune(r)
		}
	}
	return cell.String()
}

var (
	spreadsheetEscape = regexp.MustCompile(`^_x[0-9A-Fa-f]{4}_`)
	escape            = regexp.MustCompile(`<U\+[0-9A-F]{4,6}>`)
)

// Unescape undoes Escape.
func Unescape(cell string) string {
	return escape.ReplaceAllStringFunc(cell, func(escaped string) string {
		code, _ := strconv.ParseInt(escaped[len("<U+"):len(escaped)-1], 16, 32) // the pattern admits only hex digits
		return string(rune(code))
	})
}

// Join lists ids in one cell.
func Join(ids []string) string {
	items := make([]string, len(ids))
	for i, id := range ids {
		items[i] = Escape(id)
		// Quotes also spare the list the apostrophe that CSV puts before a formula.
		if strings.ContainsAny(items[i], `;,"`) || strings.IndexAny(items[i], "=+-@") == 0 {
			items[i] = `"` + strings.ReplaceAll(items[i], `"`, `""`) + `"`
		}
	}
	return strings.Join(items, "; ")
}

// Split undoes Join. It parts a cell at semicolons and line breaks, outside quotation
// marks.
func Split(cell string) []string {
	reader := csv.NewReader(strings.NewReader(cell))
	reader.Comma = ';'
	reader.TrimLeadingSpace = true
	reader.LazyQuotes = true
	reader.FieldsPerRecord = -1
	lines, _ := reader.ReadAll() // With lazy quotes, any text can be read.
	var ids []string
	for _, line := range lines {
		for _, item := range line {
			if strings.TrimFunc(item, isBlank) != "" {
				ids = append(ids, Unescape(item))
			}
		}
	}
	return ids
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == 0 || unicode.Is(unicode.Cf, r) }
