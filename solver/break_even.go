package solver

import (
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/network"
)

// Par is the contractor's NPV under monthly payment, against which it prices a bid.

const (
	// parEffort and parShare, of the time limit, are the most that a frontier spends on par.
	parEffort = 3e8
	parShare  = 0.25
)

func (p project) parBasis() pb.PaymentBasis {
	if p.net.Rigid {
		return pb.PaymentBasis_PAYMENT_BASIS_MEASURED_WORK
	}
	return pb.PaymentBasis_PAYMENT_BASIS_COMPLETED_WORK
}

// findPar returns nil if the project has too many months.
func (s *Search) findPar(feasible network.Schedule) *float64 {
	net := network.Build(withTerms(s.instance, monthly(s.instance, s.parBasis())), &network.Violations{})
	if net == nil {
		return nil
	}
	stopped := func() bool { return s.control.Stopped() || s.control.TimeLeft() < 1-parShare }
	return new(contractor.NewProblem(net).NewSolver(stopped).Respond(nil, feasible, parEffort, 0).Contractor)
}

// breakEven returns nil if no price would bring the contractor to par.
func (p project) breakEven(plan *network.Plan, par float64) *pb.BreakEven {
	ledger := p.net.LedgerOf(plan)
	received := ledger.Receipts(&p.net.Contractor)
	if received <= p.net.Tolerance {
		return nil
	}
	rise := (par - ledger.Contractor) / received
	return &pb.BreakEven{Price: (1 + rise) * p.net.Price, ClientNpv: ledger.Client - rise*ledger.Receipts(&p.net.Client)}
}
