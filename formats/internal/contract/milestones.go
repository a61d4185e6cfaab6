package contract

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

// Drafted is one payment of a draft, from a table or from ContractTerms.
type Drafted struct {
	*pb.DraftPayment
	// Place says where a table has it. It is empty for ContractTerms.milestones.
	Place string
	// Share is what a table gives beside an amount, if it has both.
	Share *float64
	// Work is what a table names, in place of the payment's own lists of ids.
	Work []Work
	// BeforeFinal says that the table lists the final payment apart from this one.
	BeforeFinal bool
}

// FollowsWork stands in place of an amount that the named work decides.
const FollowsWork = "work"

const (
	draftFinalPayment = "draft_final_payment"
	draftShares       = "draft_shares"
)

// rounding is how far a draft's amounts, each to the cent, may pass their total.
func rounding(payments int) float64 { return 0.01 * float64(payments+1) }

// draftFault is about the i-th payment of the draft, or about all for i < 0.
func (d deal) draftFault(i int, part, format string, args ...any) {
	cause := fmt.Sprintf(format, args...)
	switch fromTable := d.draft[0].Place != ""; {
	case fromTable && i >= 0:
		d.fault("milestone_table", "the draft, %s: %s", d.draft[i].Place, cause)
	case fromTable:
		d.fault("milestone_table", "%s", cause)
	case i >= 0:
		d.fault(fmt.Sprintf("milestones[%d].%s", i, part), "%s", cause)
	default:
		d.fault("milestones", "%s", cause)
	}
}

func (d deal) setMilestones() {
	if len(d.draft) >= maxPayments {
		d.draftFault(-1, "", "a draft may have up to %d payments before the last, not %d", maxPayments-1, len(d.draft))
		return
	}
	index, price := sync.OnceValue(func() *WorkIndex { return NewWorkIndex(d.instance, Aliases{}) }), d.price()
	milestones := make([]*pb.Milestone, len(d.draft))
	var disagreeing []string
	for i, payment := range d.draft {
		milestones[i] = &pb.Milestone{Name: text.Trim(payment.GetName()), Condition: text.Trim(payment.GetCondition())}
		d.setAmount(i, milestones[i])
		d.setWork(milestones[i], d.workOf(i, index))
		const halfAPoint = 0.0051 // what a share in whole percent may be out by
		if payment.Share != nil && math.Abs(*payment.Share*price-milestones[i].Amount) > halfAPoint*price {
			disagreeing = append(disagreeing, payment.Place)
		}
	}
	if len(disagreeing) > 0 {
		d.file.Note(draftShares, len(disagreeing), "the draft has %s whose amount is not its share of the price of %s, first in %s; the amounts are used",
			wording.Count(len(disagreeing), "payment"), wording.Amount(price), disagreeing[0])
	}
	if !d.file.Failed() {
		d.instance.Terms.Milestones = d.withinPrice(milestones)
	}
}

func (d deal) setAmount(i int, m *pb.Milestone) {
	given := text.Trim(d.draft[i].GetAmount())
	amount, err := parseSum(given, d.price())
	switch {
	case strings.EqualFold(given, FollowsWork):
		m.FollowsWork = true
	case given == "":
		d.draftFault(i, "amount", `the payment has no amount or share of the price; write one, or "work" to pay for the work that it names`)
	case err != nil:
		d.draftFault(i, "amount", "%s %v", text.Quote(given), err)
	default:
		m.Amount = amount
	}
}

func (d deal) workOf(i int, index func() *WorkIndex) []Work {
	payment := d.draft[i]
	if len(payment.Work) > 0 {
		return payment.Work
	}
	if len(payment.GetActivities())+len(payment.GetPackages()) == 0 {
		d.draftFault(i, "activities", "the payment names no activity or package that must be complete; the final payment needs no row")
	}
	activities, err := index().FindAll(payment.GetActivities(), false)
	if err != nil {
		d.draftFault(i, "activities", "%v", err)
	}
	packages, err := index().FindAll(payment.GetPackages(), true)
	if err != nil {
		d.draftFault(i, "packages", "%v", err)
	}
	return append(activities, packages...)
}

func (d deal) setWork(m *pb.Milestone, named []Work) {
	arrow := isArrow(d.instance)
	for _, work := range named {
		switch {
		case work.Activity != nil:
			_, finish := eventsOfActivity(work.Activity, arrow)
			m.Events = append(m.Events, finish)
		case work.Package != "":
			m.Packages = append(m.Packages, work.Package)
		default:
			m.Events = append(m.Events, work.Event)
		}
	}
	m.Events = distinct(m.Events)
	m.Packages = distinct(m.Packages)
}

// withinPrice checks that the milestones leave the advance and the late retention.
// People's drafts often list the last payment too, and so add up to the price.
func (d deal) withinPrice(milestones []*pb.Milestone) []*pb.Milestone {
	price, total := d.price(), 0.0
	for _, m := range milestones {
		total += m.Amount
	}
	room, slack := d.payable(), rounding(len(milestones))
	last := milestones[len(milestones)-1]
	switch {
	case total <= room:
	case total <= room+slack && last.Amount >= total-room:
		last.Amount -= total - room
	case (total <= price+slack || d.draft[0].BeforeFinal) && total-last.Amount <= room && len(milestones) > 1 && d.completesProject(last):
		d.file.Note(draftFinalPayment, 1, "the draft's last row, %s, is taken as the final payment, which is what is left of the price after the advance and the late retention",
			text.Quote(last.Name))
		return milestones[:len(milestones)-1]
	default:
		d.draftFault(-1, "", "the draft's payments come to %s, but the price of %s leaves %s after the advance and the late retention; %s",
			wording.Amount(total), wording.Amount(price), wording.Amount(room), d.mendingAdvice(milestones, total-room))
	}
	return milestones
}

// mendingAdvice says what may have made a draft come to too much.
func (d deal) mendingAdvice(milestones []*pb.Milestone, excess float64) string {
	advice := "lower them by " + wording.Amount(excess)
	rising := slices.IsSortedFunc(milestones, func(a, b *pb.Milestone) int { return cmp.Compare(a.Amount, b.Amount) })
	last := milestones[len(milestones)-1].Amount
	switch {
	case d.draft[0].BeforeFinal:
		return advice + ", as the final payment cannot give up that much"
	case rising && d.draft[0].Place != "" && last <= d.price()+rounding(1) && excess > last/2:
		return advice + ` or, if they are running totals, add "cumulative" to their heading`
	}
	return advice + ", leave out the final payment if they include it, or give the price with --price"
}

// completesProject reports a milestone that falls due with the baseline's finish.
func (d deal) completesProject(m *pb.Milestone) bool {
	times, length := d.baselineTimes()
	index, arrow := NewWorkIndex(d.instance, Aliases{}), isArrow(d.instance)
	events := slices.Clone(m.Events)
	for _, id := range m.Packages {
		for _, a := range index.Under(id) {
			_, finish := eventsOfActivity(a, arrow)
			events = append(events, finish)
		}
	}
	return slices.ContainsFunc(events, func(event string) bool { return times[event] == length })
}
