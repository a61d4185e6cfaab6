package table

import (
	"cmp"
	"math"
	"regexp"
	"strings"

	"github.com/paysched/paysched/formats/internal/text"
)

// A figure's unit or scale may stand in its heading, or in its number format.

var scales = invert(map[float64]string{
	1e3: "k teur tchf tusd thousand thousands 000 000s miles mil tsd tausend milliers тыс 千",
	1e4: "万 萬",
	1e5: "lakh lakhs lac lacs",
	1e6: "m mm mn mio mln mill million millions millón millones milhões millionen млн 百万",
	1e7: "crore crores cr",
	1e8: "亿 億",
	1e9: "bn billion billions mrd млрд",
})

var (
	scaleWord = regexp.MustCompile(`(?i)(?:[x×*] ?)?\b1(?:[,.' ]?000){1,3}s?\b|\b000[,.' ]000s?\b|\b000s?\b|[\pL\pM]+`)
	// iberian marks a heading in which "mil" is a thousand.
	iberian = regexp.MustCompile(`(?i)cost[oe]|custo|valor|presupuesto|precio|importe|monto|R\$`)
	// scaledCurrency is a word such as kEUR, MUSD or 万元.
	scaledCurrency = regexp.MustCompile(`^(.*?)(百万|[千万萬亿億])[元円]?$|^([kKmM])([A-Z]{3})$|^([A-Z]{3})([kmM])$`)
)

// cutScale takes words such as "thousands" or "£m" out of a heading. The scale is
// 0 if there are none.
func cutScale(heading string) (rest string, scale float64) {
	rest = scaleWord.ReplaceAllStringFunc(wordBreak.ReplaceAllString(strings.ReplaceAll(heading, "_", " "), "$1$3 $2$4"), func(word string) string {
		found, kept := scales[text.Fold(word)], " "
		if strings.EqualFold(word, "mil") && !iberian.MatchString(heading) {
			found = 1e6
		}
		if zeros := strings.Count(word, "0"); zeros > 0 {
			found = math.Pow10(zeros)
		} else if m := scaledCurrency.FindStringSubmatch(word); found == 0 && m != nil && !text.IsCurrency(word) && (m[2] != "" || text.IsCurrency(m[4]+m[5])) {
			found, kept = scales[strings.ToLower(m[2]+m[3]+m[6])], m[1]
		}
		if found == 0 {
			return word
		}
		scale = cmp.Or(scale, 1) * found
		return kept
	})
	if strings.Contains(heading, "/") { // a cost per metre
		return heading, 0
	}
	return rest, scale
}

// numberFormat is how a workbook shows a positive number.
type numberFormat struct {
	// code holds the placeholders, and label the text around them.
	code, label string
}

var formatPiece = regexp.MustCompile(`"[^"]*"|\\.|[_*].|\[[^\]]*\]|(?i:general)|.`)

// format is empty for a cell that is no stored number.
func (s *sheet) format(row Row, f field) (format numberFormat) {
	const longest = 255
	if s.grid.Styles == nil || !s.has(f) {
		return format
	}
	whole := s.grid.Styles.Format(row.Number, s.at(f))
	if whole == "" || len(whole) > longest || !s.isStored(row, f) {
		return format
	}
	if known, ok := s.formats[whole]; ok {
		return known
	}
	for _, piece := range formatPiece.FindAllString(whole, -1) {
		if piece == ";" {
			break
		}
		switch {
		case piece[0] == '"' || piece[0] == '\\':
			format.label += strings.Trim(piece, `"\`)
		case strings.EqualFold(piece, "[h]") || strings.EqualFold(piece, "[hh]"):
			format.code += "h"
		case len(piece) > 1 && piece[0] < 0x80: // padding, a colour or General
		case strings.Contains("0#?.,%:hms", piece):
			format.code, format.label = format.code+piece, format.label+" "
		default:
			format.label += piece
		}
	}
	s.formats[whole] = format
	return format
}

// shownUnit is the unit of time in a cell's format, or zero.
func (s *sheet) shownUnit(row Row, f field) unit {
	format := s.format(row, f)
	if strings.Contains(format.code, "h:") {
		return unit{hours: 24} // such a time is stored as a fraction of a day
	}
	return unitIn(words(format.label))
}

// scale is what an amount must be multiplied by. A format's last commas divide
// what is shown, and then the number that is stored is already the whole amount.
func (s *sheet) scale(row Row, f field) float64 {
	format := s.format(row, f)
	divisor := math.Pow(1000, float64(len(format.code)-len(strings.TrimRight(format.code, ","))))
	shown := 0.0
	if strings.TrimSpace(format.label) != "" {
		_, shown = cutScale(format.label)
	}
	return cmp.Or(shown, s.columns[f].scale, divisor) / divisor
}
