package staging

import (
	"math"

	"github.com/paysched/paysched/solver/internal/network"
)

// Guess values stages without a response. It takes the contractor to keep the modes, the
// finish and the spending of one known schedule, and yet to reach every stage as early as
// it can. It is never changed once built.
type Guess struct {
	net       *network.Network
	catalogue *Catalogue
	// Known is that schedule.
	Known       network.Schedule
	completions []int32
	// unpaid is the schedule's worth, and lastPayment its one payment, with no stages.
	unpaid      network.Worth
	lastPayment float64
	// spentBy holds the costs up to each time, where there is a funding limit.
	spentBy []float64
	// delays, if set, has how much later than it could the contractor reaches each stage.
	delays []int32
}

// NewGuess takes a network of the catalogue's project, whose terms may be others.
func (c *Catalogue) NewGuess(net *network.Network, known network.Schedule) *Guess {
	ledger := net.WithStages(nil).NewLedger(nil, known)
	g := &Guess{
		net: net, catalogue: c, Known: known, completions: c.completions(net.Earliest(known)),
		unpaid:      network.Worth{Client: ledger.Client, Contractor: ledger.Contractor},
		lastPayment: ledger.Payments[0].Amount,
	}
	if math.IsInf(net.FundingLimit, 1) {
		return g
	}
	finish := int64(known.Finish())
	g.spentBy = make([]float64, finish+1)
	for _, flow := range ledger.Flows {
		g.spentBy[min(flow.Time, finish)] += flow.Cost
	}
	for t := range finish {
		g.spentBy[t+1] += g.spentBy[t]
	}
	return g
}

// After returns a guess that is right about one response: the contractor is also taken to
// be as late for each stage as it is there.
func (g *Guess) After(response *network.Plan) *Guess {
	after := g.catalogue.NewGuess(g.net, response.Schedule)
	soonest := after.Layout(response.Stages)
	if soonest == nil {
		return after
	}
	for k, payment := range g.net.LedgerOf(response).Payments[:len(response.Stages)] {
		after.delays = append(after.delays, payment.Time-soonest.Payments[k].Time)
	}
	return after
}

// Layout settles some stages under the guess. It returns nil if one is then left with
// nothing to pay for.
func (g *Guess) Layout(stages []network.Stage) *Layout {
	layout := g.catalogue.layoutOf(g.completions, stages)
	if !layout.settle() {
		return nil
	}
	return layout
}

// EvenLayout returns a first list of stages, or nil if the project cannot fill them.
func (g *Guess) EvenLayout(stopped func() bool) *Layout {
	count := g.net.Payments - 1
	layout := g.catalogue.evenLayout(g.completions, count, stopped)
	if len(layout.stages) < count {
		return nil
	}
	return layout
}

// withLast appends the last payment to those of the stages.
func (g *Guess) withLast(stages, buffer []network.Payment) []network.Payment {
	last := network.Payment{Time: g.Known.Finish(), Amount: g.lastPayment}
	for _, payment := range stages {
		last.Amount -= payment.Amount
	}
	buffer = append(buffer[:0], stages...)
	earlier := int32(0)
	for k, delay := range g.delays {
		buffer[k].Time = min(max(buffer[k].Time+delay, earlier), last.Time)
		earlier = buffer[k].Time
	}
	return append(buffer, last)
}

// worth takes payments in time order, with the last. Its shortfall covers the floor too.
func (g *Guess) worth(payments []network.Payment) network.Worth {
	n, worth, finish := g.net, g.unpaid, g.Known.Finish()
	for _, payment := range payments {
		worth.Client -= payment.Amount * n.Client.Delayed * (n.Client.Discount[payment.Time] - n.Client.Discount[finish])
		worth.Contractor += payment.Amount * n.Contractor.Delayed * (n.Contractor.Discount[payment.Time] - n.Contractor.Discount[finish])
	}
	worth.Shortfall = n.PaymentShortfall(payments) + g.fundingShortfall(payments)
	if !n.MeetsFloor(worth.Contractor) {
		worth.Shortfall += (n.Floor - worth.Contractor) / g.Stake()
	}
	return worth
}

// fundingShortfall looks at the eve of each arrival, where the contractor's need peaks.
func (g *Guess) fundingShortfall(payments []network.Payment) (shortfall float64) {
	if g.spentBy == nil {
		return 0
	}
	received := g.net.Advance()
	for _, payment := range payments {
		eve := min(payment.Time+g.net.Delay-1, g.Known.Finish())
		if eve >= 0 {
			shortfall += max(0, g.spentBy[eve]-received-g.net.FundingLimit) / g.net.Price
		}
		received += payment.Amount
	}
	return shortfall
}

// Stake is the most that the timing of the payments can be worth to either party. It is
// the unit of the annealer's temperatures.
func (g *Guess) Stake() float64 {
	n, finish := g.net, g.Known.Finish()
	lost := 1 - min(n.Client.Discount[finish], n.Contractor.Discount[finish])
	return max(lost*n.Price, n.Margin())
}
