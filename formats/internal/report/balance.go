package report

import (
	"fmt"
	"strings"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// balance is one party's balance over time, as a line of steps.
type balance struct {
	Party, Title, Caption string
	Plot                  plot
	Line                  string
}

// Balances gives each party a scale of its own: beside the client's, the contractor's
// balance would be a flat line.
func (p project) Balances() []balance {
	client := p.balance((*pb.CashFlow).GetClientBalance)
	client.Party, client.Title, client.Caption = "client", "Client", "return less payments"
	contractor := p.balance((*pb.CashFlow).GetContractorBalance)
	contractor.Party, contractor.Title, contractor.Caption = "contractor", "Contractor", "payments less costs"
	return []balance{client, contractor}
}

func (p project) balance(sum func(*pb.CashFlow) float64) balance {
	low, high, end := 0.0, 0.0, p.End()
	for _, flow := range p.Evaluation.GetCashFlow() {
		low = min(low, sum(flow))
		high = max(high, sum(flow))
		end = max(end, flow.GetTime())
	}
	plot := newPlot(480, 230, p.axisTo(end), low, high)
	var line strings.Builder
	fmt.Fprintf(&line, "M%g %g", plot.x(0), plot.y(0))
	for _, flow := range p.Evaluation.GetCashFlow() {
		fmt.Fprintf(&line, "H%gV%g", plot.x(float64(flow.GetTime())), plot.y(sum(flow)))
	}
	fmt.Fprintf(&line, "H%g", plot.Right+8) // so that the closing balance shows
	return balance{Plot: plot, Line: line.String()}
}
