package table

import (
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/idcell"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	catalogue "github.com/paysched/paysched/internal/terms"
)

// DraftTable is what a draft payment schedule says.
type DraftTable struct {
	// Payments are those before the last, without the advance.
	Payments []contract.Drafted
	// Advance is the deposit as ContractTerms takes it, or empty. AdvancePlace is its row.
	Advance, AdvancePlace string
	// Total is the money in the last row of sums, or 0.
	Total float64
	// Exported says that paysched wrote the table.
	Exported bool
	// Bare is the letter of the column of amounts, if nothing shows that they are money.
	Bare string
}

// stage is one payment, which may take several rows.
type stage struct {
	// row is the first.
	row              Row
	title, condition string
	work             []contract.Work
	// named says that its rows name work, even if that is unknown.
	named bool
	sum   draftSum
	share *float64
}

type draftReader struct {
	*sheet
	index              *contract.WorkIndex
	out                DraftTable
	stages             []*stage
	sharesAreFractions bool
	// annex is read once a row refers to it.
	annex *annex
	// listsFinal says that a row is marked as the final payment.
	listsFinal bool
	// taxed says that a row of tax has been passed, so that later sums hold it.
	taxed bool
}

// ReadDraft returns nothing of use if the file then has faults.
func ReadDraft(file *source.File, grid *Grid, index *contract.WorkIndex) DraftTable {
	s := Draft.open(file, grid)
	if s == nil {
		return DraftTable{}
	}
	r := &draftReader{sheet: s, index: index, out: DraftTable{Exported: s.fixed}}
	r.rows = r.scheduleRows()
	if len(r.rows) > source.MaxActivities+catalogue.MaxPayments {
		file.Fault("", "it has far more rows than the limit of %d payments", catalogue.MaxPayments)
		return DraftTable{}
	}
	r.settleDraftColumns()
	if file.Failed() {
		return DraftTable{}
	}
	r.settleMarks()
	r.readStages(r.paymentRows())
	r.sortByOrder()
	for _, stage := range r.stages {
		r.addStage(stage)
	}
	if len(r.out.Payments) == 0 && !file.Failed() {
		file.Fault("", "it has no payment before the last; for one payment at the end, give --payments 1 and no draft")
	}
	r.noteBareAmounts()
	r.report()
	return r.out
}

// text drops the apostrophe with which exports guard what looks like a formula.
func (r *draftReader) text(row Row, f field) string { return unguarded(row.cell(r.at(f))) }

func unguarded(cell string) string {
	if rest, guarded := strings.CutPrefix(cell, "'"); guarded && strings.IndexAny(text.Trim(rest), "=+-@") == 0 {
		return rest
	}
	return cell
}

func (r *draftReader) namesWork(row Row) bool {
	isFilled := func(f field) bool {
		cell := r.text(row, f)
		if _, err := r.index.Find(cell, f == fieldPackages); err == nil {
			return true
		}
		// A title that serves to name the work may as well be that of a deposit.
		return !isNone(cell) && labelOf(cell) == noSum && roleOf(cell) == ordinaryRow
	}
	return isFilled(fieldActivities) || isFilled(fieldPackages)
}

func (r *draftReader) isPriced(row Row) bool {
	return !r.isEmpty(row, fieldAmount) || !r.isEmpty(row, fieldShare)
}

// paymentRows leaves out sums, remarks and repeated headers.
func (r *draftReader) paymentRows() (rows []Row) {
	var amounts, shares tally
	for _, row := range r.rows {
		if r.file.Hopeless() {
			break
		}
		named, label := r.namesWork(row), r.sumLabel(row)
		amount, share := r.peek(r.get(row, fieldAmount)), r.peek(strings.TrimSuffix(r.get(row, fieldShare), "%"))
		if amount == 0 {
			amount = r.peek(strings.TrimSuffix(r.get(row, fieldAmount), "%"))
		}
		unlabelled := r.text(row, fieldName) == "" && r.text(row, fieldKind) == ""
		switch {
		case slices.Equal(row.Cells, r.header.Cells):
		case !named && !r.isPriced(row) && r.text(row, fieldKind) == "":
			amounts.startSection()
			shares.startSection()
		case !named && (label != noSum && r.text(row, fieldKind) == "" || unlabelled && (amounts.isSum(amount) || shares.isSum(share) || r.isWhole(row, share))):
			r.noteTotal(row, label)
			if r.has(fieldKind) && label == plainSum { // In an exported plan, other things follow.
				return rows
			}
			amounts.startSection()
			shares.startSection()
		default:
			amounts.add(amount)
			shares.add(share)
			rows = append(rows, row)
		}
	}
	return rows
}

