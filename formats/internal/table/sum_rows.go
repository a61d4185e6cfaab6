package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
)

// sumLabel is what a row's words say of its figures.
type sumLabel int

const (
	noSum sumLabel = iota
	// taxSum is added to a price, and is no part of it.
	taxSum
	// likelySum, such as "Shell total", could also be the name of some work.
	likelySum
	// plainSum, such as "Total", says nothing else.
	plainSum
)

//nolint:misspell // Many are not English.
var (
	totalWords = text.Fold(`(?:grand|sub|zwischen|end|sous|gesamt|sub)?[- ]?(?:totals?|totale|totales|totaal|summe)|gesamt|итого|всего|razem`)
	plainLabel = regexp.MustCompile(`^(?:project )?(?:` + totalWords + `|sum|suma|somme|合计|总计|小计|總計|合計|小計|总价)(?: costs?| project| general)?$`)
	sumPhrases = wordPattern(totalWords+`|^sum|^suma|^somme|^(?:nett?|gross)(?: amount| cost| value| price)?$|^(?:netto|brutto|neto|bruto)$|`+
		`(?:contract|tender|bid|project) (?:sum|price|value|amount)|(?:carried|brought|carry) (?:to|forward|fwd|over)|[bc]/f|`+
		`to (?:main |general |final )?(?:summary|collection)|^collection$|^(?:amount|sum) (?:due|payable)$|suma y sigue|übertrag|à reporter`, `合计|总计|小计|總計|合計|小計`)
	taxLabel = regexp.MustCompile(`^(?:add |plus |\+ ?|zzgl\.? )?(?:[\d.,]+ ?% )?(?:sales |value added )?(?:` + taxWords + `|增值税|税金)(?: at| amount)?[\PL]*$`)
)

func labelOf(cell string) sumLabel {
	const longest = 120
	if len(cell) > longest || isDigits(cell) {
		return noSum
	}
	folded := strings.Trim(text.Fold(cell), " :.*=-–_")
	switch {
	case plainLabel.MatchString(folded):
		return plainSum
	case sumPhrases.MatchString(folded):
		return likelySum
	case taxLabel.MatchString(folded):
		return taxSum
	}
	return noSum
}

// sumLabel is the most telling label in a row. Remarks stand to the right of the figures,
// and do not count unless they are plain.
func (s *sheet) sumLabel(row Row) (found sumLabel) {
	lastLabel := max(s.at(fieldName), s.at(fieldLabel), s.at(fieldID), s.at(fieldActivities))
	for _, f := range append([]field{fieldCost}, s.kind.figures...) {
		lastLabel = max(lastLabel, s.at(f))
	}
	for i := range min(len(row.Cells), maxColumns) {
		if label := labelOf(row.cell(i)); i <= lastLabel || label == plainSum {
			found = max(found, label)
		}
	}
	return found
}

// tally follows a column's figures down a table, to know a sum that has no label.
type tally struct {
	// section counts from the last sum or heading, and whole from the top.
	section, whole         float64
	sectionRows, wholeRows int
}

func (t *tally) add(figure float64) {
	t.section += figure
	t.whole += figure
	t.sectionRows++
	t.wholeRows++
}

func (t *tally) startSection() { t.section, t.sectionRows = 0, 0 }

// isSum takes two rows or more, as one that is repeated may be chance.
func (t *tally) isSum(figure float64) bool {
	return figure > 0 && (t.sectionRows > 1 && sameSum(figure, t.section, t.sectionRows) || t.wholeRows > 1 && sameSum(figure, t.whole, t.wholeRows))
}

// leaveOutSum warns of a row of sums or of tax.
func (s *sheet) leaveOutSum(row Row, label sumLabel) {
	kind := source.TotalRows
	if label == taxSum {
		kind = source.TaxRows
	}
	example := row.firstText()
	if i := slices.IndexFunc(row.Cells, func(cell string) bool { return labelOf(text.Trim(cell)) != noSum }); i >= 0 {
		example = row.cell(i)
	}
	s.file.Warn(kind, example)
}
