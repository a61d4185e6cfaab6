package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/text"
)

// traits are what a heading says of its figures, beyond their unit and scale.
type traits struct {
	percent bool
	// cumulative figures are running totals.
	cumulative bool
	// gross and net are before and after deductions.
	gross, net bool
	// taxed and untaxed say whether tax is included.
	taxed, untaxed bool
}

// wordPattern matches any of the spellings as whole words, and Chinese ones anywhere.
func wordPattern(spellings, chinese string) *regexp.Regexp {
	return regexp.MustCompile(`(^|[^\pL])(?:` + text.Fold(spellings) + `)($|[^\pL])|` + chinese)
}

//nolint:misspell // Many are not English.
const (
	taxWords       = `vat|tax|taxes|gst|hst|iva|igv|mwst|ust|tva|btw|ндс`
	deductionWords = `retention|retainage|holdback|deductions?|retención`
	withWords      = `(?:incl?|including|inclusive of|with|con|com|inkl|с)\.? ?`
	withoutWords   = `(?:excl?|ex|excluding|exclusive of|without|net of|less|sin|sem|ohne|zzgl|hors|без)\.? ?`
)

//nolint:misspell // Many are not English.
var (
	untaxedPattern    = wordPattern(`(?:`+withoutWords+`|before |plus )(?:`+taxWords+`)|ht`, `不含税`)
	taxedPattern      = wordPattern(withWords+`(?:`+taxWords+`)|(?:`+taxWords+`) (?:incl|included|inclusive|incluido|inclusa)|ttc`, `含税`)
	netPattern        = wordPattern(`(?:`+withoutWords+`|after )(?:`+deductionWords+`)|nett?|nett?[oae]|líquido|нетто`, `净|淨|实付|實付`)
	grossPattern      = wordPattern(`(?:`+withWords+`|before )(?:`+deductionWords+`)|gross|brutt?[oa]?|lordo|брутто`, `扣除前`)
	percentPattern    = wordPattern(`percent|per cent|percentage|pct|porcentaje|prozent|prozentsatz|pourcentage|percentagem|porcentagem|percentual|percentuale|procent|процент`, `[%％]|百分比|比例`)
	cumulativePattern = wordPattern(`cum|cumul\pL*|accumulated|running(?: total)?|to date|so far|acumulad[oa]s?|kumul\pL+|`+
		`нарастающ\pL+(?: итогом)?|narastaj\pL+`, `累计|累計|累积`)
)

// cutTraits takes the words for traits out of a heading, which comes back in lower case.
func cutTraits(heading string) (rest string, found traits) {
	rest = text.Fold(wordBreak.ReplaceAllString(heading, "$1$3 $2$4"))
	cut := func(pattern *regexp.Regexp) bool {
		before := rest
		rest = pattern.ReplaceAllString(rest, "$1 $2")
		return rest != before
	}
	found.untaxed = cut(untaxedPattern)
	found.taxed = cut(taxedPattern)
	found.net = cut(netPattern)
	found.gross = cut(grossPattern)
	found.percent = cut(percentPattern)
	found.cumulative = cut(cumulativePattern)
	return rest, found
}

// isCurrency takes a word in any letter case.
func isCurrency(word string) bool { return text.IsCurrency(strings.ToUpper(word)) }

var currencySign = regexp.MustCompile(`\p{Sc}`)

// isUnitWord reports a word that only says what figures are counted in.
func isUnitWord(word string) bool {
	return fillers[word] || units[word] != unit{} || timeKinds[word] || isCurrency(word)
}

// unreadBrackets lists a heading's brackets that hold more than a unit, a scale or a trait.
func unreadBrackets(heading string) string {
	unread := slices.DeleteFunc(brackets.FindAllString(heading, -1), isUnit)
	return strings.Join(unread, " ")
}

// isUnit reports text such as "(days)", "£'000" or "%, cumulative".
func isUnit(cell string) bool {
	rest, _ := cutScale(cell)
	rest, _ = cutTraits(rest)
	return !slices.ContainsFunc(words(rest), func(word string) bool { return !isUnitWord(word) })
}

var inBrackets = regexp.MustCompile(`^[(\[].*[)\]]$`)

// withUnits joins a header and the row of units under it. It fails if that row is none.
func withUnits(header, below Row) (joined Row, ok bool) {
	const longest = 40
	joined = Row{Number: below.Number, Cells: slices.Clone(header.Cells), Width: max(header.Width, below.Width)}
	for i := range below.Cells {
		cell := below.cell(i)
		switch {
		case isNone(cell):
		case len(cell) > longest || header.cell(i) == "":
			return Row{}, false
		case inBrackets.MatchString(cell) && !startsWithDigit(cell[1:]), cell == "('000)":
			joined.Cells[i] = header.cell(i) + " " + cell
			ok = true
		case isUnit(cell) && !isFigureOrID(cell):
			joined.Cells[i] = header.cell(i) + " (" + strings.Trim(cell, "()[]") + ")"
			ok = true
		default:
			return Row{}, false
		}
	}
	return joined, ok
}

var figureOrID = regexp.MustCompile(`^(?:[A-Z]|\PL*[1-9]\PL*)$`)

// isFigureOrID tells 1000 and activity D from the units that are spelt alike.
func isFigureOrID(cell string) bool { return figureOrID.MatchString(cell) }

//nolint:misspell // Many are not English.
var scaleNoteWords = wordSet("all amount amounts figures values sums costs prices are is shown stated expressed given unit units note currency " +
	"importes cifras valores beträge angaben alle montants importi bedragen 单位 單位 金额单位")

// scaleAbove is the scale that a title row states for all money, as in "All sums in £'000", or 0.
func scaleAbove(titleRows []Row) float64 {
	const longest = 120
	for _, row := range titleRows {
		for i := range min(len(row.Cells), maxColumns) {
			cell := row.cell(i)
			if len(cell) > longest {
				continue
			}
			for _, note := range append(brackets.FindAllString(cell, -1), cell) {
				rest, scale := cutScale(note)
				saysMore := slices.ContainsFunc(words(rest), func(word string) bool {
					return !scaleNoteWords[word] && !fillers[word] && !isCurrency(word)
				})
				if scale != 0 && !saysMore && !isFigureOrID(note) {
					return scale
				}
			}
		}
	}
	return 0
}
