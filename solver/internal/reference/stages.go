package reference

import (
	"fmt"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// stage is some named work. On deliverables a payment set is a list of indices into the
// project's stages.
type stage struct {
	*pb.Stage
	// events are the ends of the named work, and implied marks the activities that they imply.
	events  []int
	implied []bool
}

func (p *project) onDeliverables() bool {
	return p.terms.GetBasis() == pb.PaymentBasis_PAYMENT_BASIS_DELIVERABLES
}

func (p *project) holds(pack string, a activity) bool {
	for id := a.GetPackage(); id != ""; id = p.parents[id] {
		if id == pack {
			return true
		}
	}
	return false
}

// newStage also waits for some events.
func (p *project) newStage(named *pb.Stage, events ...string) stage {
	s := stage{Stage: named}
	for _, id := range events {
		s.events = append(s.events, p.index[id])
	}
	for _, a := range p.activities {
		inPackage := slices.ContainsFunc(named.GetPackages(), func(pack string) bool { return p.holds(pack, a) })
		if inPackage || slices.Contains(named.GetActivities(), a.GetId()) {
			s.events = append(s.events, a.head)
		}
	}
	s.implied = p.impliedBy(s.events)
	return s
}

// impliedBy marks the activities from whose end a path of length 0 or more leads to one of
// the events.
func (p *project) impliedBy(events []int) []bool {
	gaps := slices.Clone(p.links)
	for _, a := range p.activities {
		shortest := a.GetModes()[0].GetDuration()
		for _, mode := range a.GetModes() {
			shortest = min(shortest, mode.GetDuration())
		}
		gaps = append(gaps, gap{a.tail, a.head, int(shortest)})
	}
	longest := slices.Repeat([]int{noPath}, len(p.events))
	for _, event := range events {
		longest[event] = 0
	}
	for moved := true; moved; {
		moved = false
		for _, g := range gaps {
			if longest[g.head] != noPath && longest[g.tail] < longest[g.head]+g.periods {
				longest[g.tail] = longest[g.head] + g.periods
				moved = true
			}
		}
	}
	implied := make([]bool, len(p.activities))
	for i, a := range p.activities {
		implied[i] = longest[a.head] >= 0
	}
	return implied
}

// newWork is what a stage pays for the work that it implies and no earlier one does.
func (p *project) newWork(earlier []int, this int) float64 {
	value := 0.0
	for i, a := range p.activities {
		paid := slices.ContainsFunc(earlier, func(other int) bool { return p.stages[other].implied[i] })
		if p.stages[this].implied[i] && !paid {
			value += a.GetEarnedValue()
		}
	}
	return (p.terms.GetPaymentRatio() - p.terms.GetAdvanceRatio()) * value
}

// addDraft makes a stage of each milestone.
func (p *project) addDraft() {
	for k, m := range p.terms.GetMilestones() {
		p.stages = append(p.stages, p.newStage(&pb.Stage{Packages: m.GetPackages()}, m.GetEvents()...))
		p.draft = append(p.draft, k)
	}
}

// namedPayment is payment k of the draft or, on deliverables, of a list of stages.
func (s *schedule) namedPayment(list []int, k int) (due flow) {
	for _, event := range s.stages[list[k]].events {
		due.time = max(due.time, s.times[event])
	}
	if s.onDeliverables() || s.terms.GetMilestones()[k].GetFollowsWork() {
		due.amount = s.newWork(list[:k], list[k])
	} else {
		due.amount = s.terms.GetMilestones()[k].GetAmount()
	}
	return due
}

// payableNames lists what a stage may name.
func (p *project) payableNames() *pb.Deliverables {
	if listed := p.terms.GetPayableDeliverables(); listed != nil {
		return listed
	}
	all := &pb.Deliverables{}
	for _, pack := range p.packages {
		if slices.ContainsFunc(p.activities, func(a activity) bool { return p.holds(pack.GetId(), a) }) {
			all.Packages = append(all.Packages, pack.GetId())
		}
	}
	for _, a := range p.activities {
		all.Activities = append(all.Activities, a.GetId())
	}
	return all
}

func (p *project) mostNames() int {
	if p.terms.GetMaxDeliverables() == 0 {
		return 4
	}
	return int(p.terms.GetMaxDeliverables())
}

// stageLists returns every list of stages that the client may choose.
func (p *project) stageLists() [][]int {
	payable := p.payableNames()
	names := slices.Concat(payable.GetPackages(), payable.GetActivities())
	var options []int
	for subset := 1; subset < 1<<len(names); subset++ {
		named := &pb.Stage{}
		for i, id := range names {
			switch {
			case subset&(1<<i) == 0:
			case i < len(payable.GetPackages()):
				named.Packages = append(named.Packages, id)
			default:
				named.Activities = append(named.Activities, id)
			}
		}
		if len(named.Packages)+len(named.Activities) <= p.mostNames() {
			options = append(options, p.addStage(named))
		}
	}
	lists := [][]int{nil}
	for range p.terms.GetPayments() - 1 {
		var longer [][]int
		for _, list := range lists {
			for _, option := range options {
				if p.newWork(list, option) > 0 {
					longer = append(longer, append(slices.Clone(list), option))
				}
			}
		}
		lists = longer
	}
	return lists
}

func (p *project) addStage(named *pb.Stage) int {
	p.stages = append(p.stages, p.newStage(named))
	return len(p.stages) - 1
}

func (p *project) readStages(plan *pb.Plan) (list []int, err error) {
	if len(plan.GetStages()) != int(p.terms.GetPayments())-1 {
		return nil, fmt.Errorf("the plan has %d stages for %d payments", len(plan.GetStages()), p.terms.GetPayments())
	}
	payable := p.payableNames()
	for k, named := range plan.GetStages() {
		if names := len(named.GetPackages()) + len(named.GetActivities()); names < 1 || names > p.mostNames() {
			return nil, fmt.Errorf("stage %d has %d names", k+1, names)
		}
		if !isSubset(named.GetPackages(), payable.GetPackages()) || !isSubset(named.GetActivities(), payable.GetActivities()) {
			return nil, fmt.Errorf("stage %d names what is not payable", k+1)
		}
		list = append(list, p.addStage(named))
		if p.newWork(list[:k], list[k]) <= 0 {
			return nil, fmt.Errorf("stage %d pays nothing", k+1)
		}
	}
	return list, nil
}

func isSubset(some, all []string) bool {
	return !slices.ContainsFunc(some, func(id string) bool { return !slices.Contains(all, id) })
}
