package contract

import (
	"math"
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	catalogue "github.com/paysched/paysched/internal/terms"
	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/solver"
)

// The usual shape of stage payments.
const (
	// typicalPayments is the number of payments on deliverables.
	typicalPayments = 8
	// The least payment is a part of an even share of the price.
	partOfEvenShare = 0.25
	// The largest payment and the largest last one are shares of the price.
	largestShare, largestFinalShare = 0.35, 0.20
	// The longest gap is so many even gaps. The shortest is so many weeks, or a part of an
	// even gap if that is less.
	evenGaps      = 2
	weeksBetween  = 4
	partOfEvenGap = 0.5
)

// The codes of the warnings. That of a loosened rule ends with the term's name.
const (
	fewerPayments    = "fewer_payments"
	loosenedRuleCode = "loosened_"
)

// typicalRule is a rule that the preset would like.
type typicalRule struct {
	catalogue.Term
	wanted float64
	// why says where the figure comes from, after a comma. It may be empty.
	why string
}

// setTypicalRules sets the preset's rules where none are given, and has the solver loosen
// them until the schedule can keep them.
func (d deal) setTypicalRules() {
	terms := d.instance.Terms
	if !d.contractorDiscounts() || d.price() == 0 || d.baseline().Finish > maxPeriods {
		return
	}
	if terms.Payments < 1 || terms.Payments > maxPayments {
		return
	}
	isOpen := make(map[string]bool)
	fileHasShape := false
	for _, term := range catalogue.All {
		isOpen[term.Field] = term.Shape && !term.IsGiven(d.given) && !d.fileGives(term.Field)
		fileHasShape = fileHasShape || term.Shape && !term.IsGiven(d.given) && d.fileGives(term.Field)
	}
	// A file with rules of its own has said what its stages must look like.
	choosesNames := d.namesWork() && len(d.given.PayAt) == 0 && terms.PayableDeliverables == nil && !fileHasShape

	rules, fitted := d.fitTypicalRules(isOpen, choosesNames)
	if wanted := terms.Payments; fitted.Terms.Payments < wanted {
		d.file.Note(fewerPayments, int(wanted-fitted.Terms.Payments),
			"the number of payments is lowered from %d to %d, as the schedule has too few distinct stages for none to be empty", wanted, fitted.Terms.Payments)
		terms.Payments = fitted.Terms.Payments
		rules, fitted = d.fitTypicalRules(isOpen, choosesNames) // The rules follow the number of payments.
	}
	for _, rule := range rules {
		rule.Sets.Copy(terms, fitted.Terms)
		d.reportRule(rule, fitted)
	}
	if choosesNames {
		terms.PayableDeliverables = fitted.Terms.PayableDeliverables
		d.reportNames()
	}
}

// fitTypicalRules returns the rules that the preset would like, and what the solver makes of them.
func (d deal) fitTypicalRules(isOpen map[string]bool, choosesNames bool) ([]typicalRule, solver.FittedRules) {
	terms := d.instance.Terms
	rules := slices.DeleteFunc(d.typicalRules(), func(r typicalRule) bool { return !isOpen[r.Field] })
	if len(rules) == 0 && d.keepsFileTerms() && !choosesNames {
		return nil, solver.FittedRules{Terms: terms}
	}
	var loose []string
	for _, rule := range rules {
		rule.Sets.Set(terms, rule.wanted)
		loose = append(loose, rule.Sets.Field)
	}
	if !basis.Of(terms).Valued() || d.namesWork() {
		loose = append(loose, "payments")
	}
	if choosesNames {
		loose = append(loose, catalogue.PayableDeliverables.Field)
	}
	return rules, d.fit(loose...)
}

// fit changes nothing where the import is cancelled or the instance is not valid. Both are
// reported later.
func (d deal) fit(loose ...string) solver.FittedRules {
	terms := d.instance.Terms
	defer func() { d.instance.Terms = terms }()
	if d.namesWork() {
		d.instance.Terms = onDeliverables(terms)
	}
	fitted, err := solver.FitRules(d.file.Context(), d.instance, loose...)
	if err != nil {
		return solver.FittedRules{Terms: terms}
	}
	return fitted
}

