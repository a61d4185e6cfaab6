package solver

import (
	"context"
	"encoding/json"
	"errors"
	"sync/atomic"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/auto"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
)

// Solve finds the payment plan that is best for the client. Nil options mean the
// defaults. When ctx ends first, the result holds the best plan so far and the
// error is nil. To watch or steer the search, use NewSearch.
func Solve(ctx context.Context, instance *pb.Instance, options *pb.SolveOptions) (*pb.Result, error) {
	search, err := NewSearch(instance, options)
	if err != nil {
		return nil, err
	}
	return search.Run(ctx, nil)
}

// Search is one run of an algorithm on an instance. Its methods may be called
// from any goroutine, before, during and after Run.
type Search struct {
	project
	options *pb.SolveOptions
	control *control.Control
	// position is where a restored search carries on from.
	position json.RawMessage
	// memory, if not nil, is shared with the other points of a sweep.
	memory *auto.Memory
	ran    atomic.Bool
}

// NewSearch prepares a search, or returns a *ValidationError.
func NewSearch(instance *pb.Instance, options *pb.SolveOptions) (*Search, error) {
	var faults network.Violations
	p := newProject(instance, &faults)
	checkOptions(options, &faults)
	if !faults.Any() {
		p.checkAlgorithm(options, &faults)
	}
	if faults.Any() {
		return nil, errorOf(&faults)
	}
	return p.newSearch(options), nil
}

func (p project) newSearch(options *pb.SolveOptions) *Search {
	options = withDefaults(options, p.net)
	return &Search{project: p, options: options, control: control.New(limitsOf(options.Budget), control.State{})}
}

// Run searches until it has a proof, the budget is spent or ctx ends. It may be
// called once. A panic on any of the search's goroutines comes back as an error.
//
// observe, if not nil, gets every new best plan, one call at a time. The search
// waits for it, so it should be quick.
func (s *Search) Run(ctx context.Context, observe func(*pb.Progress)) (*pb.Result, error) {
	if s.ran.Swap(true) {
		return nil, errors.New("solver: a search runs only once")
	}
	var announce func(corrected bool)
	if observe != nil {
		announce = func(corrected bool) {
			progress, best := progressOf(s.control)
			progress.Plan, progress.Corrected = s.plan(best), corrected
			observe(progress)
		}
	}
	return s.run(ctx, s.control, announce, s.algorithm)
}

// Options returns the options in force, with defaults filled in and the latest
// budget.
func (s *Search) Options() *pb.SolveOptions { return optionsInForce(s.options, s.control) }

func optionsInForce(options *pb.SolveOptions, ctl *control.Control) *pb.SolveOptions {
	options = proto.CloneOf(options)
	_, limits, _ := ctl.Snapshot()
	options.Budget = budgetOf(limits)
	return options
}

// Progress returns the search's state now, without the plan. The run id,
// sequence number and run state are a server's to fill in.
func (s *Search) Progress() *pb.Progress {
	progress, _ := progressOf(s.control)
	return progress
}

// progressOf returns the best plan beside the progress.
func progressOf(ctl *control.Control) (*pb.Progress, *network.Plan) {
	state, limits, _ := ctl.Snapshot()
	progress := &pb.Progress{
		Phase:       state.Phase,
		Iteration:   saturate(state.Iterations),
		Budget:      budgetOf(limits),
		Elapsed:     durationpb.New(state.Elapsed),
		ClientBound: clientBound(state),
	}
	if best := state.Best; best != nil {
		progress.ClientNpv, progress.ContractorNpv = new(best.Client), new(best.Contractor)
	}
	return progress, state.Best
}

// UpdateBudget replaces the limits that the budget sets and keeps the others.
// A limit below what is spent ends the search.
func (s *Search) UpdateBudget(budget *pb.Budget) error { return updateBudget(s.control, budget) }

func updateBudget(ctl *control.Control, budget *pb.Budget) error {
	if err := ValidateBudget(budget); err != nil {
		return err
	}
	ctl.SetLimits(func(limits *control.Limits) { applyBudget(limits, budget) })
	return nil
}

// Pause holds the search and its clock until Resume, without changing its
// course. A paused search still ends when it is cancelled or its budget is cut.
func (s *Search) Pause() { s.control.SetPaused(true) }

// Resume undoes Pause.
func (s *Search) Resume() { s.control.SetPaused(false) }
