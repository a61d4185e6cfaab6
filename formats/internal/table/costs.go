package table

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

// Costs is a table of activities' costs, given beside a schedule.
var Costs = &Kind{
	Name: "costs", rowNoun: "activity",
	fields:     []field{fieldID, fieldCost, fieldValue, fieldQuantity, fieldRate, fieldMode, fieldResource, fieldCrashDuration, fieldCrashCost},
	figures:    []field{fieldCost, fieldValue, fieldRate},
	understand: understand, score: scoreAttachment, fixedLayout: p6Activities.layout,
}

// costRow is one row's money.
type costRow struct {
	Row
	cost, value    float64
	costed, valued bool
}

type costReader struct {
	*reader
	Project
	listed map[*pb.Activity]bool
}

// SetCosts gives activities the costs, earned values and crash modes in a table. It
// returns the activities that got a cost.
func SetCosts(file *source.File, grid *Grid, project Project) map[*pb.Activity]bool {
	s := Costs.open(file, grid)
	if s == nil {
		return nil
	}
	r := &costReader{reader: &reader{sheet: s}, Project: project, listed: make(map[*pb.Activity]bool)}
	r.week = project.workingDays()
	r.settleCostColumns()
	if file.Failed() {
		return nil
	}
	order, rowsOf := r.readCostRows()
	for _, work := range order {
		if work.Activity != nil && !file.Hopeless() {
			r.price(work.Activity, rowsOf[work])
		}
	}
	r.pricePackages(order, rowsOf)
	read := append([]field{fieldID, fieldLabel, fieldName, fieldQuantity, fieldValue, fieldMode, fieldResource, fieldCrashDuration, fieldCrashCost}, r.costFields...)
	maps.DeleteFunc(r.columns, func(f field, _ column) bool { return !slices.Contains(read, f) })
	r.reportAndWarn()
	return r.listed
}

func (r *costReader) settleCostColumns() {
	r.chooseWorkColumn(fieldID, r.Index)
	r.fillMerges(fieldID)
	r.settleCosts()
	valuesOnly := len(r.costFields) == 0 && r.has(fieldValue)
	switch {
	case r.file.Failed():
	case !r.has(fieldID) || len(r.costFields) == 0 && !valuesOnly:
		r.file.Fault("", `it needs columns headed "ID" and "Cost", but has %s; or name them, as with %s`, r.headings(r.grid), Costs.flag(fieldCost, "HEADING"))
	case valuesOnly && !r.isSettled(fieldValue) && !contract.HasCosts(r.Instance.Activities...):
		letter := letters(r.at(fieldValue))
		r.file.Fault(r.grid.place(r.header), "%s may be what the contractor spends, or what the client owes, and nothing else gives a cost; choose with %s or %s",
			r.named(r.at(fieldValue)), Costs.flag(fieldCost, letter), Costs.flag(fieldValue, letter))
	}
}

// readCostRows groups the rows by the work that they name, in the table's order.
func (r *costReader) readCostRows() (order []contract.Work, rowsOf map[contract.Work][]costRow) {
	rowsOf = make(map[contract.Work][]costRow)
	var sums tally
	for _, row := range r.rows {
		if r.file.Hopeless() {
			break
		}
		work, err := r.workOf(row, r.Project)
		if err != nil && r.skips(row, r.Project, &sums, r.peekCost(row)) {
			continue
		}
		r.checkWidth(row)
		money := costRow{Row: row}
		money.cost, money.costed = r.cost(row)
		money.value, money.valued = r.signedMoney(row, fieldValue)
		switch {
		case err != nil && (money.costed || money.valued):
			r.fault(row, fieldID, "%v", err)
		case err != nil:
			sums.startSection()
		default:
			if rowsOf[work] == nil {
				order = append(order, work)
			}
			rowsOf[work] = append(rowsOf[work], money)
			sums.add(r.peekCost(row))
		}
	}
	return order, rowsOf
}

// price takes an activity's rows for its modes in order, or for items that add up. The
// last row prices any modes that remain.
func (r *costReader) price(a *pb.Activity, rows []costRow) {
	if len(rows) > 1 && !r.areModes(a, rows) {
		r.file.Warn(source.SummedRows, a.Id)
		if slices.ContainsFunc(rows, func(row costRow) bool { return !row.costed }) && sumOf(rows).costed {
			r.file.Warn(source.MissingCosts, a.Id)
		}
		rows = []costRow{sumOf(rows)}
	}
	share, begun := r.Left[a.GetId()]
	if !begun {
		share = 1
	}
	for n, row := range rows {
		if n >= len(a.Modes) {
			r.fault(row.Row, fieldID, "activity %s has more rows than its %s", text.Quote(a.Id), wording.Count(len(a.Modes), "mode"))
			return
		}
		if row.cost < 0 || row.value < 0 {
			r.fault(row.Row, fieldID, "the money of activity %s is negative; take the credit off the work that it belongs to", text.Quote(a.Id))
		}
		if row.valued {
			a.EarnedValue = share * row.value
		}
		if row.costed {
			r.listed[a] = true
			for _, mode := range a.Modes[n:] {
				mode.Cost = share * row.cost
			}
		}
		r.setCrashMode(row.Row, a)
	}
}

