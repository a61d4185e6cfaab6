package table

import (
	"math"
	"strconv"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/text"
)

// draftSum is what a row pays.
type draftSum struct {
	// value is money or, if percent is set, a share of the price out of 100.
	value                       float64
	given, percent, followsWork bool
}

// String gives the sum as ContractTerms takes it.
func (s draftSum) String() string {
	digits := strconv.FormatFloat(s.value, 'f', -1, 64)
	switch {
	case s.followsWork:
		return contract.FollowsWork
	case !s.given:
		return ""
	case s.percent:
		return digits + "%"
	}
	return digits
}

var followingWords = wordSet("work trabajo leistung travaux")

func followsWork(cell string) bool { return len(cell) < 12 && followingWords[text.Fold(cell)] }

// settleShares decides whether shares without a sign are out of 1 or out of 100.
func (r *draftReader) settleShares(rows []Row) {
	const wholePrice = 1.01 // with room for rounding
	file := r.file
	r.file = file.Trial() // Faults are reported when the rows are read.
	defer func() { r.file = file }()
	total := 0.0
	for _, row := range rows {
		fig, _ := r.figure(row, fieldShare)
		switch {
		case fig.percent:
		case r.columns[fieldShare].cumulative:
			total = max(total, fig.value)
		default:
			total += fig.value
		}
	}
	r.sharesAreFractions = total <= wholePrice
	if total > wholePrice {
		r.explain(fieldShare, "in percent of the price")
	} else if total > 0 {
		r.explain(fieldShare, "as fractions of the price")
	}
}

// sumsOf gives a row's sum, and the share beside it if the row has both.
func (r *draftReader) sumsOf(row Row) (sum draftSum, beside *float64) {
	amount, share := r.sumIn(row, fieldAmount), r.sumIn(row, fieldShare)
	switch {
	case !amount.given:
		return r.lessDeductions(row, share), nil
	case share.percent && !amount.followsWork && !r.has(fieldRetention):
		return amount, new(share.value / 100)
	}
	return r.lessDeductions(row, amount), nil
}

func (r *draftReader) sumIn(row Row, f field) draftSum {
	if followsWork(r.get(row, f)) {
		return draftSum{given: true, followsWork: true}
	}
	fig, given := r.figure(row, f)
	if !given {
		return draftSum{}
	}
	sum := draftSum{value: fig.value, given: true, percent: fig.percent}
	// A column that is meant for either holds 25% as 0.25, whatever its format.
	isFraction := !r.has(fieldShare) && f == fieldAmount && fig.value < 1 && r.isStored(row, f) && r.scale(row, f) == 1
	switch {
	case fig.percent:
	case fig.money:
		sum.value = r.scaled(row, f, fig)
	case f == fieldShare && r.sharesAreFractions, isFraction:
		sum.value, sum.percent = contract.Tidy(100*fig.value), true
	case f == fieldShare || r.columns[f].percent:
		sum.percent = true
	default:
		sum.value = r.scaled(row, f, fig)
	}
	if f == fieldRetention || f == fieldRecovery {
		sum.value = math.Abs(sum.value) // Accountants write deductions in brackets.
	} else if sum.value < 0 {
		r.fault(row, f, "%s is negative", text.Quote(r.get(row, f)))
	}
	sum.value = r.ownPart(row, f, sum.value)
	return sum
}

// lessDeductions takes off money, or a percentage of the sum itself.
func (r *draftReader) lessDeductions(row Row, gross draftSum) draftSum {
	net := gross
	if !gross.given || gross.followsWork {
		return net
	}
	for _, f := range []field{fieldRetention, fieldRecovery} {
		switch deduction := r.sumIn(row, f); {
		case deduction.value == 0:
		case gross.percent:
			r.fault(row, f, "%s cannot be taken off a share of the price; give the net share", text.Quote(r.get(row, f)))
		case deduction.percent:
			net.value -= gross.value * deduction.value / 100
		default:
			net.value -= deduction.value
		}
	}
	net.value = contract.Tidy(net.value)
	return net
}
