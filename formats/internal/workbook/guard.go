package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/table"
)

const (
	maxUnpackedBytes = 128 << 20
	maxParts         = 10_000
	// maxElements bounds the memory that excelize takes to hold a workbook.
	maxElements = 6_000_000
	// maxMerges bounds the list that excelize searches for every cell looked up.
	maxMerges = 30_000
)

var errNotWorkbook = errors.New("this zip archive is not an Excel workbook; save the table as .xlsx or CSV")

// checkArchive refuses what would cost excelize far more than a real workbook
// does. The zip reader holds each part to its declared size.
func checkArchive(content []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return errors.New("the workbook is damaged or cut short")
	}
	if len(archive.File) > maxParts {
		return fmt.Errorf("the workbook has more than the limit of %d parts", maxParts)
	}
	unpacked, isWorkbook := uint64(0), false
	for _, part := range archive.File {
		if unpacked += min(part.UncompressedSize64, maxUnpackedBytes+1); unpacked > maxUnpackedBytes {
			return fmt.Errorf("the workbook unpacks to more than the limit of %d MiB", maxUnpackedBytes>>20)
		}
		isWorkbook = isWorkbook || strings.HasSuffix(strings.ToLower(part.Name), "workbook.xml")
	}
	if !isWorkbook {
		return errNotWorkbook
	}
	var size extent
	for _, part := range archive.File {
		if err := size.add(part); err != nil {
			return err
		}
	}
	return nil
}

// extent counts a workbook's elements, and its cells with the gaps that
// excelize fills in before each.
type extent struct{ elements, cells, merges int }

func (e *extent) add(part *zip.File) error {
	reader, err := part.Open()
	if err != nil {
		return errors.New("the workbook is damaged or encrypted")
	}
	defer reader.Close()
	for tokens, width := source.NewTokens(reader), 0; ; {
		token, err := tokens.Token()
		switch {
		case errors.As(err, new(source.LimitError)):
			return fmt.Errorf("in the workbook, %w", err)
		case err != nil && !errors.Is(err, io.EOF) && strings.HasSuffix(part.Name, ".xml") && strings.Contains(part.Name, "worksheets/"):
			// excelize would pass over the rest of it in silence.
			return errors.New("a sheet of the workbook is damaged or cut short")
		case err != nil: // the end, or a part that is not XML
			return nil
		}
		element, ok := token.(xml.StartElement)
		if !ok {
			continue
		}
		switch e.elements++; element.Name.Local {
		case "row":
			width = 0
		case "mergeCell":
			e.merges++
		case "c":
			column := max(width+1, columnOf(element))
			e.cells, width = e.cells+column-width, column
		}
		if e.elements > maxElements || e.cells > table.MaxCells || e.merges > maxMerges {
			return errors.New("the workbook has too many cells or merged ranges; save the activity table by itself")
		}
	}
}

func columnOf(cell xml.StartElement) (column int) {
	for _, attribute := range cell.Attr {
		if attribute.Name.Local == "r" {
			column, _, _ = excelize.CellNameToCoordinates(attribute.Value)
		}
	}
	return column
}