func (d deal) typicalRules() []typicalRule {
	rule := func(field string, wanted float64, why string) typicalRule {
		term, _ := catalogue.Find(field)
		return typicalRule{term, wanted, why}
	}
	price, payments := d.price(), float64(d.instance.Terms.Payments)
	finish := float64(d.baseline().Finish)
	least := rule("min_payment", max(math.Floor(100*partOfEvenShare*price/payments)/100, 0.01), ", a quarter of an even share")
	longest := rule("max_gap", min(math.Ceil(evenGaps*finish/payments), maxPeriods), ", twice an even gap")
	if !d.namesWork() {
		return []typicalRule{least, longest}
	}
	shortest := rule("min_gap", math.Round(span{weeksBetween, week}.periods(d.instance.Calendar)), ", about a month")
	if room := math.Floor(partOfEvenGap * finish / payments); room < shortest.wanted {
		shortest.wanted, shortest.why = room, ", half an even gap"
	}
	largest := rule("max_payment", math.Floor(Tidy(100*largestShare*price))/100, ", "+wording.Percent(largestShare)+wording.OfThePrice)
	last := rule("max_final_payment", math.Floor(Tidy(100*largestFinalShare*price))/100, ", "+wording.Percent(largestFinalShare)+wording.OfThePrice)
	return []typicalRule{least, largest, last, shortest, longest}
}

func (d deal) reportRule(rule typicalRule, fitted solver.FittedRules) {
	words, kept := wording.For(d.instance), rule.Sets.Value(d.instance.Terms)
	shown, from, to := words.ExactMoney(kept), words.ExactMoney(rule.wanted), words.ExactMoney(kept)
	if rule.Kind == catalogue.Length {
		shown, from, to = words.Periods(int32(kept)), wording.Whole(int32(rule.wanted)), words.Periods(int32(kept))
	} else {
		d.setTyped(rule.Sets, wording.Percent(kept/d.price())+wording.OfThePrice) // so that it follows a new price
	}
	if kept == rule.wanted {
		d.sayTypical(rule.Field, shown+rule.why)
		return
	}
	if rule.Kind == catalogue.Sum && d.namesWork() {
		from, to = wording.Percent(rule.wanted/d.price()), wording.Percent(kept/d.price())+wording.OfThePrice
	}
	change, why := "raised", "to fit the schedule's work"
	if d.namesWork() {
		why = "as no stages were found that keep every typical rule"
	}
	if kept < rule.wanted {
		change = "lowered"
	}
	if rule.Field == "max_gap" && float64(fitted.IdleTo-fitted.IdleFrom) > rule.wanted {
		why = "as no stage can end between " + words.Moment(int32(fitted.IdleFrom)) + " and " + words.Moment(int32(fitted.IdleTo)) + " in the planned schedule"
	}
	d.sayTypical(rule.Field, shown+", loosened")
	d.file.Note(loosenedRuleCode+rule.Field, 1, "the %s is %s from %s to %s, %s", strings.ToLower(rule.Label), change, from, to, why)
}

// reportNames says what the preset lets a stage name.
func (d deal) reportNames() {
	if allowed := d.instance.Terms.PayableDeliverables; allowed != nil {
		d.sayTypical("pay_at", wording.For(d.instance).Deliverables(allowed))
	} else {
		d.sayTypical("pay_at", "all")
	}
}

// onDeliverables is a copy of some terms on that basis. A proposal's terms may hold a draft
// or valuations, and still need rules for its own stages.
func onDeliverables(terms *pb.Terms) *pb.Terms {
	staged := proto.CloneOf(terms)
	staged.Basis, staged.Milestones, staged.ValuationTimes = basis.Deliverables.ID, nil, nil
	return staged
}
