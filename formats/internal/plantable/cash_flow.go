package plantable

import (
	"cmp"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// cashFlows puts a table by months before a cash flow that is too long to read, as
// one with spread costs is.
func (p *Plan) cashFlows() []Table {
	const longest = 100
	flows := p.Evaluation.GetCashFlow()
	date := func(f *pb.CashFlow) any { return Date(f.GetDate()) }
	full := cashFlow("Cash flow", flows,
		columnOf("Period", func(f *pb.CashFlow) any { return f.GetTime() }),
		columnOf("Date", date).onlyIf(p.Dated()),
	)
	if !p.Dated() || len(flows) <= longest {
		return []Table{full}
	}
	monthly := cashFlow("Monthly cash flow", byMonth(flows), columnOf("Month", date))
	full.PrintedAs = monthly.Title
	return []Table{monthly, full}
}

func cashFlow(title string, flows []*pb.CashFlow, when ...column[*pb.CashFlow]) Table {
	return tableOf(title, flows, append(when,
		moneyColumn("Contractor spends", (*pb.CashFlow).GetCost),
		moneyColumn("Client pays", (*pb.CashFlow).GetPayment),
		moneyColumn("Client gains", (*pb.CashFlow).GetClientReturn),
		moneyColumn("Contractor balance", (*pb.CashFlow).GetContractorBalance),
		moneyColumn("Client balance", (*pb.CashFlow).GetClientBalance),
	)...)
}

// byMonth has dates of the form YYYY-MM, and each month's closing balances.
func byMonth(flows []*pb.CashFlow) (months []*pb.CashFlow) {
	for _, flow := range flows {
		name := cmp.Or(flow.GetDate(), "undated")[:len("2006-01")]
		if len(months) == 0 || months[len(months)-1].Date != name {
			months = append(months, &pb.CashFlow{Date: name})
		}
		m := months[len(months)-1]
		m.Cost += flow.GetCost()
		m.Payment += flow.GetPayment()
		m.ClientReturn += flow.GetClientReturn()
		m.ContractorBalance = flow.GetContractorBalance()
		m.ClientBalance = flow.GetClientBalance()
	}
	return months
}
