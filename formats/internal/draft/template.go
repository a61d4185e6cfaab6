// Package draft writes a draft payment schedule to fill in.
package draft

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/idcell"
	"github.com/paysched/paysched/formats/internal/table"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/workdays"
)

var templateHelp = [][]any{
	{"Column", "What to write"},
	{"Payment", "A name. The rows that are there are examples to replace."},
	{"Activity ids", "What must be complete for the payment to fall due: ids or names from the sheets Activities and Packages, parted by semicolons."},
	{"Amount", "What is paid, after retention and recovery of any advance. Or write work, to pay for the named work and all that it waits for."},
	{"Share", "Or, where Amount is empty, the same as a share of the contract price."},
	{"Condition", "Optional: your own words for what must be complete, which the contract document repeats."},
	{"Left out", "The final payment is whatever remains of the price. It needs no row, nor do the advance and retention."},
	{"Then run", "paysched compare SCHEDULE --contract typical --milestones FILE.xlsx"},
}

// planned is an activity with its end in the baseline.
type planned struct {
	*pb.Activity
	end int64
}

// Template writes a draft to fill in.
func Template(instance *pb.Instance) ([]byte, error) {
	const moneyFormat, percentFormat, textFormat = 4, 10, 49
	var work []planned
	for i, end := range contract.PlannedEnds(instance) {
		work = append(work, planned{instance.Activities[i], end})
	}
	slices.SortStableFunc(work, func(a, b planned) int { return cmp.Compare(a.end, b.end) })

	book := excelize.NewFile()
	defer book.Close()
	faults := []error{book.SetSheetName(book.GetSheetName(0), table.ScheduleSheet)}
	style := func(s excelize.Style) int {
		id, err := book.NewStyle(&s)
		faults = append(faults, err)
		return id
	}
	addSheet := func(name string, rows [][]any, widths []float64, formats ...int) {
		_, err := book.NewSheet(name)
		for i, width := range widths {
			column := string(rune('A' + i))
			err = errors.Join(err, book.SetColWidth(name, column, column, width), book.SetColStyle(name, column, style(excelize.Style{NumFmt: formats[i]})))
		}
		for i := 0; i < len(rows) && err == nil; i++ {
			err = book.SetSheetRow(name, fmt.Sprint("A", i+1), &rows[i])
		}
		faults = append(faults, err, book.SetRowStyle(name, 1, 1, style(excelize.Style{Font: &excelize.Font{Bold: true}})))
	}
	// As text, a list such as 1,2 or 3-4 is not turned into a number or a date.
	addSheet(table.ScheduleSheet, examplePayments(work), []float64{45, 35, 18, 10, 45}, textFormat, textFormat, moneyFormat, percentFormat, textFormat)
	addSheet("Activities", activityList(instance, work), []float64{18, 55, 16, 18, 18}, textFormat, textFormat, 0, moneyFormat, textFormat)
	addSheet("Packages", packageList(instance), []float64{18, 55, 18}, textFormat, textFormat, textFormat)
	addSheet("How to fill in", templateHelp, []float64{14, 100}, 0, 0)
	content, err := book.WriteToBuffer()
	if err := errors.Join(append(faults, err)...); err != nil {
		return nil, fmt.Errorf("building the workbook: %w", err)
	}
	return content.Bytes(), nil
}

// examplePayments pays after each fifth of the value, or of the activities where
// there is none, and leaves room for retention.
func examplePayments(work []planned) [][]any {
	const step, paidOut = 0.2, 0.9
	rows, price := [][]any{{"Payment", "Activity ids", "Amount", "Share", "Condition"}}, 0.0
	for _, a := range work {
		price += a.GetEarnedValue()
	}
	unpaid, first := 0.0, 0
	for i, a := range work[:max(len(work)-1, 0)] {
		if price > 0 {
			unpaid += a.GetEarnedValue() / price
		} else {
			unpaid += 1 / float64(len(work))
		}
		if unpaid >= step {
			rows = append(rows, []any{cmp.Or(a.GetName(), a.GetId()), lastOf(work[first : i+1]), nil, math.Floor(100*paidOut*unpaid) / 100})
			unpaid, first = 0, i+1
		}
	}
	return rows
}

// lastOf lists the latest activities of a stage that no other in it follows.
func lastOf(stage []planned) string {
	const most = 20
	followed := make(map[string]bool)
	for _, a := range stage {
		for _, link := range a.GetPredecessors() {
			followed[link.GetActivity()] = followed[link.GetActivity()] || !contract.FromStart(link.GetType())
		}
	}
	var ids []string
	for i, a := range stage {
		if id := a.GetId(); !followed[id] || i == len(stage)-1 {
			ids = append(ids, id)
		}
	}
	return idcell.Join(ids[max(len(ids)-most, 0):])
}

func activityList(instance *pb.Instance, work []planned) [][]any {
	dates, _ := workdays.New(instance.GetCalendar())
	rows := [][]any{{"ID", "Name", "Planned finish", "Earned value", "Package"}}
	for _, a := range work {
		var finish any = a.end
		if date := dates.FinishDate(int32(min(a.end, math.MaxInt32))); date != "" {
			finish = date
		}
		rows = append(rows, []any{a.GetId(), a.GetName(), finish, a.GetEarnedValue(), a.GetPackage()})
	}
	return rows
}

func packageList(instance *pb.Instance) [][]any {
	rows := [][]any{{"ID", "Name", "Part of"}}
	for _, p := range instance.GetPackages() {
		rows = append(rows, []any{p.GetId(), p.GetName(), p.GetParent()})
	}
	return rows
}
