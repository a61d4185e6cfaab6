package solver

import (
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/staging"
)

func (f *fitting) fitDeliverables() error {
	if f.isLoose("payments") {
		// More stages than the project can fill are a fault, so they go first.
		single, err := f.trial(func(terms *pb.Terms) { terms.Payments = 1 })
		if err != nil {
			return err
		}
		f.Terms.Payments = min(f.Terms.Payments, int32(single.net.MostStages()+1))
	}
	p, err := f.trial(func(*pb.Terms) {})
	if err != nil {
		return err
	}
	loose := staging.Loose{
		Payments:        f.isLoose("payments"),
		MinPayment:      f.isLoose("min_payment"),
		MaxPayment:      f.isLoose("max_payment"),
		MaxFinalPayment: f.isLoose("max_final_payment"),
		MinGap:          f.isLoose("min_payment_gap"),
		MaxGap:          f.isLoose("max_payment_gap"),
		Names:           f.isLoose("payable_deliverables"),
	}
	var milestones []bool
	for _, a := range f.instance.GetActivities() {
		milestones = append(milestones, a.GetMilestone())
	}
	fitted := staging.Fit(p.net, loose, milestones, f.stopped)

	f.Terms.Payments = int32(fitted.Payments)
	replaceIfSet(f.Terms.MinPayment, fitted.MinPayment)
	replaceIfSet(f.Terms.MaxPayment, fitted.MaxPayment)
	replaceIfSet(f.Terms.MaxFinalPayment, fitted.MaxFinalPayment)
	replaceIfSet(f.Terms.MinPaymentGap, fitted.MinGap)
	replaceIfSet(f.Terms.MaxPaymentGap, fitted.MaxGap)
	if len(fitted.Packages)+len(fitted.Activities) > 0 {
		f.Terms.PayableDeliverables = f.idsOf(network.Stage{Packages: fitted.Packages, Activities: fitted.Activities})
	}
	return nil
}

func replaceIfSet[T any](rule *T, value T) {
	if rule != nil {
		*rule = value
	}
}

func (f *fitting) idsOf(names network.Stage) *pb.Deliverables {
	ids := &pb.Deliverables{}
	for _, i := range names.Packages {
		ids.Packages = append(ids.Packages, f.instance.GetPackages()[i].GetId())
	}
	for _, i := range names.Activities {
		ids.Activities = append(ids.Activities, f.instance.GetActivities()[i].GetId())
	}
	return ids
}
