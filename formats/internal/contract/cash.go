package contract

import (
	"github.com/paysched/paysched/formats/internal/text"
	catalogue "github.com/paysched/paysched/internal/terms"
	"github.com/paysched/paysched/internal/wording"
)

const (
	defaultDefectsShare  = 0.5
	defaultDefectsPeriod = "12mo"
)

// ratePerPeriod turns a yearly rate into a continuous one.
func (d deal) ratePerPeriod(term string, yearly float64) float64 {
	if yearly > 1 {
		d.file.Note("doubtful_"+term, 1, "%s of %g is read as %g%% a year; %g is %g%%", labelOf(term), yearly, Tidy(100*yearly), Tidy(yearly/100), yearly)
	}
	return wording.PeriodRate(d.instance.Calendar, yearly)
}

// setPlainTerms sets every sum and length that goes into its field of Terms as it is. The
// steps after it deal with those that depend on each other.
func (d deal) setPlainTerms() {
	for _, term := range catalogue.All {
		given := term.Text(d.given)
		isPlain := term.Kind == catalogue.Sum || term.Kind == catalogue.DailySum || term.Kind == catalogue.Length
		switch {
		case !isPlain || given == "" || term.Field == "advance":
		case isNone(given):
			term.Sets.Clear(d.instance.Terms)
		case term.Kind == catalogue.Sum:
			term.Sets.Set(d.instance.Terms, *d.sum(term.Field, given))
		case term.Kind == catalogue.DailySum:
			term.Sets.Set(d.instance.Terms, d.sumPerPeriod(term.Field, given))
		default:
			term.Sets.Set(d.instance.Terms, float64(d.periods(term.Field, given)))
		}
	}
}

// setTiming sets the terms that say when money moves.
func (d deal) setTiming() {
	terms, given := d.instance.Terms, d.given
	if given.ContractorRate != nil {
		terms.ContractorDiscountRate = new(d.ratePerPeriod("contractor_rate", given.GetContractorRate()))
	}
	d.setAdvance()
	d.setDefects()
	d.setSpreadCosts()
}

func (d deal) setAdvance() {
	terms, term := d.instance.Terms, "retention"
	if d.given.Advance != "" {
		terms.AdvanceRatio, term = 0, "advance"
		if sum := d.sum(term, d.given.Advance); sum != nil && d.price() > 0 {
			terms.AdvanceRatio = Tidy(*sum / d.price())
		}
	}
	if terms.AdvanceRatio > terms.PaymentRatio {
		d.fault(term, "an advance of %.4g%% and retention of %.4g%% come to more than the price", 100*terms.AdvanceRatio, 100*(1-terms.PaymentRatio))
	}
}

// setDefects completes a share or a period that comes without the other, as
// neither has an effect alone.
func (d deal) setDefects() {
	terms, share, length := d.instance.Terms, d.given.DefectsShare, d.given.DefectsPeriod
	if length == "" && d.given.GetDefectsShare() > 0 && terms.DefectsPeriod == 0 {
		length = defaultDefectsPeriod
		terms.DefectsPeriod = d.periods("defects_period", length)
		d.file.Default("defects_period", "%s", length)
	}
	switch {
	case isNone(length) && d.given.GetDefectsShare() > 0:
		d.fault("defects_share", `a share cannot be held through a defects period of "none"`)
	case isNone(length):
		terms.DefectsShare = 0
	default:
		if share, ok := d.share("defects_share", share, length != "" && terms.DefectsShare == 0, defaultDefectsShare, "of the retention"); ok {
			terms.DefectsShare = share
		}
	}
}

func (d deal) setSpreadCosts() {
	switch given := d.given; {
	case given.GetSpreadCosts() && isArrow(d.instance):
		d.fault("spread_costs", "costs can be spread only where activities are joined by links, and this project has events and arrows")
	case given.GetSpreadCosts() && given.CostShareAtStart != nil:
		d.fault("spread_costs", "costs are either spread or split between start and finish; leave out the cost share at start")
	case given.SpreadCosts != nil || given.CostShareAtStart != nil:
		d.instance.Terms.SpreadCosts = given.GetSpreadCosts()
	}
}

// setIncentives sets damages and the bonus, and the target that they count from.
func (d deal) setIncentives() {
	terms, given := d.instance.Terms, d.given
	if isNone(given.TargetFinish) {
		if isSet(given.Damages) || isSet(given.Bonus) {
			d.fault("target_finish", `damages and a bonus count from a target finish, so it cannot be "none"`)
		}
		terms.TargetFinish, terms.DamagesPerPeriod, terms.DamagesCap, terms.BonusPerPeriod = nil, 0, nil, 0
		return
	}
	if given.Damages != "" && given.DamagesCap == "" && terms.DamagesPerPeriod == 0 {
		terms.DamagesCap = nil
	}
	if given.TargetFinish != "" {
		terms.TargetFinish = new(d.targetFinish(given.TargetFinish))
	} else if terms.TargetFinish == nil && (isSet(given.Damages) || isSet(given.Bonus)) {
		terms.TargetFinish = new(d.targetFinish(planned))
		d.file.Default("target_finish", "%s (%s)", planned, d.moment(terms.GetTargetFinish()))
	}
}

func (d deal) checkRules() {
	for _, term := range catalogue.All {
		if term.JudgesResponse && isSet(term.Text(d.given)) && !d.contractorDiscounts() {
			d.fault(term.Field, "%s needs a contractor's rate above 0: without one, it does not mind when it is paid", text.Quote(term.Text(d.given)))
		}
	}
}

func (d deal) contractorDiscounts() bool {
	terms := d.instance.Terms
	return terms.GetContractorDiscountRate() > 0 || terms.ContractorDiscountRate == nil && terms.DiscountRate > 0
}
