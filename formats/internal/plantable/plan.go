// Package plantable joins an evaluated plan to its instance and lays it out as
// tables, for the writers of files. It works out no figure of its own.
package plantable

import (
	"cmp"
	"context"
	"slices"
	"strings"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/pause"
	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/solver"
)

// Plan is a plan that fits its instance, as the solver evaluates it.
type Plan struct {
	Instance   *pb.Instance
	Evaluation *pb.Evaluation
	Words      wording.Project
	Basis      basis.Basis
	// ContractOnly leaves out all that only one party should know, and so the three
	// analyses below.
	ContractOnly bool
	// Each of these is nil unless it was asked for.
	Comparison *pb.Comparison
	Simulation *pb.Simulation
	Proposal   *pb.Proposal
	// Times has the time of each event.
	Times map[string]int32
	// Work has one entry for each of the instance's activities, in order.
	Work []Work
	// Lines is the payment schedule.
	Lines []Line

	// row is the proposal's row that this plan belongs to.
	row          *pb.ProposalRow
	byID         map[string]Work
	endingAt     map[string][]Work
	packages     map[string]*pb.Package
	packageNames map[string]string
}

// Work is an activity as planned.
type Work struct {
	*pb.Activity
	Planned *pb.ScheduledActivity
	Mode    *pb.Mode
	// Index is its place among the instance's activities.
	Index int
}

// StartsAt is the activity's start event, in either network form.
func (w Work) StartsAt() string { return cmp.Or(w.GetStartEvent(), w.GetId()+".start") }

// EndsAt is the event at which the activity's value is earned.
func (w Work) EndsAt() string { return cmp.Or(w.GetEndEvent(), w.GetId()+".finish") }

// New gives a *solver.ValidationError for a plan or an analysis that is not one for
// the instance.
func New(ctx context.Context, request *pb.ExportPlanRequest) (*Plan, error) {
	instance := request.GetInstance()
	evaluation, err := solver.EvaluateResult(instance, request.GetResult())
	if err != nil {
		return nil, err
	}
	if err := pause.Wait(ctx); err != nil {
		return nil, err
	}
	p := &Plan{
		Instance:     instance,
		Evaluation:   evaluation,
		Words:        wording.For(instance),
		Basis:        basis.Of(instance.GetTerms()),
		ContractOnly: request.GetContractOnly(),
		packageNames: wording.PackageNames(instance),
	}
	p.index()
	p.Lines = p.numberLines()
	if p.ContractOnly {
		return p, nil
	}
	if err := checkFigures(request); err != nil {
		return nil, err
	}
	if err := p.takeComparison(ctx, request.GetComparison()); err != nil {
		return nil, err
	}
	if err := p.takeProposal(request.GetProposal()); err != nil {
		return nil, err
	}
	if request.GetSimulation() != nil {
		return p, p.takeSimulation("simulation", request.GetSimulation())
	}
	return p, nil
}

func (p *Plan) index() {
	plan := p.Evaluation.GetPlan()
	p.Times = make(map[string]int32, len(plan.GetEvents()))
	for _, event := range plan.GetEvents() {
		p.Times[event.GetId()] = event.GetTime()
	}
	p.byID = make(map[string]Work, len(plan.GetActivities()))
	p.endingAt = make(map[string][]Work)
	for i, planned := range plan.GetActivities() {
		activity := p.Instance.GetActivities()[i]
		w := Work{Activity: activity, Planned: planned, Mode: activity.GetModes()[planned.GetMode()-1], Index: i}
		p.Work = append(p.Work, w)
		p.byID[w.GetId()] = w
		p.endingAt[w.EndsAt()] = append(p.endingAt[w.EndsAt()], w)
	}
	p.packages = make(map[string]*pb.Package)
	for _, pack := range p.Instance.GetPackages() {
		p.packages[pack.GetId()] = pack
	}
}

// Refusal is bad input in one field of the request.
func Refusal(field, cause string) error {
	return &solver.ValidationError{Violations: []solver.Violation{{Field: field, Description: cause}}}
}

// Title is never empty.
func (p *Plan) Title() string { return cmp.Or(wording.Brief(p.Instance.GetName()), "Untitled project") }

// End is the time of the end event.
func (p *Plan) End() int32 { return p.Evaluation.GetPlan().GetFinish() }

// Dated reports whether the project has a start date.
func (p *Plan) Dated() bool { return p.Words.Dates() != nil }

// isDefault reports whether nobody gave a term, by its name in ContractTerms.
func (p *Plan) isDefault(term string) bool {
	return slices.ContainsFunc(p.Instance.GetNotes(), func(note *pb.Note) bool { return note.GetCode() == "default."+term })
}

// Verdict is the plan's own. Beside a proposal, that of a sound plan has only its advice:
// the contract is fixed by then, so it would also say that nothing was searched.
func (p *Plan) Verdict() *pb.Verdict {
	verdict := p.Evaluation.GetVerdict()
	if p.Proposal == nil || verdict.GetTone() != pb.Tone_TONE_GOOD {
		return verdict
	}
	return &pb.Verdict{Tone: verdict.GetTone(), Headline: verdict.GetHeadline(), Advice: verdict.GetAdvice()}
}

// ReturnCaveat belongs beside the client's NPV. It is empty unless the client's
// return was a default.
func (p *Plan) ReturnCaveat() string {
	if !p.isDefault("client_return") {
		return ""
	}
	return "The client's NPV rests on a return of " + p.Words.Money(p.Instance.GetTerms().GetClientReturn()) +
		", which is a default and not the client's own figure. Set it with --client-return."
}

// Notes has the texts of the instance's notes.
func (p *Plan) Notes() (texts []string) {
	for _, note := range p.Instance.GetNotes() {
		if text := strings.TrimSpace(note.GetText()); text != "" {
			texts = append(texts, wording.Isolate(wording.Capital(text)))
		}
	}
	return texts
}

// Remarks has the verdict, the terms and the notes, for a format without tables.
func (p *Plan) Remarks() []string {
	verdict := p.Evaluation.GetVerdict()
	remarks := append([]string{verdict.GetHeadline() + ". " + strings.Join(verdict.GetSentences(), " "), p.Outcome()}, verdict.GetAdvice()...)
	for _, term := range p.Evaluation.GetTerms() {
		remarks = append(remarks, term.GetLabel()+": "+term.GetValue())
	}
	return nonEmpty(append(remarks, p.Notes()...)...)
}

// Outcome says what the finish costs or gains the contractor, or nothing.
func (p *Plan) Outcome() string {
	switch plan := p.Evaluation.GetPlan(); {
	case plan.GetDamages() > 0:
		return "At the expected finish, damages of " + p.Words.ExactMoney(plan.GetDamages()) + " come off the final payment."
	case plan.GetBonus() > 0:
		return "At the expected finish, a bonus of " + p.Words.ExactMoney(plan.GetBonus()) + " is added to the final payment."
	}
	return ""
}
