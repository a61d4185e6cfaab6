package solver

import (
	"fmt"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/solver/internal/network"
)

// Evaluate recomputes a plan's NPVs, payments and cash flow from its payment
// events or stages, event times and modes, and lists the rules that it breaks. A plan that
// cannot be valued, because it lacks an event or names an unknown mode, gives a
// *ValidationError.
func Evaluate(instance *pb.Instance, plan *pb.Plan) (*pb.Evaluation, error) {
	var faults network.Violations
	p := newProject(instance, &faults)
	if plan == nil {
		faults.Addf("plan", "a plan is required")
	}
	evaluation := p.evaluate(plan, &faults)
	if faults.Any() {
		return nil, errorOf(&faults)
	}
	evaluation.Verdict = wording.Judge(instance, &pb.Result{Plan: plan}, wording.NoClaims, evaluation)
	return evaluation, nil
}

// EvaluateResult evaluates a result's plan, if it has one, and words what is known
// of it. The verdict repeats the result's proofs and bounds only if it is a result of
// this very instance.
func EvaluateResult(instance *pb.Instance, result *pb.Result) (*pb.Evaluation, error) {
	var faults network.Violations
	evaluation, _ := newProject(instance, &faults).evaluateResult(result, &faults)
	return evaluation, errorOf(&faults)
}

// evaluateResult returns nil if faults then holds anything.
func (p project) evaluateResult(result *pb.Result, faults *network.Violations) (*pb.Evaluation, wording.Tie) {
	if result == nil {
		faults.Addf("result", "a result is required")
	}
	evaluation := p.evaluate(result.GetPlan(), faults)
	if faults.Any() {
		return nil, wording.NoClaims
	}
	tie := p.tie(result, evaluation)
	evaluation.Verdict = wording.Judge(p.instance, result, tie, evaluation)
	return evaluation, tie
}

// evaluate leaves out the verdict, and the plan's figures if it is nil. It returns nil
// if faults holds anything.
func (p project) evaluate(plan *pb.Plan, faults *network.Violations) *pb.Evaluation {
	if faults.Any() {
		return nil
	}
	e := &pb.Evaluation{ContractPrice: p.net.Price, Terms: wording.Terms(p.instance), InstanceFingerprint: p.fingerprint()}
	if plan == nil {
		return e
	}
	read, broken := p.readPlan(plan, faults)
	if faults.Any() {
		return nil
	}
	ledger := p.net.LedgerOf(&read)
	e.Plan = p.withTitles(plan.Stages).planOf(&read, ledger)
	e.Violations = broken
	e.CashFlow = p.cashFlow(ledger)
	e.ClientNpv = ledger.Client
	e.ContractorNpv = ledger.Contractor
	e.Payments = e.Plan.Payments
	e.PeakFunding = ledger.PeakFunding
	e.TotalCost = ledger.Cost
	e.PresentCost = ledger.PresentCost
	e.PresentReturn = ledger.PresentReturn
	e.Exhibit = p.drafted(e.Plan, ledger).exhibit(e.Plan, read.Set, ledger.Payments)
	p.addCurve(e, read.Schedule, ledger)
	for _, miss := range e.Plan.RuleMisses {
		words := miss.Description
		if miss.Rule == pb.Rule_RULE_CONTRACTOR_FLOOR { // callers may look for these words
			words = fmt.Sprintf("the contractor's NPV of %.10g is below its floor of %.10g", miss.Actual, miss.Limit)
		}
		e.Violations = append(e.Violations, words)
	}
	return e
}

// drafted returns the project with a plan's stages, on deliverables, as its milestones.
func (p project) drafted(plan *pb.Plan, ledger *network.Ledger) project {
	if len(plan.Stages) > 0 {
		p.net, p.instance = ledger.Network(), asDraft(p.instance, plan.Stages)
	}
	return p
}

func (p project) cashFlow(ledger *network.Ledger) []*pb.CashFlow {
	dates, flows := p.dates(), make([]*pb.CashFlow, len(ledger.Flows))
	var contractor, client float64
	for i, f := range ledger.Flows {
		contractor += f.Receipt - f.Cost
		client += f.Return - f.Receipt
		flows[i] = &pb.CashFlow{
			Time: saturate(f.Time), Date: dates.FinishDate(saturate(f.Time)), Cost: f.Cost, Payment: f.Receipt, ClientReturn: f.Return,
			ContractorBalance: contractor, ClientBalance: client, ContractorPresentBalance: f.Contractor, ClientPresentBalance: f.Client,
		}
	}
	return flows
}
