package formats_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWhatIsTooLargeOrTooDeepIsRefused(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", Method: zip.Deflate, UncompressedSize64: 129 << 20})
	require.NoError(t, err)
	require.NoError(t, archive.Close())

	var outlineRows, wideRows strings.Builder
	for i := 1; i <= 500; i++ {
		fmt.Fprintf(&outlineRows, "%d,%d,1\n", i, i)
		fmt.Fprintf(&wideRows, `<row r="%d"><c r="XFD%d"><v>1</v></c></row>`, i, i)
	}
	blank := workbook(t, nil)
	fanOut := "Outline level,Duration,Predecessors\n1,1,\n" + strings.Repeat("2,1,\n", 450) + "1,1,1\n" + strings.Repeat("2,1,\n", 450)
	for _, c := range []struct{ want, content string }{
		{"larger than the limit of 64 MiB", strings.Repeat(" ", 64<<20+1)},
		{"unpacks to more than the limit of 128 MiB", bomb.String()},
		{"nested deeper than the limit of 64", "<Project>" + strings.Repeat("<a>", 10_000)},
		{"nested deeper than the limit of 64", withSheet(t, blank, strings.Repeat("<a>", 10_000))},
		{"longer than the limit of 8 MiB", "<Project a='" + strings.Repeat("x", 9<<20)},
		{"nested deeper than the limit of 64", "<APIBusinessObjects>" + strings.Repeat("<Project>", 10_000)},
		{"longer than the limit of 8 MiB", "<APIBusinessObjects><Project a='" + strings.Repeat("x", 9<<20)},
		{"20001 activities are above the limit of 20000", chains["p6xml"](t, 20_001)},
		{"too many cells", withSheet(t, blank, "<worksheet><sheetData>"+wideRows.String()+"</sheetData></worksheet>")},
		{"line 1", `{"activities":` + strings.Repeat("[", 10_000)},
		{"outline is deeper than the limit of 64", "ID,Outline level,Duration\n" + outlineRows.String()},
		{"above the limit of 200000", fanOut},
		{"20001 activities are above the limit of 20000", "Duration\n" + strings.Repeat("1\n", 20_001)},
		{"more than the limit of 32 modes", "ID,Mode,Duration\n" + strings.Repeat("A,x,1\n", 33)},
		{"above the limit of 20000 activities", "2000000000 1\n5\n"},
	} {
		assert.Contains(t, refusal(t, c.content), c.want)
	}
}

func TestEntitiesInXMLAreNotExpanded(t *testing.T) {
	assert.Contains(t, refusal(t, `<!DOCTYPE Project [<!ENTITY a "text">]><Project><Title>&a;</Title></Project>`), "invalid character entity")
	assert.Contains(t, refusal(t, `<!DOCTYPE a [<!ENTITY a "text">]><APIBusinessObjects>&a;</APIBusinessObjects>`), "invalid character entity")
}

func TestAnUnreadableFileGetsAdvice(t *testing.T) {
	book := workbook(t, workbookRows)
	for content, want := range map[string]string{
		"":                                 "the file is empty",
		"\xd0\xcf\x11\xe0\xa1\xb1":         "save it as Microsoft Project XML",
		"\xd0\xcf\x11\xe0 MSProject.MPP14": "Microsoft Project .mpp file; save it as Microsoft Project XML",
		"\xd0\xcf\x11\xe0 W\x00o\x00r\x00k\x00b\x00o\x00o\x00k\x00\x00\x00":   "old format; save it as .xlsx",
		`<?xml version="1.0"?><Workbook/>`:                                    "old format; save it as .xlsx",
		`<?xml version="1.0"?><project name="a" gantt-divider-location="3"/>`: "GanttProject .gan file",
		"\xac\xed\x00\x05t\x00\x051.0.0":                                      ".pod file; save it as Microsoft Project XML",
		"\x89PNG\r\n\x1a\n\x00\x00x":                                          "this is not text",
		"Dear colleague,\nhello":                                              "no known schedule format",
		book[:len(book)/2]:                                                    "damaged or cut short",
		withSheet(t, book, "<worksheet><sheetData><row>"):                     "damaged or cut short",
	} {
		assert.Contains(t, refusal(t, content), want)
	}
}
