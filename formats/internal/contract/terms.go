// Package contract puts terms in a planner's words on an instance, and fills in
// those that nobody gave.
package contract

import (
	"strings"
	"sync"

	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	catalogue "github.com/paysched/paysched/internal/terms"
	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/solver"
)

const (
	defaultPayments   = 6
	defaultRetention  = 0.10
	defaultAnnualRate = 0.08
	// defaultReturn is the client's return as a multiple of the contract price.
	defaultReturn = 1.5

	maxPayments = catalogue.MaxPayments
)

// deal is an instance whose terms are being set.
type deal struct {
	file     *source.File
	instance *pb.Instance
	given    *pb.ContractTerms
	draft    []Drafted
	// blank says that the file has no terms of its own.
	blank    bool
	baseline func() solver.PlannedTimes
}

// Apply changes only the given terms of an instance that has terms, and
// completes one that has none. It derives earned values where there are costs
// and nothing is earned, unless keepValues is set and the instance has terms.
// The table holds the rows of given.MilestoneTable.
func Apply(file *source.File, instance *pb.Instance, given *pb.ContractTerms, table []Drafted, keepValues bool) {
	if given == nil {
		given = &pb.ContractTerms{}
	}
	d := deal{file: file, instance: instance, given: given, draft: table, blank: instance.Terms == nil}
	d.baseline = sync.OnceValue(func() solver.PlannedTimes { return baseline(instance) })
	for _, payment := range given.Milestones {
		d.draft = append(d.draft, Drafted{DraftPayment: payment})
	}
	if d.usesPreset() {
		d.given = d.withPreset()
	}
	d.checkRanges()
	if file.Failed() {
		return
	}
	if d.blank {
		instance.Terms = &pb.Terms{}
	}
	unpriced := price(instance) == 0 && (d.blank || !keepValues || given.Markup != nil || given.Price != nil)
	d.setPrice(unpriced)
	d.setPayments(d.setPayable())
	d.setMoney(unpriced)
	d.setStartDate()
	d.setDeadline()
	d.setPlainTerms()
	d.setTiming()
	d.setIncentives()
	d.setUncertainty()
	d.checkRules()
	if !file.Failed() {
		d.setBasis()
	}
	if !file.Failed() {
		d.keepTypedTerms()
	}
	if !file.Failed() && d.usesPreset() {
		d.setTypicalRules()
	}
}

// fault records an error in a field of ContractTerms.
func (d deal) fault(term, format string, args ...any) {
	d.file.FieldFault("terms."+term, format, args...)
}

func (d deal) price() float64 { return price(d.instance) }

// payable is what the payments come to: the price without the advance and the
// late retention.
func (d deal) payable() float64 {
	terms := d.instance.Terms
	return d.price() * (1 - terms.AdvanceRatio - terms.DefectsShare*(1-terms.PaymentRatio))
}

func (d deal) checkRanges() {
	catalogue.CheckGiven(d.given, func(field, fault string) { d.fault(field, "%s", fault) })
	if len(d.given.Milestones) > 0 && len(d.given.MilestoneTable) > 0 {
		d.fault("milestones", "give a draft as milestones or as milestone_table, not both")
	}
}

// share returns a given share, or its default if one is called for.
func (d deal) share(name string, given *float64, useDefault bool, fallback float64, words string) (float64, bool) {
	if given != nil {
		return *given, true
	}
	if useDefault {
		d.file.Default(name, "%g%% %s", Tidy(100*fallback), words)
	}
	return fallback, useDefault
}

func (d deal) setPayments(payable int) {
	terms := d.instance.Terms
	switch {
	case d.given.Payments != nil:
		terms.Payments = d.given.GetPayments()
	case d.usesPreset() && d.namesWork() && terms.Payments == 0:
		terms.Payments = int32(min(typicalPayments, payable))
		d.sayTypical("payments", wording.Whole(terms.Payments))
	case d.blank:
		payments := defaultPayments
		if len(d.draft) > 0 {
			payments = min(len(d.draft)+1, maxPayments) // so that a comparison sets like beside like
		}
		terms.Payments = int32(max(1, min(payments, payable)))
		d.file.Default("payments", "%d", terms.Payments)
	}
	// No stage can pay anything, and the advice on supplying costs says more than that fault would.
	if d.namesWork() && d.price() == 0 && terms.Payments > 1 {
		d.file.Note(fewerPayments, int(terms.Payments-1), "the number of payments is lowered from %d to 1, as no work has a value yet", terms.Payments)
		terms.Payments = 1
	}
	if d.given.MaxDeliverables != nil {
		terms.MaxDeliverables = d.given.GetMaxDeliverables()
	}
}

func (d deal) setMoney(unpriced bool) {
	terms := d.instance.Terms
	if retention, ok := d.share("retention", d.given.Retention, d.blank, defaultRetention, "of earned value"); ok {
		terms.PaymentRatio = Tidy(1 - retention)
	}
	if rate, ok := d.share("annual_rate", d.given.AnnualRate, d.blank, defaultAnnualRate, "a year"); ok {
		terms.DiscountRate = d.ratePerPeriod("annual_rate", rate)
	}
	if share, ok := d.share("cost_share_at_start", d.given.CostShareAtStart, d.blank && !d.given.GetSpreadCosts(), 0.5, "of each activity's cost"); ok {
		terms.CostShareAtStart = &share
	}
	noReturn := terms.ClientReturn == 0 && (d.blank || unpriced)
	followsPrice := d.given.Price != nil && d.hasNote("default.client_return")
	if d.given.ClientReturn != nil {
		terms.ClientReturn = d.given.GetClientReturn()
	} else if noReturn || followsPrice {
		terms.ClientReturn = Tidy(defaultReturn * d.price())
		d.file.Default("client_return", "%s (%g × the contract price)", wording.Amount(terms.ClientReturn), defaultReturn)
	}
	if d.given.Floor != nil {
		terms.ContractorFloor = new(d.given.GetFloor())
	} else if d.blank {
		d.file.Default("floor", "none")
	}
}

var namedSpreads = map[string]float64{"low": 0.2, "usual": 0.35, "high": 0.6}

func (d deal) setUncertainty() {
	const widestSpread = 2
	given := strings.ToLower(text.Trim(d.given.Spread))
	if given == "" && d.given.Correlation == nil {
		return
	}
	if d.instance.Uncertainty == nil {
		d.instance.Uncertainty = &pb.Uncertainty{}
	}
	if d.given.Correlation != nil {
		d.instance.Uncertainty.Correlation = new(d.given.GetCorrelation())
	}
	if spread, named := namedSpreads[given]; named {
		d.instance.Uncertainty.Spread = &spread
	} else if spread, err := number(given); err == nil && spread >= 0 && spread <= widestSpread {
		d.instance.Uncertainty.Spread = &spread
	} else if given != "" {
		d.fault("spread", "%s is not low, usual, high or a number from 0 to %d", text.Quote(d.given.Spread), widestSpread)
	}
}
