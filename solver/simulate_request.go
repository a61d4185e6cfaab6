package solver

import (
	"cmp"
	"maps"
	"slices"
	"time"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/risk"
)

const (
	defaultDraws = 10_000
	maxDraws     = 1_000_000
)

// simulationCall is a checked request. At first its response holds only the client's
// choice and, if the request's plan has one, a schedule to start from.
type simulationCall struct {
	simulated
	project project
	limit   time.Duration
}

// readSimulation returns a call that is unusable if faults then holds anything.
func readSimulation(request *pb.SimulateRequest, faults *network.Violations) *simulationCall {
	s := &simulationCall{project: newProject(request.GetInstance(), faults), limit: defaultTimeLimit}
	if !faults.Any() {
		s.response = s.project.readSimulatedChoice(request, faults)
		s.project = s.project.withTitles(slices.Concat(request.GetPlan().GetStages(), request.GetStages()))
		s.uncertainty = risk.ReadUncertainty(s.project.instance, faults)
		s.durations = s.project.readDurations(request.GetDurations(), faults)
	}
	if draws := request.GetDraws(); draws < 0 || draws > maxDraws {
		faults.Addf("draws", "the number of draws must be from 1 to %d, or 0 for the usual %d, not %d", maxDraws, defaultDraws, draws)
	}
	checkTimeLimit("time_limit", request.GetTimeLimit(), faults)
	checkThreads("threads", request.GetThreads(), faults)

	s.sample = risk.Sample{Seed: uint64(request.GetSeed()), Draws: int(cmp.Or(request.GetDraws(), defaultDraws))}
	if s.durations != nil {
		s.sample.Draws = 1
	}
	if request.GetTimeLimit() != nil {
		s.limit = request.GetTimeLimit().AsDuration()
	}
	s.threads = threadsOrAll(request.GetThreads())
	s.withOutcomes = request.GetIncludeOutcomes()
	return s
}

func (p project) readSimulatedChoice(request *pb.SimulateRequest, faults *network.Violations) *network.Plan {
	plan, listed := request.GetPlan(), len(request.GetPaymentEvents())+len(request.GetStages()) > 0
	switch {
	case plan != nil && listed:
		faults.Addf("plan", "give a plan, or else payment events or stages, but not both")
		return nil
	case plan == nil && !listed && p.net.Payments > 1:
		faults.Addf("plan", "on %s the client chooses when to pay, so a simulation needs a plan, or its payment events or stages", p.net.Basis.Name)
		return nil
	case plan == nil:
		return new(p.readChoice(request.GetPaymentEvents(), request.GetStages(), faults))
	}
	return new(p.readAllowedPlan(plan, faults))
}

// readDurations returns them by activity, and nil only if none are asked for.
func (p project) readDurations(given *pb.GivenDurations, faults *network.Violations) map[int]int32 {
	if given == nil {
		return nil
	}
	durations := make(map[int]int32, len(given.Periods))
	for _, id := range slices.Sorted(maps.Keys(given.Periods)) {
		field, periods := "durations.periods["+network.Quote(id)+"]", given.Periods[id]
		switch i, known := p.net.Activity(id); {
		case !known:
			faults.Addf(field, "there is no activity %s", network.Quote(id))
		case periods < 0 || periods >= risk.Horizon:
			faults.Addf(field, "the duration of activity %s must be from 0 to %d, not %d", network.Quote(id), risk.Horizon-1, periods)
		default:
			durations[int(i)] = periods
		}
	}
	return durations
}
