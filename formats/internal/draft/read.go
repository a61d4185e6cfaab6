package draft

import (
	"fmt"
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/idcell"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/table"
	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Annex holds, by a payment's number, the ids that are too many for its cell.
type Annex map[string][]string

// ReadAnnex is empty for a grid that has none.
func ReadAnnex(grid *table.Grid) Annex {
	annex := make(Annex)
	if l := findLayout(grid, func(l *layout) bool { return l.has(number) && l.has(activity) && l.has(required) }); l != nil {
		for _, row := range l.of(AnnexSheet) {
			if no := l.get(row, number); strings.EqualFold(l.get(row, required), "yes") {
				annex[no] = append(annex[no], idcell.Unescape(l.get(row, activity)))
			}
		}
	}
	return annex
}

func isSchedule(l *layout) bool { return l.has(activities) && (l.has(amount) || l.has(share)) }

// Read lists a draft's payments before the last. It asks for the annex only if a
// row refers to it.
func Read(file *source.File, grid *table.Grid, annex func() Annex) (payments []contract.Drafted) {
	l := findLayout(grid, isSchedule)
	if l == nil {
		var first []string
		if len(grid.Rows) > 0 {
			first = grid.Rows[0].Cells
		}
		file.Fault("", `it needs columns headed "Activity ids" and "Amount" or "Share", but its first row has %s`, text.List(first))
		return nil
	}
	rows := l.payments(file)
	sums := newSums(file, l, rows)
	for _, row := range rows {
		payment := contract.Drafted{DraftPayment: &pb.DraftPayment{Name: l.get(row, name)}, Place: l.place(row)}
		payment.Amount, payment.Share = sums.of(row)
		if ids := l.get(row, activities); strings.EqualFold(ids, "see "+AnnexSheet+", and earlier stages") {
			if len(payments) > 0 {
				payment.Activities = slices.Clone(payments[len(payments)-1].Activities)
			}
			payment.Activities = append(payment.Activities, annex()[l.get(row, number)]...)
		} else if !strings.EqualFold(ids, "see "+AnnexSheet) {
			payment.Activities = idcell.Split(ids)
		} else if payment.Activities = annex()[l.get(row, number)]; payment.Activities == nil {
			file.Fault(payment.Place, "the row refers to the annex, which lists no required activity for No. %s", text.Quote(l.get(row, number)))
		}
		payments = append(payments, payment)
	}
	if len(payments) == 0 && !file.Failed() {
		file.Fault("", "it has no payment before the last; for one payment at the end, give --payments 1 and no draft")
	}
	return payments
}

// payments leaves out totals, remarks and the lines that follow from the terms.
func (l *layout) payments(file *source.File) (rows []table.Row) {
	for _, row := range l.of(ScheduleSheet) {
		named, priced := l.get(row, activities) != "", l.get(row, amount)+l.get(row, share) != ""
		isTotal := slices.ContainsFunc(row.Cells, func(cell string) bool { return totals[plain(cell)] })
		switch what := plain(l.get(row, kind)); {
		case isTotal && (!named || totals[plain(l.get(row, activities))]) && what != "interim":
			if l.has(kind) { // In an exported plan, other tables follow.
				return rows
			}
		case what == "interim", what == "" && (named || priced && !l.has(kind)):
			rows = append(rows, row)
		case what == "", what == "advance", what == "final", what == "lateretention", !named && !priced:
		default:
			file.Fault(l.place(row), "the kind %s is not Advance, Interim, Final or Late retention", text.Quote(l.get(row, kind)))
		}
	}
	return rows
}

var totals = map[string]bool{"total": true, "totals": true, "subtotal": true, "grandtotal": true, "sum": true, "contractprice": true}

func (l *layout) place(row table.Row) string {
	if l.grid.Sheet == "" {
		return fmt.Sprintf("row %d", row.Number)
	}
	return fmt.Sprintf("sheet %s, row %d", text.Quote(l.grid.Sheet), row.Number)
}
