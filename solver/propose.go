package solver

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
)

// Propose finds the contract that gains the client most under uncertain durations, once the
// contractor has priced it into its bid. When ctx ends first, the proposal holds the best so
// far and the error is nil. To watch or steer the search, use NewProposalSearch.
func Propose(ctx context.Context, request *pb.ProposeRequest) (*pb.Proposal, error) {
	search, err := NewProposalSearch(request.GetInstance(), request.GetOptions(), request.GetProposalOptions())
	if err != nil {
		return nil, err
	}
	return search.Run(ctx, nil)
}

// ProposalSearch is one run of Propose. Its methods may be called from any goroutine,
// before, during and after Run.
type ProposalSearch struct {
	*brief
	options *pb.SolveOptions
	control *control.Control
	ran     atomic.Bool

	mu sync.Mutex
	// standings hold the best contract of each kind, on the draws that choose between them.
	standings standings
	// taken counts the entries of the agenda that are settled.
	taken int
	// leader is the row that was last announced.
	leader *pb.ProposalRow
}

// NewProposalSearch prepares a search, or returns a *ValidationError. Nil options mean the defaults.
func NewProposalSearch(instance *pb.Instance, options *pb.SolveOptions, proposal *pb.ProposalOptions) (*ProposalSearch, error) {
	var faults network.Violations
	brief := readBrief(instance, proposal, &faults)
	checkOptions(options, &faults)
	if !isAuto(options) {
		faults.Addf("options.algorithm", "only the auto algorithm makes a proposal")
	}
	if faults.Any() {
		return nil, errorOf(&faults)
	}

	full := &pb.SolveOptions{Budget: &pb.Budget{}}
	proto.Merge(full, options)
	if full.Budget.Iterations == nil && full.Budget.TimeLimit == nil {
		full.Budget.TimeLimit = durationpb.New(defaultProposalTime(len(instance.Activities)))
	}
	full = withDefaults(full, brief.reference.net)
	return &ProposalSearch{brief: brief, options: full, control: control.New(limitsOf(full.Budget), control.State{})}, nil
}

func defaultProposalTime(activities int) time.Duration {
	switch {
	case activities <= 300:
		return 15 * time.Second
	case activities <= 1000:
		return 30 * time.Second
	}
	return 45 * time.Second
}

// Run searches until every contract is priced, the budget is spent or ctx ends. It may be
// called once. A panic on any of the search's goroutines comes back as an error.
//
// observe, if not nil, hears of every new leader, one call at a time. The search waits for
// it, so it should be quick.
func (s *ProposalSearch) Run(ctx context.Context, observe func(*pb.Progress)) (*pb.Proposal, error) {
	if s.ran.Swap(true) {
		return nil, errors.New("solver: a search runs only once")
	}
	var announce func(corrected bool)
	if observe != nil {
		announce = func(corrected bool) {
			progress, leader := s.progress()
			progress.Plan = proto.CloneOf(leader.GetResult().GetPlan())
			progress.Corrected = corrected
			observe(progress)
		}
	}

	found := &analysis{standings: s.snapshot()}
	ended, err := s.reference.run(ctx, s.control, announce, func(feasible network.Schedule) (outcome, error) {
		found = s.newTender(feasible).run()
		// The control's best plan holds only the leader's two NPVs, and is no plan to write out.
		return outcome{withheld: true}, nil
	})
	if err != nil {
		return nil, err
	}
	return s.proposal(found, ended), nil
}

// Options returns the options in force, with defaults filled in and the latest budget.
func (s *ProposalSearch) Options() *pb.SolveOptions { return optionsInForce(s.options, s.control) }

// Progress returns the search's state now, without the plan. The run id, sequence number
// and run state are a server's to fill in.
func (s *ProposalSearch) Progress() *pb.Progress {
	progress, _ := s.progress()
	return progress
}

func (s *ProposalSearch) progress() (*pb.Progress, *pb.ProposalRow) {
	progress, _ := progressOf(s.control)
	s.mu.Lock()
	leader := s.leader
	s.mu.Unlock()
	progress.ClientNpv, progress.ContractorNpv = nil, nil
	if leader != nil {
		progress.ClientNpv = new(leader.Simulation.ClientNpv.Mean)
		progress.ContractorNpv = new(leader.Simulation.ContractorNpv.Mean)
		progress.Leader = &pb.ProposalRow{
			Kind: leader.Kind, Name: leader.Name, Price: leader.Price, Gain: leader.Gain, GainStandardError: leader.GainStandardError,
			GainParts: proto.CloneOf(leader.GainParts), GainOnPlannedDates: leader.GainOnPlannedDates,
		}
	}
	return progress, leader
}

// UpdateBudget replaces the limits that the budget sets and keeps the others.
// A limit below what is spent ends the search.
func (s *ProposalSearch) UpdateBudget(budget *pb.Budget) error {
	return updateBudget(s.control, budget)
}

// Pause holds the search and its clock until Resume, without changing its
// course. A paused search still ends when it is cancelled or its budget is cut.
func (s *ProposalSearch) Pause() { s.control.SetPaused(true) }

// Resume undoes Pause.
func (s *ProposalSearch) Resume() { s.control.SetPaused(false) }

func (s *ProposalSearch) snapshot() standings {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.standings
}

// record notes what a checkpoint holds.
func (s *ProposalSearch) record(table standings, taken int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.standings, s.taken = table, taken
}

// announce tells the observer of the table's winner, if that is news.
func (s *ProposalSearch) announce(table standings) {
	var leader *pb.ProposalRow
	if winner := s.winner(table); winner != nil {
		leader = winner.row
	}
	s.mu.Lock()
	known := leader == s.leader
	s.leader = leader
	s.mu.Unlock()
	if !known {
		s.control.Announce(npvsOf(leader))
	}
}

// npvsOf is all that the control needs of a leader, to tell an improvement from a correction.
func npvsOf(leader *pb.ProposalRow) *network.Plan {
	if leader == nil {
		return nil
	}
	return &network.Plan{Client: leader.Simulation.ClientNpv.Mean, Contractor: leader.Simulation.ContractorNpv.Mean}
}
