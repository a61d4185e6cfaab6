package table

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/paysched/paysched/formats/internal/source"
)

// P6 lists each link up to four times: at both its ends, bare and with its type and lag. It
// cuts each list at 256 characters, so one list may have to complete another.

// linkFields has the columns with types and lags first, as the first to name a pair decides.
var linkFields = []field{fieldPredecessorDetails, fieldSuccessorDetails, fieldPredecessors, fieldSuccessors}

func isSuccessors(f field) bool { return f == fieldSuccessors || f == fieldSuccessorDetails }

func (r *reader) isFilled(f field) bool {
	return r.has(f) && slices.ContainsFunc(r.rows, func(row Row) bool { return !isNone(r.get(row, f)) })
}

func (r *reader) hasLinks(row Row) bool {
	return slices.ContainsFunc(linkFields, func(f field) bool { return !isNone(r.get(row, f)) })
}

// mayBeCut allows for a cut just after a separator, which trimming has shortened.
func mayBeCut(cell string) bool {
	const cutAt = 256
	if len(cell) < cutAt-2 {
		return false
	}
	length := utf8.RuneCountInString(cell)
	return length >= cutAt-2 && length <= cutAt
}

// settleLinkColumns drops the columns that only say the same again.
func (r *reader) settleLinkColumns() {
	for bare, detailed := range map[field]field{fieldPredecessors: fieldPredecessorDetails, fieldSuccessors: fieldSuccessorDetails} {
		if r.isSettled(bare) && !r.isSettled(detailed) {
			delete(r.columns, detailed)
		}
	}
	anyCell := func(f field, test func(cell string) bool) bool {
		return r.has(f) && slices.ContainsFunc(r.rows, func(row Row) bool { return test(r.get(row, f)) })
	}
	anyCut := slices.ContainsFunc(linkFields, func(f field) bool { return anyCell(f, mayBeCut) })
	hasDetails := func(cell string) bool { return strings.Contains(cell, ": ") }
	switch {
	case !r.isFilled(fieldPredecessors) && !r.isFilled(fieldPredecessorDetails) || anyCut:
	case !r.isFilled(fieldSuccessorDetails) && anyCell(fieldSuccessors, hasDetails) && !anyCell(fieldPredecessors, hasDetails):
		r.columns[fieldSuccessorDetails] = r.columns[fieldSuccessors]
		fallthrough
	default:
		delete(r.columns, fieldSuccessors)
	}
}

// withoutCutEnd drops the last link of a list that was cut, as even a part that reads well,
// such as A10 of A100, may be wrong. With no column to complete it from, that link stays if
// it can be read.
func (r *reader) withoutCutEnd(e *entry, row Row, f field, cell string, indexes []index) string {
	end := strings.LastIndexAny(cell, ",;")
	if !mayBeCut(cell) || end < 0 {
		return cell
	}
	canComplete := slices.ContainsFunc(linkFields, func(other field) bool { return isSuccessors(other) != isSuccessors(f) && r.isFilled(other) })
	_, reads := parseLink(strings.TrimSpace(cell[end+1:]), indexes)
	switch {
	case canComplete:
		r.file.Warn(source.CutLists, e.Label())
		return cell[:end]
	case reads:
		r.file.Warn(source.LongLists, e.Label())
		return cell
	}
	r.fault(row, f, "the list is cut short at 256 characters, as P6 does, so links are missing; export both predecessors and successors, or use XER")
	return cell[:end]
}
