package solver

import (
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/workdays"
	"github.com/paysched/paysched/solver/internal/network"
)

// defaultComparePayments is for terms that have no number of payments and no draft.
const defaultComparePayments = 12

func newComparison(request *pb.CompareRequest) (*comparison, error) {
	instance := request.GetInstance()
	if instance.GetTerms() == nil {
		return nil, Validate(instance)
	}
	var faults network.Violations
	c := &comparison{options: &pb.SolveOptions{Budget: &pb.Budget{}}, limit: defaultCompareTime}
	c.addWays(instance, &faults)
	if !faults.Any() {
		c.addStarts(request, &faults)
	}
	checkOptions(request.GetOptions(), &faults)
	if !isAuto(request.GetOptions()) {
		faults.Addf("options.algorithm", "only the auto algorithm makes a comparison")
	}
	if faults.Any() {
		return nil, errorOf(&faults)
	}
	c.ownValuations = !slices.Equal(c.par.net.Valuations, workdays.MonthEnds(instance.Calendar, instance.Terms.Deadline))
	c.evenStages.choice.Set = c.evenStages.net.EvenStages()
	proto.Merge(c.options, request.GetOptions())
	if limit := c.options.Budget.TimeLimit; limit != nil {
		c.limit = limit.AsDuration()
	}
	return c, nil
}

func (c *comparison) ways() []*way { return slices.Concat(c.given, []*way{c.fixedPrice, c.repriced}) }

// addWays reports the faults of only the first way that has any, as the others would repeat them.
func (c *comparison) addWays(instance *pb.Instance, faults *network.Violations) {
	newWay := func(kind pb.ComparisonKind, terms *pb.Terms) *way {
		if faults.Any() {
			return &way{}
		}
		return &way{project: newProject(withTerms(instance, terms), faults), kind: kind}
	}
	give := func(kind pb.ComparisonKind, terms *pb.Terms) *way {
		w := newWay(kind, terms)
		c.given = append(c.given, w)
		return w
	}
	lump := onBasis(instance.Terms, basis.Stages.ID)
	lump.Payments = 1
	net := give(pb.ComparisonKind_COMPARISON_KIND_LUMP_SUM, lump).net
	if faults.Any() {
		return
	}

	c.par = give(pb.ComparisonKind_COMPARISON_KIND_COMPLETED_WORK, monthly(instance, basis.CompletedWork.ID))
	if net.Rigid {
		c.par = give(pb.ComparisonKind_COMPARISON_KIND_MEASURED_WORK, monthly(instance, basis.MeasuredWork.ID))
	}
	sought := searchTerms(instance.Terms, net)
	c.fixedPrice = newWay(pb.ComparisonKind_COMPARISON_KIND_BEST_AT_FIXED_PRICE, sought)
	c.repriced = &way{project: c.fixedPrice.project, kind: pb.ComparisonKind_COMPARISON_KIND_BEST_REPRICED}

	even := onBasis(sought, basis.Stages.ID)
	even.Payments = min(even.Payments, int32(len(net.Payable)+1))
	c.evenStages = give(pb.ComparisonKind_COMPARISON_KIND_EVEN_STAGES, even)
	if len(instance.Terms.Milestones) > 0 {
		c.draft = give(pb.ComparisonKind_COMPARISON_KIND_DRAFT, draftTerms(instance))
	}
}

// searchTerms are those under which the best plans are sought. Where the given ones leave no
// choice, that is among stages of the draft's kind.
func searchTerms(given *pb.Terms, net *network.Network) *pb.Terms {
	way, known := basis.Find(given.Basis)
	if way.Chosen() || !known {
		return onBasis(given, given.Basis)
	}
	terms, mostStages := onBasis(given, basis.Stages.ID), len(net.Payable)
	if slices.ContainsFunc(given.Milestones, namesDeliverables) {
		terms, mostStages = onBasis(given, basis.Deliverables.ID), net.MostStages()
	}
	terms.Payments = stagedPayments(given, defaultComparePayments, mostStages)
	return terms
}

func namesDeliverables(m *pb.Milestone) bool { return len(m.GetPackages()) > 0 || m.GetFollowsWork() }

func (c *comparison) addStarts(request *pb.CompareRequest, faults *network.Violations) {
	sought := c.fixedPrice.project
	if request.Start != nil && basis.Of(request.Instance.Terms).Chosen() {
		var own network.Violations
		c.starts = append(c.starts, sought.readAllowedPlan(request.Start, &own))
		for _, fault := range own.List {
			faults.Addf("start"+strings.TrimPrefix(fault.Field, "plan"), "%s", fault.Description)
		}
	}
	if c.draft == nil {
		return
	}
	if choice, allowed := sought.choiceLike(c.draft.instance.Terms.Milestones, c.draft.net.Milestones); allowed {
		c.starts = append(c.starts, choice)
	}
}

// choiceLike turns a draft's milestones into a choice that falls due at the same points.
func (p project) choiceLike(milestones []*pb.Milestone, gates []network.Gate) (choice network.Plan, allowed bool) {
	if p.net.Basis.Choice == basis.ChoosesStages {
		for _, m := range milestones {
			choice.Stages = append(choice.Stages, p.stageLike(m))
		}
		return choice, p.net.AreStages(choice.Stages)
	}
	for _, gate := range gates {
		if cut := p.lastPayable(gate.Events); cut != network.NoEvent && !choice.Set.Has(cut) {
			choice.Set = choice.Set.With(cut)
		}
	}
	return choice, p.net.IsSet(choice.Set)
}

func (p project) stageLike(m *pb.Milestone) network.Stage {
	stage := p.net.ReadStage("", m.Packages, nil, &network.Violations{})
	for _, id := range m.Events {
		event, _ := p.net.Event(id)
		if i, ends := p.net.ActivityEndingAt(event); ends && !slices.Contains(stage.Activities, i) {
			stage.Activities = append(stage.Activities, i)
		}
	}
	return stage
}

// lastPayable returns the event that the baseline reaches last, or NoEvent if none is payable.
func (p project) lastPayable(events []int32) int32 {
	last := int32(network.NoEvent)
	for _, event := range events {
		if event == p.net.End() || !p.net.IsPayable(event) {
			continue
		}
		if last == network.NoEvent || p.net.Baseline[event] > p.net.Baseline[last] {
			last = event
		}
	}
	return last
}