// isWhole reports a share of 100%.
func (r *draftReader) isWhole(row Row, share float64) bool {
	return share == 100 || share == 1 && !strings.HasSuffix(r.get(row, fieldShare), "%")
}

// noteTotal keeps the money of a sum, unless tax is in it.
func (r *draftReader) noteTotal(row Row, label sumLabel) {
	if label == taxSum {
		r.leaveOutSum(row, label)
		r.taxed = true
	}
	file := r.file
	r.file = file.Trial() // A sum that cannot be read does no harm.
	defer func() { r.file = file }()
	if fig, given := r.figure(row, fieldAmount); given && !fig.percent && !r.taxed && !r.has(fieldRetention) {
		r.out.Total = r.scaled(row, fieldAmount, fig)
	}
}

func (r *draftReader) readStages(rows []Row) {
	r.settleShares(rows)
	merged := r.mergedRows(fieldName, fieldNumber)
	for _, row := range rows {
		if r.file.Hopeless() {
			return
		}
		if !r.isInterim(row) {
			continue
		}
		r.checkWidth(row)
		next := &stage{row: row, title: r.text(row, fieldName), condition: r.conditionOf(row), named: r.namesWork(row)}
		next.sum, next.share = r.sumsOf(row)
		if next.named {
			next.work = r.workIn(row)
		}
		if last := len(r.stages) - 1; last >= 0 && r.continuesStage(r.stages[last], next, merged[row.Number]) {
			r.join(r.stages[last], next)
		} else {
			r.stages = append(r.stages, next)
		}
	}
}

// isInterim follows a column of kinds, in which the other payments follow from the terms.
func (r *draftReader) isInterim(row Row) bool {
	switch kind := strings.Join(words(r.text(row, fieldKind)), " "); kind {
	case "interim":
		return true
	case "":
		return !r.has(fieldKind) || r.namesWork(row)
	case "advance":
		sum, share := r.sumsOf(row)
		r.setAdvance(row, r.exactAdvance(sum, share))
	case "final":
		r.listsFinal = true
	case "late retention":
	default:
		if r.namesWork(row) || r.isPriced(row) {
			r.fault(row, fieldKind, "the kind %s is not Advance, Interim, Final or Late retention", text.Quote(r.text(row, fieldKind)))
		}
	}
	return false
}

func (r *draftReader) workIn(row Row) []contract.Work {
	list := func(f field) []contract.Work {
		cell := r.text(row, f)
		if _, err := r.index.Find(cell, f == fieldPackages); err != nil && isNone(cell) {
			return nil
		}
		if f == fieldActivities && refersToAnnex(cell) {
			return r.workInAnnex(row, cell)
		}
		work, err := r.index.FindAll(idcell.Split(cell), f == fieldPackages || r.columns[f].field == fieldWBS)
		if err != nil {
			r.file.Fault(r.grid.place(row), "%v", err)
		}
		return work
	}
	activities := list(fieldActivities)
	if len(activities) > 0 && r.has(fieldPackages) && r.locates(row, activities[0]) {
		return activities
	}
	return append(activities, list(fieldPackages)...)
}

// locates reports a cell of packages that only says where the row's activity belongs.
func (r *draftReader) locates(row Row, activity contract.Work) bool {
	if r.fixed {
		return false
	}
	place, err := r.index.Find(r.text(row, fieldPackages), true)
	return err == nil && (place == activity || slices.Contains(r.index.Above(activity), place.Package))
}

