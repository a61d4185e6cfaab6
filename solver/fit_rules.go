package solver

import (
	"context"
	"math"
	"slices"

	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/pause"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
)

// FittedRules is what FitRules has made of an instance's terms.
type FittedRules struct {
	// Terms is a copy of the instance's, after giving way.
	Terms *pb.Terms
	// No stage can end between IdleFrom and IdleTo in the baseline. It is the longest such
	// wait, and is not worked out on deliverables.
	IdleFrom, IdleTo int64
}

// FitRules loosens an instance's rules until its schedule can keep them, by as little as it
// finds. Only the named fields of Terms give way: "payments", "min_payment" and
// "max_payment_gap" and, on deliverables, "max_payment", "max_final_payment",
// "min_payment_gap" and "payable_deliverables", which it narrows to what an inspector knows
// best. If another term is in the way, the instance may still have no plan.
//
// The effort is counted and not timed, so the answer does not depend on the machine's speed.
// The error is a *ValidationError, or that of ctx.
func FitRules(ctx context.Context, instance *pb.Instance, loose ...string) (fitted FittedRules, err error) {
	ctl := control.New(control.Unlimited, control.State{})
	defer context.AfterFunc(ctx, func() { ctl.Stop(pb.StopReason_STOP_REASON_CANCELLED) })()
	defer pause.Attach(ctx, ctl.SetPaused)()

	f := &fitting{ctx: ctx, stopped: ctl.Stopped, instance: instance, loose: loose}
	f.Terms = proto.CloneOf(instance.GetTerms())
	switch {
	case f.Terms == nil:
		err = Validate(instance)
	case basis.Of(f.Terms).Choice == basis.ChoosesStages:
		err = f.fitDeliverables()
	default:
		err = f.fitCuts()
	}
	if ctx.Err() != nil {
		return FittedRules{}, ctx.Err()
	}
	return f.FittedRules, err
}

type fitting struct {
	FittedRules
	ctx      context.Context
	stopped  func() bool
	instance *pb.Instance
	loose    []string
}

func (f *fitting) isLoose(field string) bool { return slices.Contains(f.loose, field) }

// trial builds the project under the terms as they stand, with a change. The floor and the
// funding limit are the caller's own affair, and play no part.
func (f *fitting) trial(change func(*pb.Terms)) (project, error) {
	terms := proto.CloneOf(f.Terms)
	terms.ContractorFloor, terms.FundingLimit = nil, nil
	change(terms)
	var faults network.Violations
	p := newProject(withTerms(f.instance, terms), &faults)
	return p, errorOf(&faults)
}

// leastSum is the smallest whole number of cents that safely counts as a payment.
func leastSum(net *network.Network) float64 { return math.Ceil(max(1, 2e-5*net.Price)) / 100 }
