package solver

import (
	"math"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/network"
)

// exhibit lays out a plan's payments as a contract would. due is the ledger's list
// of them.
func (p project) exhibit(plan *pb.Plan, set network.Set, due []network.Payment) []*pb.ExhibitLine {
	var lines []*pb.ExhibitLine
	add := func(kind pb.ExhibitLineKind, payment *pb.Payment, condition string) *pb.ExhibitLine {
		lines = append(lines, &pb.ExhibitLine{
			Kind: kind, Name: payment.GetName(), Condition: condition,
			Time: payment.GetTime(), Date: payment.GetDate(), ArrivalDate: payment.GetArrivalDate(),
		})
		return lines[len(lines)-1]
	}
	c := p.newConditions(plan, set, due)
	books := p.newAccount(plan)
	if plan.Advance != nil {
		line := add(pb.ExhibitLineKind_EXHIBIT_LINE_KIND_ADVANCE, plan.Advance, "Paid at the start, and recovered from the later payments.")
		line.Events = []string{p.net.Events[network.Start]}
		books.settle(line, totals{recovered: -books.advance})
	}
	last := len(due) - 1
	for k, payment := range plan.Payments[:last] {
		line := add(pb.ExhibitLineKind_EXHIBIT_LINE_KIND_INTERIM, payment, "")
		books.payInterim(line, payment.Amount, c.interim(line, due[k]))
	}
	final := add(pb.ExhibitLineKind_EXHIBIT_LINE_KIND_FINAL, plan.Payments[last], "")
	c.final(final)
	books.settle(final, totals{work: books.price, retained: books.late})
	if plan.LateRetention != nil {
		line := add(pb.ExhibitLineKind_EXHIBIT_LINE_KIND_LATE_RETENTION, plan.LateRetention, c.phrases.defects())
		books.settle(line, totals{work: books.price})
	}
	return lines
}

// totals are sums in whole cents, from the first line of an exhibit to some line.
type totals struct{ work, retained, recovered float64 }

func (t totals) paid() float64 { return t.work - t.retained - t.recovered }

// account rounds running totals and not single sums, so that every line and every
// column adds up.
type account struct {
	net                  *network.Network
	price, advance, late float64 // in cents
	paid, worked         float64 // by interim payments, not rounded
	sofar                totals
}

func cents(sum float64) float64 { return math.Round(100 * sum) }

func (p project) newAccount(plan *pb.Plan) *account {
	a := &account{net: p.net, price: cents(p.net.Price), advance: cents(plan.Advance.GetAmount())}
	a.late = min(cents(plan.LateRetention.GetAmount()), a.price-a.advance)
	return a
}

// payInterim grosses an amount up to the work that it stands for. Where the advance
// and the retention take all, that is the value of the line's own activities.
func (a *account) payInterim(line *pb.ExhibitLine, amount, activities float64) {
	a.paid, a.worked = a.paid+amount, a.worked+activities
	if ratio := a.net.ProgressRatio(); ratio > 0 {
		a.worked = a.paid / ratio
	}
	paid := min(cents(a.paid), a.price-a.advance-a.late)
	to := totals{work: min(cents(a.worked), a.price)}
	if a.price > 0 {
		to.recovered = math.Round(a.advance * (to.work / a.price))
	}
	to.retained = to.work - to.recovered - paid
	if a.net.Ratio == 1 && a.advance > 0 {
		to.recovered, to.retained = to.recovered+to.retained, 0
	}
	to.recovered -= a.advance
	a.settle(line, to)
}

// settle gives a line whatever takes the totals to new ones.
func (a *account) settle(line *pb.ExhibitLine, to totals) {
	from := a.sofar
	line.WorkValue, line.Retention = (to.work-from.work)/100, (to.retained-from.retained)/100
	line.AdvanceRecovered, line.Amount = (to.recovered-from.recovered)/100, (to.paid()-from.paid())/100
	a.sofar = to
	if a.price > 0 {
		line.Share = (to.paid() - from.paid()) / a.price
	}
}
