package workbook

import (
	"cmp"
	"context"
	"encoding/xml"
	"regexp"
	"strconv"
	"strings"
)

// contents is what a workbook's sheets share: their list, their texts and their styles.
type contents struct {
	*archive
	sheets []sheetEntry
	texts  []string
	styles []cellStyle
	// from1904 says which of Excel's two date systems the workbook has.
	from1904 bool
}

type sheetEntry struct {
	name, part string
	hidden     bool
}

// cellStyle is as much of a style as changes how a cell is read.
type cellStyle struct {
	format string
	indent int
}

const (
	// mostSheets is how many sheets are looked at.
	mostSheets = 200
	// mostStyles is just above Excel's own limit.
	mostStyles = 1 << 16
)

func openContents(ctx context.Context, content []byte) (*contents, error) {
	a, err := openArchive(ctx, content)
	if err != nil {
		return nil, err
	}
	roots, err := a.relationships("")
	if err != nil {
		return nil, err
	}
	main := cmp.Or(partOfKind(roots, "officeDocument"), "xl/workbook.xml")
	if a.parts[main] == nil || !strings.HasSuffix(main, "workbook.xml") {
		return nil, errNotWorkbook
	}
	related, err := a.relationships(main)
	if err != nil {
		return nil, err
	}
	c := &contents{archive: a}
	if err := c.readSheetList(main, related); err != nil {
		return nil, err
	}
	if err := c.readTexts(cmp.Or(partOfKind(related, "sharedStrings"), "xl/sharedstrings.xml")); err != nil {
		return nil, err
	}
	return c, c.readStyles(cmp.Or(partOfKind(related, "styles"), "xl/styles.xml"))
}

func (c *contents) readSheetList(part string, related []relationship) error {
	parts := make(map[string]string)
	for _, r := range related {
		parts[r.id] = r.part
	}
	addSheet := func(sheet xml.StartElement) error {
		if len(c.sheets) < maxParts {
			hidden := cmp.Or(attribute(sheet, "state"), "visible") != "visible"
			c.sheets = append(c.sheets, sheetEntry{name: attribute(sheet, "name"), part: parts[attribute(sheet, "id")], hidden: hidden})
		}
		return nil
	}
	return c.read(part, func(s *stream, element xml.StartElement) error {
		switch element.Name.Local {
		case "workbookPr":
			c.from1904, _ = strconv.ParseBool(attribute(element, "date1904")) // absent means no
		case "sheets":
			return s.children(addSheet)
		}
		return nil
	})
}

func (c *contents) readTexts(part string) error {
	return c.read(part, func(s *stream, element xml.StartElement) error {
		if element.Name.Local != "si" {
			return nil
		}
		text, err := s.richText()
		c.texts = append(c.texts, text)
		return err
	})
}

// richText joins the runs of a text, and leaves out its phonetic hints.
func (s *stream) richText() (string, error) {
	var whole strings.Builder
	var add func(xml.StartElement) error
	add = func(element xml.StartElement) error {
		switch element.Name.Local {
		case "r":
			return s.children(add)
		case "t":
			run, err := s.text()
			whole.WriteString(run)
			return err
		}
		return nil
	}
	err := s.children(add)
	return unescape(whole.String()), err
}

// escaped is how a workbook writes a character that XML cannot hold.
var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped.ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseInt(escape[len("_x"):len(escape)-1], 16, 32) // the pattern admits only hex digits
		return string(rune(code))
	})
}

// builtInFormats are those that change how a cell is read, by Excel's number.
var builtInFormats = map[string]string{
	"2": "0.00", "3": "#,##0", "4": "#,##0.00", "9": "0%", "10": "0.00%", "20": "h:mm", "21": "h:mm:ss", "46": "[h]:mm:ss",
}

func (c *contents) readStyles(part string) error {
	formats := make(map[string]string)
	return c.read(part, func(s *stream, element xml.StartElement) error {
		switch element.Name.Local {
		case "numFmts":
			return s.children(func(format xml.StartElement) error {
				if len(formats) < mostStyles {
					formats[attribute(format, "numFmtId")] = attribute(format, "formatCode")
				}
				return nil
			})
		case "cellXfs":
			return s.children(func(xf xml.StartElement) error {
				id := attribute(xf, "numFmtId")
				return c.addStyle(s, cmp.Or(formats[id], builtInFormats[id]))
			})
		}
		return nil
	})
}

func (c *contents) addStyle(s *stream, format string) error {
	style := cellStyle{format: format}
	err := s.children(func(element xml.StartElement) error {
		if element.Name.Local == "alignment" {
			style.indent = wholeAttribute(element, "indent")
		}
		return nil
	})
	if len(c.styles) < mostStyles {
		c.styles = append(c.styles, style)
	}
	return err
}

// wholeAttribute is 0 unless the attribute is a whole number from 0 up.
func wholeAttribute(element xml.StartElement, name string) int {
	value := attribute(element, name)
	if value == "" {
		return 0
	}
	n, err := strconv.ParseUint(value, 10, 31)
	if err != nil {
		return 0
	}
	return int(n)
}
