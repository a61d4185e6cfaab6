// Package csvfile reads and writes delimited text.
package csvfile

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/table"
)

const delimiters = ",;\t|"

// separatorLine is Excel's way to declare the delimiter.
var separatorLine = regexp.MustCompile(`(?i)^"?sep=([,;\t|:])"?[,;\t]*\n`)

// Read splits content at whichever delimiter gives the best header. It returns
// nil if the file has faults.
func Read(file *source.File, content string, kind *table.Kind) *table.Grid {
	candidates := delimiters
	if match := separatorLine.FindStringSubmatch(content); match != nil {
		candidates, content = match[1], content[len(match[0])-1:]
	}
	const sampleBytes = 1 << 16
	best, bestScore := dialect{}, -1
	for _, delimiter := range candidates {
		d := dialect{delimiter: delimiter, lazy: true}
		sample, _ := d.split(content[:min(len(content), sampleBytes)], table.HeaderRows)
		width := 0
		for _, row := range sample.Rows {
			width = max(width, len(row.Cells))
		}
		if score := kind.Score(sample, file.Options.GetColumns())*sampleBytes + width; score > bestScore {
			best.delimiter, bestScore = delimiter, score
		}
	}
	grid, err := best.splitLeniently(content)
	var malformed *csv.ParseError
	if errors.As(err, &malformed) {
		file.Fault(fmt.Sprintf("row %d", malformed.StartLine), "a quotation mark is not closed, or stands alone inside a quoted cell")
	} else if err != nil {
		file.Fault("", "%v", err)
	}
	if err != nil {
		return nil
	}
	return grid
}

type dialect struct {
	delimiter  rune
	trim, lazy bool
}

// splitLeniently allows spaces before a quoted cell and inch marks within a cell,
// but not a stray quote that swallows the lines after it.
func (d dialect) splitLeniently(content string) (*table.Grid, error) {
	grid, strictErr := d.split(content, math.MaxInt)
	if !errors.As(strictErr, new(*csv.ParseError)) {
		return grid, strictErr
	}
	d.trim, d.lazy = d.delimiter != '\t', true
	if d.trim {
		content = regexp.MustCompile(`" +(`+regexp.QuoteMeta(string(d.delimiter))+`|\n|$)`).ReplaceAllString(content, `"$1`)
	}
	grid, err := d.split(content, math.MaxInt)
	for _, row := range grid.Rows {
		if slices.ContainsFunc(row.Cells, func(cell string) bool {
			return strings.Contains(cell, "\n") && strings.ContainsRune(cell, d.delimiter)
		}) {
			return nil, &csv.ParseError{StartLine: row.Number}
		}
	}
	return grid, err
}

func (d dialect) split(content string, rows int) (*table.Grid, error) {
	grid := &table.Grid{Delimiter: d.delimiter}
	// Counted first, as the reader would hold a line of any width in memory.
	if strings.Count(content, string(d.delimiter)) > table.MaxCells {
		return grid, fmt.Errorf("the table has more than the limit of %d cells", table.MaxCells)
	}
	reader := csv.NewReader(strings.NewReader(content))
	reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = d.delimiter, d.lazy, d.trim
	reader.FieldsPerRecord, reader.ReuseRecord = -1, true
	for len(grid.Rows) < rows {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return grid, err
		}
		line, _ := reader.FieldPos(0)
		if grid.Add(line, cells); len(grid.Rows) > source.MaxRows {
			return grid, fmt.Errorf("the table has far more rows than the limit of %d activities", source.MaxActivities)
		}
	}
	return grid, nil
}
