package formats

import (
	"fmt"
	"math"

	"google.golang.org/protobuf/proto"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/draft"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/table"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

// DraftTemplate writes an Excel workbook to fill in with a draft payment schedule,
// which Import reads from ContractTerms.MilestoneTable. It starts with example
// payments, and lists the instance's activities and packages to choose from.
func DraftTemplate(instance *pb.Instance) ([]byte, error) { return draft.Template(instance) }

// applyTerms is contract.Apply, with the terms' draft read from its table.
func applyTerms(file *source.File, project table.Project, terms *pb.ContractTerms, attached *attachment, keepValues bool) {
	var drafted table.DraftTable
	attached.read(file, project.Instance, func(grid *table.Grid) { drafted = table.ReadDraft(file, grid, project.Index) })
	if file.Failed() {
		return
	}
	contract.Apply(file, project.Instance, withDeposit(file, project.Instance, terms, drafted), drafted.Payments, keepValues)
	if attached.isGiven() && !file.Failed() {
		compareWithPrice(file, project.Instance, drafted)
	}
}

// withDeposit takes a draft's deposit as the advance, unless the caller gives one.
func withDeposit(file *source.File, instance *pb.Instance, terms *pb.ContractTerms, drafted table.DraftTable) *pb.ContractTerms {
	if drafted.Advance == "" || drafted.Exported && instance.GetTerms().GetAdvanceRatio() > 0 {
		return terms
	}
	reading := file.Reading(table.Draft.Name)
	if terms.GetAdvance() != "" {
		reading.Remarks = append(reading.Remarks, fmt.Sprintf("the deposit of %s in %s is left out, as --advance gives the advance", drafted.Advance, drafted.AdvancePlace))
		return terms
	}
	reading.Remarks = append(reading.Remarks, fmt.Sprintf("the deposit of %s in %s is taken as the advance", drafted.Advance, drafted.AdvancePlace))
	file.Default("advance", "%s, the draft's deposit", drafted.Advance)
	terms = proto.CloneOf(terms)
	terms.Advance = drafted.Advance
	return terms
}

// compareWithPrice reports a draft's total, and doubts one that does not suit the price.
func compareWithPrice(file *source.File, instance *pb.Instance, drafted table.DraftTable) {
	const (
		// wellAboveAHundred is a price at which amounts that add up to 100 cannot be money.
		wellAboveAHundred = 1000
		tinyShare         = 0.01
	)
	price, total, fixed := contract.Summarize(instance).GetContractPrice(), 0.0, 0
	for _, m := range instance.GetTerms().GetMilestones() {
		if !m.GetFollowsWork() {
			total += m.GetAmount()
			fixed++
		}
	}
	if price <= 0 {
		return
	}
	reading := file.Reading(table.Draft.Name)
	reading.Remarks = append(reading.Remarks, totalInWords(instance, fixed, total, price))
	switch {
	case drafted.Bare != "" && fixed > 1 && math.Abs(total-100) < 0.5 && price > wellAboveAHundred:
		file.FieldFault("terms.milestone_table", "the draft: the amounts come to 100, so they may be percentages of the price of %s, or money; "+
			"choose with --column draft.share=%s or --column draft.amount=%s", wording.Amount(price), drafted.Bare, drafted.Bare)
	case drafted.Total > 0 && math.Abs(drafted.Total-price) > tinyShare*tinyShare*price && (drafted.Exported || drafted.Total > total+0.01*float64(fixed)):
		file.Note("draft_total", 1, "the draft gives a total of %s, but the contract price is %s; --price sets it", wording.Amount(drafted.Total), wording.Amount(price))
	case fixed == len(instance.GetTerms().GetMilestones()) && total < tinyShare*price && price > wellAboveAHundred:
		file.Note("draft_total", 1, "the draft's payments come to only %s of a price of %s; if they are percentages or thousands, say so in their heading",
			wording.Amount(total), wording.Amount(price))
	}
}

func totalInWords(instance *pb.Instance, fixed int, total, price float64) string {
	terms := instance.GetTerms()
	following := len(terms.GetMilestones()) - fixed
	if fixed == 0 {
		return "each amount follows the work that it names, and the last payment takes the rest of the price of " + wording.Amount(price)
	}
	words := fmt.Sprintf("%s in %s, which is %s of the price of %s", wording.Amount(total), wording.Count(fixed, "payment"), wording.Percent(total/price), wording.Amount(price))
	if following > 0 {
		return fmt.Sprintf("%s, besides %s by the work named; the last payment takes the rest", words, wording.Count(following, "payment"))
	}
	rest := price*(1-terms.GetAdvanceRatio()-terms.GetDefectsShare()*(1-terms.GetPaymentRatio())) - total
	return fmt.Sprintf("%s; that leaves %s for the last payment", words, wording.Amount(max(0, rest)))
}