// continuesStage reports a row that only lists more of the work of the stage above.
func (r *draftReader) continuesStage(above, next *stage, merged bool) bool {
	number := r.text(next.row, fieldNumber)
	sameNumber := number != "" && number == r.text(above.row, fieldNumber)
	sameTitle := next.title != "" && strings.EqualFold(next.title, above.title)
	switch {
	case r.has(fieldKind) && r.text(next.row, fieldKind) != "" || !next.named:
		return false
	case merged:
		return true
	case !next.sum.given:
		return sameNumber || sameTitle || next.title == "" || r.has(fieldNumber) && number == "" || r.at(fieldName) == r.at(fieldActivities) && above.sum.given && !above.named
	case !above.sum.given:
		return sameNumber || sameTitle || next.title == "" && above.title != ""
	case next.sum.followsWork:
		return above.sum.followsWork && (sameNumber || sameTitle)
	case (sameNumber || sameTitle && number == "") && next.sum == above.sum:
		r.file.Fault(r.grid.place(next.row), "the row repeats the stage and the amount of row %d, so it may be more work for that payment, or a payment of its own; "+
			"leave its amount empty, or give it another name", above.row.Number)
	case sameNumber || number == "" && (sameTitle || next.title == "" && above.title != ""):
		r.file.Warn(source.UntitledPayments, r.grid.place(next.row))
	}
	return false
}

func (r *draftReader) join(above, next *stage) {
	above.work = append(above.work, next.work...)
	above.named = true
	if next.condition != "" && !strings.Contains(above.condition, next.condition) {
		above.condition = strings.TrimSpace(above.condition + "\n" + next.condition)
	}
	switch {
	case !next.sum.given || next.sum.followsWork && above.sum.followsWork:
	case !above.sum.given:
		above.sum, above.share = next.sum, next.share
	case above.sum.percent == next.sum.percent && !above.sum.followsWork && !next.sum.followsWork:
		above.sum.value = contract.Tidy(above.sum.value + next.sum.value)
		above.share = nil
	default:
		r.file.Fault(r.grid.place(next.row), "the stage's rows mix money, shares and work, which cannot be added up")
	}
}

// addStage leaves a row without work to the terms, if its words say which.
func (r *draftReader) addStage(s *stage) {
	role := ordinaryRow
	if !s.named {
		role = r.roleOfRow(s.row)
	}
	place := r.grid.place(s.row)
	switch role {
	case depositRow:
		r.setAdvance(s.row, s.sum)
	case retentionRow:
		r.file.Note("draft_retention", 1, "the draft's %s, %s, is left to the terms: --retention, --defects-share and --defects-period say what is held and when it is released",
			place, text.Quote(s.title))
	case finalRow:
		r.file.Note("draft_final_payment", 1, "the draft's %s, %s, is taken as the final payment, which is what is left of the price", place, text.Quote(s.title))
	default:
		payment := &pb.DraftPayment{Name: s.title, Amount: s.sum.String(), Condition: s.condition}
		r.out.Payments = append(r.out.Payments, contract.Drafted{DraftPayment: payment, Place: place, Share: s.share, Work: s.work, BeforeFinal: r.listsFinal})
	}
}

func (r *draftReader) setAdvance(row Row, sum draftSum) {
	switch {
	case sum.value == 0:
	case r.out.Advance != "":
		r.file.Fault(r.grid.place(row), "this is a second deposit, after that in %s; add them up, or name the work that this one waits for", r.out.AdvancePlace)
	default:
		r.out.Advance, r.out.AdvancePlace = sum.String(), r.grid.place(row)
	}
}

// noteBareAmounts finds out whether anything but the heading's word says that the amounts are money.
func (r *draftReader) noteBareAmounts() {
	c, ok := r.columns[fieldAmount]
	if !ok || c.isMapped() || c.scale != 0 || r.currency != "" || r.has(fieldShare) || currencySign.MatchString(r.titles[c.index]) {
		return
	}
	r.out.Bare = letters(c.index)
}
