package solver

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"strings"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/pause"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/risk"
)

const (
	// The search for the response ends at this share of the time limit, and that for the
	// targets at the next, so that there is time for the draws.
	responseEndsAt = 0.5
	targetsEndAt   = 0.75

	// The response is searched for by counted effort, so that a seed repeats. It gets the
	// least, a second or so, where it is only a first guess at the targets.
	guessEffort    = 2e8
	modesEffort    = 1e9
	responseEffort = 6e9

	// targetDraws is the size of the sample that decides between sets of targets.
	targetDraws = 2048
	// targetStream sets the draws that choose the targets apart from those that are reported.
	targetStream = 0x7461726765747300
)

// Simulate values a contract under uncertain durations. The contractor keeps the modes
// of its response, and chooses targets for its highest mean NPV; the figures come from
// other draws. observe, which may be nil, hears how many are done. Its calls do not overlap.
//
// When ctx or the time limit ends first, the figures are those of the draws so far, and
// the stop reason says so. It is an error only if no schedule has been found by then.
func Simulate(ctx context.Context, request *pb.SimulateRequest, observe func(done, draws int32)) (simulation *pb.Simulation, err error) {
	var faults network.Violations
	s := readSimulation(request, &faults)
	if faults.Any() {
		return nil, errorOf(&faults)
	}
	defer func() {
		if cause := recover(); cause != nil {
			simulation, err = nil, fmt.Errorf("solver: panic: %v\n%s", cause, debug.Stack())
		}
	}()
	if observe != nil {
		observe(0, int32(s.sample.Draws))
		s.progress = func(done int) { observe(int32(done), int32(s.sample.Draws)) }
	}
	phases := &phases{ctx: ctx, limit: s.limit, elapsed: pause.Stopwatch(ctx)}

	phases.run(responseEndsAt, func(stopped func() bool) { err = s.findResponse(stopped) })
	if errors.Is(err, errNoSchedule) && ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	phases.run(targetsEndAt, func(stopped func() bool) {
		sample := risk.Sample{Seed: s.sample.Seed ^ targetStream, Draws: targetDraws}
		s.targets = s.project.game(s.response, s.uncertainty).ChooseTargets(risk.Search{Sample: sample, Threads: s.threads}, stopped)
	})
	phases.run(1, func(stopped func() bool) { simulation = s.project.simulation(s.simulated, stopped) })
	if simulation.Replayed && simulation.Finish.Mean >= risk.Horizon {
		faults.Addf("durations.periods", "with these durations the work would not end before period %d, which is a simulation's limit", risk.Horizon)
		return nil, errorOf(&faults)
	}
	if phases.cut != pb.StopReason_STOP_REASON_UNSPECIFIED {
		simulation.StopReason = phases.cut
		simulation.Assumptions = append(simulation.Assumptions,
			"The call was stopped early, so the targets may be worse and the draws fewer, and the same seed may give other figures.")
	}
	return simulation, nil
}

var errNoSchedule = status.Error(codes.DeadlineExceeded, "the time limit ended before any schedule was found that keeps the deadline")

// findResponse replaces the client's choice by the response to it.
func (s *simulationCall) findResponse(stopped func() bool) error {
	p, choice := s.project, s.response
	net := p.net.Under(choice)
	start := choice.Schedule
	if !net.Fits(start) {
		fastest := net.FindFastest(stopped)
		if fastest.Infeasible {
			return p.deadlineError(fastest)
		}
		if !fastest.Feasible {
			return errNoSchedule
		}
		start = fastest.Schedule
	}

	problem := contractor.NewProblem(net)
	effort := int64(guessEffort)
	if problem.Polynomial() || s.uncertainty.Spread == 0 {
		effort = responseEffort
	} else if !problem.OneMode() {
		effort = modesEffort
	}
	response := problem.NewSolver(stopped).Respond(choice.Set, start, effort, 0)
	response.Stages = choice.Stages
	s.response = &response
	return nil
}

func (p project) deadlineError(fastest network.Fastest) error {
	result := &pb.Result{}
	p.explainDeadline(result, fastest)
	p.sign(result)
	words := append([]string{result.Verdict.GetHeadline() + "."}, result.Verdict.GetSentences()...)
	return &ValidationError{Violations: []Violation{{Field: "instance.terms.deadline", Description: "there is no plan to simulate. " + strings.Join(words, " ")}}}
}

// phases shares one time limit between the parts of a call.
type phases struct {
	ctx     context.Context
	limit   time.Duration
	elapsed func() time.Duration
	// cut is what last stopped a part.
	cut pb.StopReason
}

// run stops a part once a share of the limit has passed, and holds it while the context is paused.
func (p *phases) run(until float64, part func(stopped func() bool)) {
	limits := control.Unlimited
	limits.Time = max(0, p.limit-time.Duration((1-until)*float64(p.limit))-p.elapsed())
	ctl := control.New(limits, control.State{})
	cancel := func() { ctl.Stop(pb.StopReason_STOP_REASON_CANCELLED) }
	if p.ctx.Err() != nil {
		cancel()
	}
	defer context.AfterFunc(p.ctx, cancel)()
	defer pause.Attach(p.ctx, ctl.SetPaused)()
	defer func() {
		if _, reason := ctl.Finish(); reason != pb.StopReason_STOP_REASON_UNSPECIFIED {
			p.cut = reason
		}
	}()
	ctl.Start(nil)
	part(ctl.Stopped)
}
