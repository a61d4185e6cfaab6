package table

import (
	"github.com/paysched/paysched/formats/internal/text"
)

// rowRole is what a row of a draft that names no work stands for.
type rowRole int

const (
	ordinaryRow rowRole = iota
	depositRow
	retentionRow
	finalRow
)

//nolint:misspell // Many are not English.
var (
	retentionPhrases = wordPattern(`retention|retainage|holdback|defects?|warranty|retención|garantía|einbehalt|sicherheitseinbehalt|gewährleistung\pL*|`+
		`retenue|retenção|ritenuta|удержани\pL+|kaucja`, `质保金|保留金|保修金`)
	depositPhrases = wordPattern(`deposit|advance|down ?payment|up[- ]?front|mobili[sz]ation|prepayment|signing|signature|(?:contract )?award|`+
		`(?:on|with|upon) order|anticipo|adelanto|firma|anzahlung|vorauszahlung|acompte|avance|adiantamento|acconto|caparra|aanbetaling|аванс|zaliczka`, `预付款|定金|首付|前払`)
	finalPhrases = wordPattern(`final (?:payment|account|instal+ment|invoice|draw|claim)|^final$|balance|remainder|(?:practical|substantial|final|on|upon) completion|`+
		`^completion$|handover|pago final|saldo|liquidación|schlusszahlung|schlussrechnung|solde|slottermijn|окончательный расчет`, `尾款|结算款|竣工结算`)
)

func roleOf(cell string) rowRole {
	const longest = 200
	if len(cell) > longest {
		return ordinaryRow
	}
	switch folded := text.Fold(cell); {
	case retentionPhrases.MatchString(folded):
		return retentionRow
	case depositPhrases.MatchString(folded):
		return depositRow
	case finalPhrases.MatchString(folded):
		return finalRow
	}
	return ordinaryRow
}

// roleOfRow takes a row for a deposit only before any payment for work, and for the final
// payment only after all of them.
func (r *draftReader) roleOfRow(row Row) rowRole {
	role := ordinaryRow
	for _, f := range []field{fieldCondition, fieldActivities, fieldName} {
		if found := roleOf(r.text(row, f)); found != ordinaryRow {
			role = found
		}
	}
	for _, other := range r.stages {
		if other.named && (role == depositRow && other.row.Number < row.Number || role == finalRow && other.row.Number > row.Number) {
			return ordinaryRow
		}
	}
	return role
}
