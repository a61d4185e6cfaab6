package contract

import (
	"cmp"
	"strings"

	"google.golang.org/protobuf/proto"

	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	catalogue "github.com/paysched/paysched/internal/terms"
	"github.com/paysched/paysched/internal/wording"
)

const (
	typical = "typical"
	// fromPreset ends the words of each default that the preset supplies.
	fromPreset = " (" + typical + ")"

	typicalContractorRate = 0.10
)

func (d deal) usesPreset() bool { return d.given.Preset != "" || d.given.ForProposal }

// keepsFileTerms says that the typical terms only fill gaps. A preset that is asked for by
// name overrides the file.
func (d deal) keepsFileTerms() bool { return d.given.Preset == "" }

// fileGives reports whether the file has a term that the typical one must leave alone.
func (d deal) fileGives(field string) bool {
	term, _ := catalogue.Find(field)
	return d.keepsFileTerms() && term.Sets.IsSet(d.instance.Terms)
}

func (d deal) sayTypical(term, words string) { d.file.Default(term, "%s%s", words, fromPreset) }

// withPreset returns the given terms over the preset's. It leaves out what would
// contradict a given term or the project's form. The rules come last, in
// setTypicalRules, as they depend on everything else.
func (d deal) withPreset() *pb.ContractTerms {
	if d.given.Preset != "" && !strings.EqualFold(text.Trim(d.given.Preset), typical) {
		d.fault("preset", "there is no preset %s; the only one is %q", text.Quote(d.given.Preset), typical)
	}
	t := proto.CloneOf(d.given)
	share := func(term string, field **float64, value float64, words string) {
		if *field == nil && !d.fileGives(term) {
			*field = &value
			d.sayTypical(term, words)
		}
	}
	words := func(term string, field *string, value, explained string) {
		if *field == "" && !d.fileGives(term) {
			*field = value
			d.sayTypical(term, cmp.Or(explained, value))
		}
	}
	d.addTypicalBasis(t)
	share("annual_rate", &t.AnnualRate, 0.06, "6% a year")
	if !d.keepsFileTerms() || d.clientRate(t) <= typicalContractorRate {
		share("contractor_rate", &t.ContractorRate, typicalContractorRate, "10% a year")
	}
	words("payment_delay", &t.PaymentDelay, "28d", "")
	share("retention", &t.Retention, 0.05, "5% of earned value")
	if !isNone(t.DefectsPeriod) {
		share("defects_share", &t.DefectsShare, 0.5, "50% of the retention")
	}
	if t.GetDefectsShare() > 0 {
		words("defects_period", &t.DefectsPeriod, "12mo", "")
	}
	costsAreTimed := t.SpreadCosts != nil || t.CostShareAtStart != nil || d.fileGives("spread_costs") || d.fileGives("cost_share_at_start")
	if !costsAreTimed && !isArrow(d.instance) {
		t.SpreadCosts = new(true)
		d.sayTypical("spread_costs", "yes")
	}
	if !isNone(t.TargetFinish) && !isNone(t.Damages) {
		words("target_finish", &t.TargetFinish, planned, "")
		words("damages", &t.Damages, "0.05%", "0.05% of the price a working day")
		words("damages_cap", &t.DamagesCap, "10%", "10% of the price")
	}
	return t
}

func (d deal) addTypicalBasis(t *pb.ContractTerms) {
	switch {
	case t.Basis != 0 || len(d.draft) > 0 || isSet(t.Valuations):
	case !t.ForProposal:
		t.Basis = basis.Stages.ID
		d.sayTypical("basis", basis.Stages.Name)
	case len(d.instance.GetTerms().GetMilestones()) == 0:
		t.Basis = basis.Deliverables.ID // A proposal tries every way, so this is not reported.
	}
}

// clientRate is the yearly rate that is given, or else the file's.
func (d deal) clientRate(t *pb.ContractTerms) float64 {
	if t.AnnualRate != nil {
		return t.GetAnnualRate()
	}
	return Tidy(wording.YearlyRate(d.instance.Calendar, d.instance.GetTerms().GetDiscountRate()))
}
