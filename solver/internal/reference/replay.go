package reference

import (
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Replayed is one outcome of a plan.
type Replayed struct{ Finish, Client, Contractor, PeakFunding float64 }

// Replay keeps a plan's payment set and modes, and lets every event occur as early as its
// target, links and earliest date allow. Activities without a given duration take the planned one.
func Replay(instance *pb.Instance, plan *pb.Plan, targets []*pb.Target, durations map[string]int32) (Replayed, error) {
	p := newProject(proto.CloneOf(instance)) // which fixes the baseline, before any duration changes
	set, err := p.readSet(plan)
	if err != nil {
		return Replayed{}, err
	}
	for i, a := range p.activities {
		mode := a.GetModes()[plan.GetActivities()[i].GetMode()-1]
		if duration, given := durations[a.GetId()]; given {
			mode.Duration = duration
		}
		a.Modes = []*pb.Mode{mode}
	}
	for _, target := range targets {
		p.links = append(p.links, gap{p.start, p.index[target.GetEvent()], int(target.GetTime())})
	}
	outcome := p.earliestSchedule()
	p.extendValuations(int32(outcome.finish))

	var a account
	a.open(outcome, set)
	return Replayed{float64(a.finish), a.client, a.contractor, a.peakFunding()}, nil
}

// extendValuations repeats the last interval until there is a valuation at or after a time.
func (p *project) extendValuations(until int32) {
	if len(p.terms.GetValuationTimes()) == 0 {
		return
	}
	times := append([]int32{0}, p.terms.GetValuationTimes()...)
	last := times[len(times)-1]
	interval := max(1, last-times[len(times)-2])
	for last < until {
		last += interval
		p.terms.ValuationTimes = append(p.terms.ValuationTimes, last)
	}
}
