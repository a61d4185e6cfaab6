package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/idcell"
)

// A draft, a cost table and a duration table each have a column that names the project's
// work. A heading such as "ID" may as well number the table's own rows, so the cells decide.

// workColumn is a column and the work that its first rows name.
type workColumn struct {
	column
	// work is by row number, and lacks the rows that name none.
	work map[int]contract.Work
	// filled counts the rows with text, and numeric those with only a number.
	filled, numeric int
	// serial says that the cells count 1, 2, 3 and so on.
	serial bool
}

func (c *workColumn) mostlyNamesWork() bool { return 2*len(c.work) > c.filled }

// contradicts reports that the two columns mostly name different work.
func (c *workColumn) contradicts(other *workColumn) bool {
	votes := 0
	for row, work := range c.work {
		if otherWork, both := other.work[row]; both && otherWork != work {
			votes++
		} else if both {
			votes--
		}
	}
	return votes > 0
}

func (s *sheet) probe(c column, index *contract.WorkIndex) *workColumn {
	const mostRows, longest = 200, 1000
	probed := &workColumn{column: c, work: make(map[int]contract.Work), serial: true}
	for _, row := range s.rows[:min(len(s.rows), mostRows)] {
		cell := row.cell(c.index)
		if isNone(cell) || len(cell) > longest || labelOf(cell) != noSum {
			continue
		}
		probed.filled++
		probed.serial = probed.serial && idcell.Loosen(strings.TrimSuffix(cell, ".")) == strconv.Itoa(probed.filled)
		if isDigits(cell) {
			probed.numeric++
		}
		if work, err := index.FindAll(idcell.Split(cell), c.field == fieldWBS); err == nil && len(work) > 0 {
			probed.work[row.Number] = work[0]
		}
	}
	return probed
}

// workCandidates sorts the columns that may name work by how clearly their headings say so.
type workCandidates struct {
	// stated is headed as "Activity ID" is, and coded as "ID" or "No." is.
	stated, coded *workColumn
	// worded mostly holds the project's names, under any heading.
	worded *workColumn
}

func (s *sheet) workCandidates(index *contract.WorkIndex) (found workCandidates) {
	better := func(best **workColumn, c *workColumn) {
		if *best == nil || len(c.work) > len((*best).work) || len(c.work) == len((*best).work) && c.rank < (*best).rank {
			*best = c
		}
	}
	for i, title := range s.titles {
		c := column{meaning: meaning{rank: 4 * vague}, index: i}
		if claim := slices.IndexFunc(s.claims, func(c column) bool { return c.index == i }); claim >= 0 {
			c = s.claims[claim]
		}
		isCode := c.field == fieldID || c.field == fieldNumber
		if !isCode && !slices.Contains([]field{"", fieldActivities, fieldLabel, fieldName, fieldWBS, fieldCondition, fieldInstalment}, c.field) {
			continue
		}
		switch probed := s.probe(c, index); {
		case probed.filled == 0:
		case c.field == fieldActivities, c.field == fieldID && slices.ContainsFunc(words(title), isWorkWord):
			better(&found.stated, probed)
		case isCode:
			better(&found.coded, probed)
		case probed.mostlyNamesWork() && (c.field == fieldLabel || c.field == fieldWBS || probed.numeric == 0):
			better(&found.worded, probed)
		}
	}
	return found
}

// chooseWorkColumn gives the field the column that names the work, if there is one.
func (s *sheet) chooseWorkColumn(f field, index *contract.WorkIndex) {
	if s.isSettled(f) {
		return
	}
	found := s.workCandidates(index)
	stated, coded, worded := found.stated, found.coded, found.worded
	var chosen *workColumn
	switch {
	case stated != nil:
		chosen = stated
	case coded == nil || len(coded.work) == 0 && (worded != nil || coded.field == fieldNumber):
		chosen = worded
	case worded != nil && coded.contradicts(worded) && coded.serial:
		chosen = worded
	case worded != nil && coded.contradicts(worded) && worded.field == fieldLabel:
		s.file.Fault(s.grid.place(s.header), "%s and %s name different work; choose one, as with %s",
			s.named(coded.index), s.named(worded.index), s.kind.flag(f, letters(coded.index)))
	case worded == nil && s.mayNumberRows(coded):
		s.file.Fault(s.grid.place(s.header), "%s may number the rows, or may hold the ids of activities; "+
			`if it holds ids, give %s, and if not, add a column headed "Activity ID"`, s.named(coded.index), s.kind.flag(f, letters(coded.index)))
	default:
		chosen = coded
	}
	if chosen == nil {
		return
	}
	// A title that also names the work stays the title.
	s.columns[f] = chosen.column
	if chosen.field != f && chosen.field != fieldName && chosen.field != fieldInstalment && s.at(chosen.field) == chosen.index {
		delete(s.columns, chosen.field)
	}
}

// mayNumberRows doubts any count in a draft, whose rows are no activities. Other tables
// list activities in order, so there it takes a heading such as "Item No.", beside names
// that are not the project's.
func (s *sheet) mayNumberRows(c *workColumn) bool {
	saysID := slices.ContainsFunc(words(s.titles[c.index]), func(word string) bool { return word == "id" || word == "ids" || word == "code" })
	if !slices.Contains(s.kind.fields, fieldID) {
		return c.serial || !saysID && c.numeric == c.filled
	}
	return c.serial && !saysID && (s.has(fieldName) || s.has(fieldLabel))
}