func (r *costReader) areModes(a *pb.Activity, rows []costRow) bool {
	differ := func(f field) bool {
		return slices.ContainsFunc(rows, func(row costRow) bool { return r.get(row.Row, f) != "" && r.get(row.Row, f) != r.get(rows[0].Row, f) })
	}
	switch {
	case differ(fieldMode) || differ(fieldDuration):
		return true
	case len(rows) > len(a.Modes) || r.isSettled(fieldResource) && r.has(fieldResource):
		return false
	case !r.has(fieldMode) && r.itemColumn(rows[0].Row, rows[1].Row) >= 0:
		r.fault(rows[1].Row, fieldID, "the rows of %s may price its modes in turn, or be items that add up; add a Mode column, or give %s",
			text.Quote(a.Id), Costs.flag(fieldResource, letters(r.itemColumn(rows[0].Row, rows[1].Row))))
	}
	return true
}

func sumOf(rows []costRow) costRow {
	sum := costRow{Row: rows[0].Row}
	for _, row := range rows {
		sum.cost = contract.Tidy(sum.cost + row.cost)
		sum.value = contract.Tidy(sum.value + row.value)
		sum.costed = sum.costed || row.costed
		sum.valued = sum.valued || row.valued
	}
	return sum
}

// pricePackages shares a package's money by duration, unless the table prices work under
// it too: then its row repeats theirs.
func (r *costReader) pricePackages(order []contract.Work, rowsOf map[contract.Work][]costRow) {
	hasPricedWork := make(map[string]bool)
	for _, work := range order {
		if sum := sumOf(rowsOf[work]); sum.costed || sum.valued {
			for _, id := range r.Index.Above(work) {
				hasPricedWork[id] = true
			}
		}
	}
	for _, work := range order {
		sum := sumOf(rowsOf[work])
		switch {
		case work.Package == "" || !sum.costed && !sum.valued:
		case hasPricedWork[work.Package]:
			r.file.Warn(source.TotalRows, work.Package)
		default:
			r.file.Warn(source.SpreadCosts, work.Package)
			r.shareAmong(r.Index.Under(work.Package), sum)
		}
	}
}

func (r *costReader) shareAmong(activities []*pb.Activity, sum costRow) {
	length := func(a *pb.Activity) float64 {
		if len(a.Modes) == 0 {
			return 0
		}
		return float64(a.Modes[0].Duration)
	}
	total := 0.0
	for _, a := range activities {
		total += length(a)
	}
	for _, a := range activities {
		share := 1 / float64(len(activities))
		if total > 0 {
			share = length(a) / total
		}
		part := sum
		part.Row = Row{Number: sum.Number}
		part.cost, part.value = contract.Tidy(share*sum.cost), contract.Tidy(share*sum.value)
		r.price(a, []costRow{part})
	}
}

// setCrashMode adds a mode, or prices the one of that duration.
func (r *costReader) setCrashMode(row Row, a *pb.Activity) {
	span, given := r.duration(row, fieldCrashDuration)
	if !given {
		return
	}
	exact := r.periods(r.days(span))
	duration := int32(math.Ceil(exact - 1e-9))
	if float64(duration) > exact+1e-9 {
		r.file.Warn(source.RoundedTimes, a.Id)
	}
	i := slices.IndexFunc(a.Modes, func(m *pb.Mode) bool { return m.Duration == duration })
	if i < 0 {
		i, a.Modes = len(a.Modes), append(a.Modes, &pb.Mode{Name: "crash", Duration: duration})
	}
	if i > 0 {
		a.Modes[i].Cost = r.modeCost(row, fieldCrashCost)
	}
}

// peekCost is enough of a row's cost to know a sum by.
func (r *reader) peekCost(row Row) (sum float64) {
	for _, f := range r.costFields {
		if f == fieldRate {
			return r.peek(r.get(row, f)) * cmp.Or(r.peek(r.get(row, fieldQuantity)), 1)
		}
		sum += r.peek(r.get(row, f))
	}
	return sum
}
