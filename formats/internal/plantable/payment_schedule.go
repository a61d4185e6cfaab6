package plantable

import (
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/idcell"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
)

var kinds = map[pb.ExhibitLineKind]string{
	pb.ExhibitLineKind_EXHIBIT_LINE_KIND_ADVANCE:        "Advance",
	pb.ExhibitLineKind_EXHIBIT_LINE_KIND_INTERIM:        "Interim",
	pb.ExhibitLineKind_EXHIBIT_LINE_KIND_FINAL:          "Final",
	pb.ExhibitLineKind_EXHIBIT_LINE_KIND_LATE_RETENTION: "Late retention",
}

// IsValuation reports whether a line falls due by its date alone. The provisions say once
// what all such lines pay for.
func (p *Plan) IsValuation(line Line) bool { return line.IsInterim() && p.Basis.Valued() }

func (p *Plan) condition(line Line) string {
	if p.IsValuation(line) {
		return "Work to that date."
	}
	return line.GetCondition()
}

// paymentSchedule can be read back as a draft. Whatever its reader finds in "What must
// be complete" beyond the standard wording is a condition that a person typed.
func (p *Plan) paymentSchedule() Table {
	namesWork := p.Basis.Trigger == basis.AtNamedWork
	kind := columnOf("Kind", func(l Line) any { return kinds[l.GetKind()] })
	t := tableOf("Payment schedule", p.Lines, slices.Concat(
		[]column[Line]{
			columnOf("No.", func(l Line) any { return numbered(l.Number) }),
			kind.onlyIf(!p.ContractOnly),
			columnOf("Payment", func(l Line) any { return l.GetName() }),
			columnOf("What must be complete", func(l Line) any {
				return strings.Join(nonEmpty(l.GetTypedCondition(), p.condition(l)), "\n")
			}),
			columnOf("Expected date", func(l Line) any { return Date(l.GetDate()) }).onlyIf(p.Dated()),
		},
		p.simulatedDates(),
		[]column[Line]{
			columnOf("Amount", func(l Line) any { return Money(l.GetAmount()) }),
			columnOf("Share", func(l Line) any { return Share(l.GetShare()) }),
			columnOf("Gross amount", func(l Line) any { return Money(l.GetWorkValue()) }),
			columnOf("Retention held", func(l Line) any { return Money(l.GetRetention()) }),
			columnOf("Advance recovered", func(l Line) any { return Money(l.GetAdvanceRecovered()) }).onlyIf(p.HasAdvance()),
			columnOf("Period", func(l Line) any { return l.GetTime() }).printedIf(!p.Dated()),
			kind.printedIf(false).onlyIf(p.ContractOnly),
			columnOf("Activity ids", func(l Line) any { return l.idCell }).printedIf(false),
			columnOf("Package ids", func(l Line) any { return idcell.Join(l.GetNamedPackages()) }).printedIf(false).onlyIf(namesWork),
			columnOf("Standard wording", func(l Line) any { return p.condition(l) }).printedIf(false).onlyIf(!p.Basis.Valued()),
			columnOf("Order", stageNumber).printedIf(false).onlyIf(!p.inStageOrder()),
		},
	)...)
	price := p.Evaluation.GetContractPrice()
	t.Preface = nonEmpty("Payment schedule: "+p.Title(), p.Warning(), "Contract price: "+p.Words.ExactMoney(price)+".")
	t.Warning = p.Warning()
	t.setTotal(map[string]any{
		"Payment": "Total", "Amount": Money(price), "Gross amount": Money(price), "Retention held": Money(0), "Advance recovered": Money(0),
	})
	t.Remarks = p.Provisions()
	t.Signed = p.Signed()
	return t
}

func stageNumber(line Line) any {
	if !line.IsInterim() {
		return nil
	}
	return line.Payment.GetStage() + 1
}

// HasAdvance reports whether anything is paid at the start.
func (p *Plan) HasAdvance() bool { return p.Instance.GetTerms().GetAdvanceRatio() > 0 }
