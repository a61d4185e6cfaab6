package solver

import (
	"math"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/workdays"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/risk"
)

const (
	// The band of payments runs until all is paid in this share of the first draws.
	bandShare = 0.95
	bandDraws = 512
	maxMonths = 1200
)

// simulated is what a simulation is made from.
type simulated struct {
	// response is the contractor's under certain durations. It may have stages.
	response    *network.Plan
	uncertainty risk.Uncertainty
	targets     risk.Targets
	sample      risk.Sample
	threads     int

	// The rest is optional. durations, by activity, take the place of the draws.
	durations    map[int]int32
	withOutcomes bool
	progress     func(done int)
}

func (p project) game(response *network.Plan, u risk.Uncertainty) *risk.Game {
	return risk.NewGame(p.net.Under(response), response.Set, response.Schedule, u)
}

// simulation values targets, and words the outcome. If it is stopped it has fewer draws,
// and the caller must set the stop reason.
func (p project) simulation(s simulated, stopped func() bool) *pb.Simulation {
	game := p.game(s.response, s.uncertainty)
	if s.durations != nil {
		game = game.WithDurations(s.durations)
	}
	detail := risk.Detail{Payments: p.net.LedgerOf(s.response).Payments, MonthEnds: p.bandMonths(game, s, stopped), Progress: s.progress}
	audit := game.Audit(s.targets, s.sample, detail, s.threads, stopped)

	dates := p.dates()
	out := &pb.Simulation{
		Draws: int32(len(audit.Finish)), Seed: int64(s.sample.Seed), Replayed: s.durations != nil,
		StopReason: pb.StopReason_STOP_REASON_ITERATION_LIMIT, InstanceFingerprint: p.fingerprint(), Plan: p.plan(s.response),
		Uncertainty:      &pb.Uncertainty{Spread: new(s.uncertainty.Spread), Correlation: new(s.uncertainty.Correlation)},
		RangedActivities: int32(s.uncertainty.Ranged(s.response.Schedule.Modes)),
		ClientNpv:        distribution(audit.Client), ContractorNpv: distribution(audit.Contractor), Finish: datedDistribution(audit.Finish, dates),
		PeakFunding: distribution(audit.PeakFunding), Exposure: distribution(audit.Exposure),
	}
	for event, time := range s.targets {
		if time > 0 {
			out.Targets = append(out.Targets, &pb.Target{Event: p.net.Events[event], Time: time})
		}
	}
	for k, times := range audit.DueTimes {
		out.Payments = append(out.Payments, &pb.SimulatedPayment{Name: out.Plan.Payments[k].Name, Time: datedDistribution(times, dates)})
	}
	for k, end := range detail.MonthEnds {
		out.PaidByMonth = append(out.PaidByMonth, &pb.PaidByMonth{Time: end, Date: dates.FinishDate(end), Paid: distribution(audit.PaidBy[k])})
	}
	p.addChances(out, audit)
	out.Assumptions = p.simulationAssumptions(out, audit)
	if s.withOutcomes {
		out.Outcomes = &pb.Outcomes{ClientNpv: audit.Client, ContractorNpv: audit.Contractor, Finish: audit.Finish, PeakFunding: audit.PeakFunding}
	}
	return out
}

func (p project) bandMonths(game *risk.Game, s simulated, stopped func() bool) []int32 {
	first := risk.Sample{Seed: s.sample.Seed, Draws: min(s.sample.Draws, bandDraws)}
	finishes := game.Value(s.targets, first, s.threads, stopped).Finish
	slices.Sort(finishes)
	through := game.LastArrival(finishes[int(bandShare*float64(len(finishes)))])
	ends := workdays.MonthEnds(p.instance.Calendar, int32(min(through, risk.Horizon)))
	return ends[:min(len(ends), maxMonths)]
}

func (p project) addChances(out *pb.Simulation, audit *risk.Audit) {
	net, terms := p.net, p.instance.Terms
	after := func(limit int32) float64 {
		return risk.Share(audit.Finish, func(finish int32) bool { return finish > limit })
	}
	out.ChanceAfterDeadline = after(net.Deadline)
	if terms.TargetFinish != nil {
		out.ChanceAfterTarget = new(after(net.Target))
	}
	if terms.ContractorFloor != nil {
		out.ChanceBelowFloor = new(risk.Share(audit.Contractor, func(npv float64) bool { return !net.MeetsFloor(npv) }))
	}
	if terms.FundingLimit != nil {
		out.ChanceAboveFundingLimit = new(risk.Share(audit.PeakFunding, func(peak float64) bool { return peak > net.FundingLimit+net.Tolerance }))
	}
	if slices.ContainsFunc(net.Dates, func(d network.Date) bool { return d.Latest < math.MaxInt32 }) {
		out.ChanceAfterLatestDate = new(risk.Share(audit.MissedDate, func(missed bool) bool { return missed }))
	}
	for _, finish := range audit.Finish {
		damages, _ := net.Settlement(finish)
		out.MeanDamages += damages
	}
	out.MeanDamages /= float64(len(audit.Finish))
}

func distribution[T risk.Number](values []T) *pb.Distribution {
	d := risk.Describe(values)
	return &pb.Distribution{Mean: d.Mean, StandardError: d.StandardError, P10: d.P10, P50: d.P50, P80: d.P80, P90: d.P90}
}

func datedDistribution(times []int32, dates *workdays.Calendar) *pb.Distribution {
	d := distribution(times)
	if dates != nil {
		day := func(time float64) string { return dates.FinishDate(int32(time)) }
		d.Dates = &pb.PercentileDates{P10: day(d.P10), P50: day(d.P50), P80: day(d.P80), P90: day(d.P90)}
	}
	return d
}
