package table

import (
	"slices"
)

// eachMergedRow visits the rows that a merged cell in the field's column covers, but for its first.
func (s *sheet) eachMergedRow(f field, visit func(row, top *Row)) {
	position := func(number int) (int, bool) {
		return slices.BinarySearchFunc(s.rows, number, func(row Row, number int) int { return row.Number - number })
	}
	next := 0 // Merges that overlap are damage, and are not followed.
	merges := slices.SortedFunc(slices.Values(s.grid.Merges), func(a, b Merge) int { return a.Top - b.Top })
	for _, merge := range merges {
		top, found := position(merge.Top)
		if merge.Column != s.at(f) || !found || top < next {
			continue
		}
		for next = top + 1; next < len(s.rows) && s.rows[next].Number <= merge.Bottom; next++ {
			visit(&s.rows[next], &s.rows[top])
		}
	}
}

// fillMerges repeats a merged cell's text on each of its rows.
func (s *sheet) fillMerges(f field) {
	s.eachMergedRow(f, func(row, top *Row) {
		for len(row.Cells) <= s.at(f) {
			row.Cells = append(row.Cells, "")
		}
		row.Cells[s.at(f)] = top.raw(s.at(f))
	})
}

// mergedRows has the numbers of the rows that share a cell of these fields with the row above.
func (s *sheet) mergedRows(fields ...field) map[int]bool {
	merged := make(map[int]bool)
	for _, f := range fields {
		s.eachMergedRow(f, func(row, _ *Row) { merged[row.Number] = true })
	}
	return merged
}
