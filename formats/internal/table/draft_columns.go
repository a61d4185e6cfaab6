package table

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// settleDraftColumns decides by their cells what the columns mean that could mean several things.
func (r *draftReader) settleDraftColumns() {
	if r.fixed {
		return
	}
	r.chooseFigures(fieldAmount)
	r.chooseFigures(fieldShare)
	r.settleInstalments()
	if r.has(fieldAmount) && r.columns[fieldShare].rank >= progressRank {
		delete(r.columns, fieldShare)
	}
	if !r.has(fieldPackages) || r.has(fieldActivities) {
		r.chooseWorkColumn(fieldActivities, r.index)
	}
	if r.file.Failed() {
		return
	}
	if !r.has(fieldActivities) && !r.has(fieldPackages) || !r.has(fieldAmount) && !r.has(fieldShare) {
		r.file.Fault("", `it needs columns headed "Activity ids" and "Amount" or "Share", but has %s; or name them, as with %s and %s`,
			r.headings(r.grid), Draft.flag(fieldActivities, "HEADING"), Draft.flag(fieldAmount, "HEADING"))
		return
	}
	r.settleDeductions()
}

// holdsFigures reports a column with a sum, a percentage or the word "work" in most of its
// cells that are not empty.
func (r *draftReader) holdsFigures(index int) bool {
	votes := 0
	for _, row := range r.rows {
		switch cell := row.cell(index); {
		case isNone(cell):
		case followsWork(cell), strings.ContainsAny(cell, "0123456789０") && !r.looksLikeWords(row, index):
			votes++
		default:
			votes--
		}
	}
	return votes > 0
}

// looksLikeWords tells "Stage 1" and a date from a figure.
func (r *draftReader) looksLikeWords(row Row, index int) bool {
	trial := &sheet{layout: &layout{kind: Draft, titles: r.titles, columns: map[field]column{fieldAmount: {index: index}}}, file: r.file.Trial(), grid: r.grid, moneyMark: '.', formats: r.formats}
	trial.figure(row, fieldAmount)
	return trial.file.Failed() || strings.ContainsAny(trial.format(row, fieldAmount).label, "dy")
}

// chooseFigures passes over a column that is empty, and refuses two with an equal claim.
func (r *draftReader) chooseFigures(f field) {
	if r.isSettled(f) {
		return
	}
	var claims []column
	for _, c := range r.claims {
		isFilled := slices.ContainsFunc(r.rows, func(row Row) bool { return !isNone(row.cell(c.index)) })
		if c.field == f && isFilled && (!c.doubtful || r.holdsFigures(c.index)) {
			claims = append(claims, c)
		}
	}
	if len(claims) == 0 {
		if r.columns[f].doubtful {
			delete(r.columns, f)
		}
		return
	}
	slices.SortStableFunc(claims, func(a, b column) int { return cmp.Compare(a.rank, b.rank) })
	best := claims[0]
	r.columns[f] = best
	for _, rival := range claims[1:] {
		differ := slices.ContainsFunc(r.rows, func(row Row) bool { return row.cell(best.index) != row.cell(rival.index) })
		if rival.rank == best.rank && differ {
			r.file.Fault(r.grid.place(r.header), "either %s or %s may be what is paid; choose one, as with %s",
				r.named(best.index), r.named(rival.index), Draft.flag(f, letters(best.index)))
			return
		}
	}
}

// settleInstalments finds out what a column such as "Payment" holds.
func (r *draftReader) settleInstalments() {
	for _, c := range slices.Clone(r.claims) {
		if c.field != fieldInstalment {
			continue
		}
		// Beside a gross amount, or the value of the work and a deduction, it is what remains.
		isNeeded := !r.isSettled(fieldAmount) && (!r.has(fieldAmount) || r.has(fieldRetention) || r.columns[fieldAmount].rank >= cumulativeRank)
		switch holdsFigures := r.holdsFigures(c.index); {
		case r.probe(c, r.index).serial:
			if !r.has(fieldNumber) {
				r.columns[fieldNumber] = c
			}
		case holdsFigures && isNeeded:
			c.net = r.has(fieldRetention) && r.has(fieldAmount)
			r.columns[fieldAmount] = c
		case !holdsFigures && !r.isSettled(fieldName) && (!r.has(fieldName) || slices.Contains(words(r.titles[c.index]), "payment")):
			r.columns[fieldName] = c
		}
	}
	delete(r.columns, fieldInstalment)
}

// settleDeductions makes sure that the figures are what is paid: a draft's amounts are net.
func (r *draftReader) settleDeductions() {
	f := fieldAmount
	if !r.has(f) || r.columns[f].rank >= grossRank && r.columns[fieldShare].net {
		delete(r.columns, fieldAmount)
		f = fieldShare
	}
	c := r.columns[f]
	grossBeside := slices.ContainsFunc(r.claims, func(other column) bool { return other.gross && other.index != c.index })
	deducts := r.has(fieldRetention) && slices.ContainsFunc(r.rows, func(row Row) bool { return r.peek(r.get(row, fieldRetention)) != 0 })
	asItStands := Draft.flag(f, letters(c.index))
	switch {
	case r.isSettled(fieldRetention) && r.has(fieldRetention), c.gross && deducts && !c.isMapped():
		r.explain(f, "less the deductions beside it")
		return
	case c.isMapped() || c.net:
	case c.gross || c.taxed:
		r.file.Fault(r.grid.place(r.header), "%s may be what is paid, or a sum before retention or with tax; a draft takes what is paid, without tax, "+
			"so add a net column, or take this one as it stands with %s", r.named(c.index), asItStands)
	case deducts && !grossBeside && f == fieldAmount && !r.columns[fieldRetention].percent:
		r.file.Fault(r.grid.place(r.header), "%s may be before or after the deduction in %s; if before, give %s, and if after, %s",
			r.named(c.index), r.named(r.at(fieldRetention)), Draft.flag(fieldRetention, letters(r.at(fieldRetention))), asItStands)
	}
	maps.DeleteFunc(r.columns, func(f field, _ column) bool { return f == fieldRetention || f == fieldRecovery })
	if c.net && f == fieldAmount && !r.columns[fieldShare].net {
		delete(r.columns, fieldShare) // it is likely that of the gross amount
	}
}
