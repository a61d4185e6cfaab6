package formats

import (
	"bytes"

	"github.com/paysched/paysched/formats/internal/workbook"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// ImportMemory estimates the most bytes that Import holds at once for a request, beyond
// the request itself. It is quick: of a workbook it reads only the directory.
func ImportMemory(request *pb.ImportProjectRequest) int64 {
	const (
		base = 16 << 20
		// largestProject is what the most activities and links take, whatever the format.
		largestProject = 128 << 20
	)
	cells, project := readingMemory(request.GetContent())
	total := base + cells + min(project, largestProject)
	for _, attached := range [][]byte{
		request.GetOptions().GetCostTable(), request.GetOptions().GetDurationTable(), request.GetTerms().GetMilestoneTable(),
	} {
		cells, _ := readingMemory(attached)
		total += cells
	}
	return total
}

// readingMemory is what a file takes as cells or records, and then as a project.
func readingMemory(content []byte) (cells, project int64) {
	size := int64(len(content))
	switch {
	case size > maxFileBytes:
		return 0, 0
	case workbook.Recognize(content):
		unpacked := workbook.UnpackedSize(content)
		return 3 * unpacked, 4 * unpacked
	case bytes.Contains(content[:min(size, openingBytes)], []byte("</")):
		return 6 * size, 10 * size
	}
	// In a table, one byte can make a cell, and two a row.
	const perCell, perRow, mostCellMemory = 20, 100, 256 << 20
	var separators, lines int64
	for _, separator := range []byte(",;\t|") {
		separators += int64(bytes.Count(content, []byte{separator}))
	}
	for _, ending := range []byte("\n\r") {
		lines = max(lines, int64(bytes.Count(content, []byte{ending})))
	}
	const perTask, perLink = 3000, 100
	return 6*size + min(perCell*separators+perRow*lines, mostCellMemory), perTask*lines + perLink*separators
}
