package table

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/text"
)

// fieldCostPart is a column such as "Labour cost", of which a table may have several.
const fieldCostPart field = "cost part"

func partField(n int) field { return fieldCostPart + field(strconv.Itoa(n)) }

// costField is the field of the n-th column that --column cost=A+B names.
func costField(f field, n int) field {
	if n == 0 {
		return f
	}
	return partField(n)
}

// settleCosts finds the columns that make up a row's cost: a total, or else its
// parts, or else a quantity and a rate.
func (r *reader) settleCosts() {
	r.settlePrice()
	if c := r.columns[fieldCost]; c.cumulative && !c.isMapped() && (len(r.parts) > 0 || r.has(fieldRate) && r.has(fieldQuantity)) {
		delete(r.columns, fieldCost)
	}
	var parts []field
	for n := range maxColumns {
		if c, ok := r.columns[partField(n)]; ok {
			if parts = append(parts, partField(n)); !c.isMapped() && (r.has(fieldCost) || c.rank >= vague && !r.isNumeric(partField(n))) {
				delete(r.columns, partField(n))
			}
		}
	}
	parts = slices.DeleteFunc(parts, func(f field) bool { return !r.has(f) })
	if len(parts) == 1 && r.columns[parts[0]].rank >= vague {
		delete(r.columns, parts[0])
		parts = nil
	}
	switch {
	case r.has(fieldCost):
		r.costFields = append([]field{fieldCost}, parts...)
	case len(parts) > 0:
		if r.costFields = r.withoutSubtotals(parts); len(r.costFields) > 1 {
			r.file.Note("summed_costs", len(r.costFields), "the cost is the sum of %s; --column cost=HEADING, or several joined by +, chooses others", r.titlesOf(r.costFields...))
		}
	case r.has(fieldRate) && r.has(fieldQuantity):
		r.costFields = []field{fieldRate}
		r.file.Note("summed_costs", 1, "the cost is the product of %s; --column cost=HEADING chooses another", r.titlesOf(fieldQuantity, fieldRate))
		return
	}
	delete(r.columns, fieldRate)
	delete(r.columns, fieldQuantity)
}

func (r *reader) titlesOf(fields ...field) string {
	var titles []string
	for _, f := range fields {
		titles = append(titles, r.titles[r.at(f)])
	}
	return text.List(titles)
}

// withoutSubtotals drops the parts that another already holds.
func (r *reader) withoutSubtotals(parts []field) []field {
	says := func(f field, names ...string) bool {
		return slices.ContainsFunc(words(r.titles[r.at(f)]), func(word string) bool { return slices.Contains(names, word) })
	}
	kept := parts
	if direct := slices.IndexFunc(parts, func(f field) bool { return says(f, "direct", "directo", "直接费") }); direct >= 0 {
		kept = slices.DeleteFunc(slices.Clone(parts), func(f field) bool {
			return f != parts[direct] && !says(f, "indirect", "indirecto", "overhead", "overheads", "间接费", "管理费")
		})
	}
	for _, f := range parts {
		if !slices.Contains(kept, f) {
			delete(r.columns, f)
		}
	}
	return kept
}

// settlePrice keeps the unit price in a bill of quantities from passing for an
// activity's earned value.
func (r *reader) settlePrice() {
	price := r.columns[fieldValue]
	if !r.has(fieldValue) || !r.has(fieldQuantity) || price.isMapped() {
		return
	}
	amounts := slices.IndexFunc(r.titles, func(title string) bool {
		return strings.EqualFold(title, "amount") || strings.EqualFold(title, "total")
	})
	prices, costs, products := 0.0, 0.0, 0
	for _, row := range r.rows {
		rate, quantity := r.peek(r.get(row, fieldValue)), r.peek(r.get(row, fieldQuantity))
		prices, costs = prices+rate*cmp.Or(price.scale, 1), costs+r.peek(r.get(row, fieldCost))*cmp.Or(r.columns[fieldCost].scale, 1)
		if quantity != 1 && rate*quantity > 0 && math.Abs(rate*quantity-r.peek(cmp.Or(row.cell(amounts), r.get(row, fieldCost)))) <= 0.01*rate*quantity {
			products++
		}
	}
	isPrice := slices.ContainsFunc(words(r.titles[price.index]), func(word string) bool { return priceWords[word] })
	if isTotal := slices.ContainsFunc(words(r.titles[price.index]), func(word string) bool { return word == "total" || word == "contract" || word == "bid" }); isTotal ||
		2*products < len(r.rows) && (!isPrice || costs > 0 && 2*prices >= costs) {
		return
	}
	r.file.Note("unit_rates", 1, "the column %s is taken for a unit rate, not an earned value; --column earned_value=HEADING overrules that", r.titlesOf(fieldValue))
	r.put(fieldRate, price.index, price.meaning)
	switch {
	case amounts < 0 || amounts == r.at(fieldCost):
	case r.has(fieldCost): // beside a cost, the priced amount is what is earned
		r.put(fieldValue, amounts, meaning{})
	default:
		r.put(fieldCost, amounts, meaning{})
	}
}

var priceWords = wordSet("price prices precio preis prix")

// peek reads a number to judge a column by, and gives 0 for anything else.
func (s *sheet) peek(cell string) float64 {
	number, _ := text.SplitCurrency(cell[:min(len(cell), maxFigureBytes)])
	n, err := text.Number(number, 0)
	if err != nil {
		n, _ = text.Number(number, cmp.Or(s.moneyMark, '.'))
	}
	return n
}

func (s *sheet) isNumeric(f field) bool {
	return !slices.ContainsFunc(s.rows, func(row Row) bool {
		cell := s.get(row, f)
		return !isNone(cell) && s.peek(cell) == 0 && !strings.Contains(cell, "0")
	})
}

// cost is 0, and not given, if all its cells are empty.
func (r *reader) cost(row Row) (sum float64, given bool) {
	for _, f := range r.costFields {
		amount, filled := r.signedMoney(row, f)
		if f == fieldRate && filled && !r.isEmpty(row, fieldQuantity) {
			quantity, err := r.number(row, fieldQuantity, r.get(row, fieldQuantity))
			if err != nil {
				r.fault(row, fieldQuantity, "%s %v", text.Quote(r.get(row, fieldQuantity)), err)
			}
			amount = contract.Tidy(amount * quantity)
		}
		sum, given = sum+amount, given || filled
	}
	return sum, given
}

var allowance = regexp.MustCompile(`contingen|allowance|reserve|provision|overhead|prelim|general conditions|insurance|\bbonds?\b|\bfees?\b|\brisk|imprevisto|gastos generales|预备费|不可预见|管理费|discount|rebate|credit`)

// isAllowance reports a sum that belongs to the whole project and has no time of
// its own, such as a contingency.
func (r *reader) isAllowance(e *entry) bool {
	row := e.rows[0]
	name := text.Fold(r.get(row, fieldID) + " " + r.get(row, fieldLabel) + " " + e.Name)
	return !e.linked && e.StartEvent == "" && (r.has(fieldID) && r.get(row, fieldID) == "" && e.Name != "" || allowance.MatchString(name) || e.Modes[0].Cost < 0)
}
