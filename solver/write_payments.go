package solver

import (
	"cmp"
	"fmt"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/workdays"
	"github.com/paysched/paysched/solver/internal/network"
)

const finalPayment = "Final payment"

// writeStages gives stages their ids, titles and the ledger's amounts.
func (p project) writeStages(stages []network.Stage, ledger *network.Ledger) []*pb.Stage {
	if len(stages) == 0 {
		return nil
	}
	out := make([]*pb.Stage, len(stages))
	for k, title := range p.stageTitles(stages) {
		out[k] = &pb.Stage{Name: title, Amount: ledger.Network().Milestones[k].Amount}
		for _, i := range stages[k].Packages {
			out[k].Packages = append(out[k].Packages, p.net.Packages[i].ID)
		}
		for _, i := range stages[k].Activities {
			out[k].Activities = append(out[k].Activities, p.net.Activities[i].ID)
		}
	}
	return out
}

// writePayments adds all that the client pays to a plan that has its stages.
func (p project) writePayments(out *pb.Plan, ledger *network.Ledger, dates *workdays.Calendar) {
	paid := 0.0
	write := func(payment network.Payment, name string, arrival int64) *pb.Payment {
		paid += payment.Amount
		written := p.payment(payment, arrival, dates)
		written.Name, written.PaidSoFar = name, paid
		return written
	}
	if ledger.Advance.Amount > 0 {
		out.Advance = write(ledger.Advance, "Advance", 0)
	}
	names, ahead := p.paymentNames(ledger, out.Stages), ledger.PaidAhead()
	for k, payment := range ledger.Payments {
		written := write(payment, names[k], p.net.Arrival(payment))
		written.PaidAhead = ahead[k]
		if p.net.Basis.Trigger == basis.AtNamedWork && k < len(ledger.Payments)-1 {
			written.Stage = new(int32(payment.Gate))
		}
		out.Payments = append(out.Payments, written)
	}
	if late := ledger.LateRetention; late.Amount > 0 {
		out.LateRetention = write(late, "Retention after the defects period", p.net.Arrival(late))
	}
}

func (p project) payment(payment network.Payment, arrival int64, dates *workdays.Calendar) *pb.Payment {
	out := &pb.Payment{
		Amount:                 payment.Amount,
		Time:                   payment.Time,
		Date:                   dates.FinishDate(payment.Time),
		ArrivalTime:            saturate(arrival),
		ArrivalDate:            dates.FinishDate(saturate(arrival)),
		ClientPresentValue:     payment.Amount * p.net.Client.DiscountAt(arrival),
		ContractorPresentValue: payment.Amount * p.net.Contractor.DiscountAt(arrival),
	}
	if payment.Event != network.NoEvent {
		out.Event = p.net.Events[payment.Event]
	}
	return out
}

func (p project) paymentNames(ledger *network.Ledger, stages []*pb.Stage) []string {
	way, titles := p.net.Basis, p.newTitler()
	var names []string
	for k, payment := range ledger.Payments[:len(ledger.Payments)-1] {
		var name string
		switch {
		case way.Choice == basis.ChoosesStages:
			name = stages[payment.Gate].Name
		case way.Choice == basis.ChoosesEvents:
			name = fmt.Sprintf("%s %d: %s", way.Payment, k+1, titles.eventTitle(payment.Event))
		case way.Amount == basis.AsDrafted:
			name = cmp.Or(p.instance.Terms.Milestones[payment.Gate].GetName(), fmt.Sprintf("%s %d", way.Payment, payment.Gate+1))
		default:
			name = fmt.Sprintf("%s %d", way.Payment, k+1)
		}
		names = append(names, name)
	}
	return append(names, finalPayment)
}
