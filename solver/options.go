package solver

import (
	"math"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/cores"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
)

const (
	defaultTimeLimit        = 60 * time.Second
	paperIterationsPerEvent = 100
	maxThreads              = 256
)

// ValidateBudget returns a *ValidationError if a limit is out of range, or nil.
func ValidateBudget(budget *pb.Budget) error {
	var faults network.Violations
	checkBudget("budget", budget, &faults)
	return errorOf(&faults)
}

func checkOptions(options *pb.SolveOptions, faults *network.Violations) {
	if _, known := pb.Algorithm_name[int32(options.GetAlgorithm())]; !known {
		faults.Addf("options.algorithm", "there is no algorithm %d", options.GetAlgorithm())
	}
	checkThreads("options.threads", options.GetThreads(), faults)
	checkBudget("options.budget", options.GetBudget(), faults)
}

func checkThreads(field string, threads int32, faults *network.Violations) {
	if threads < 0 || threads > maxThreads {
		faults.Addf(field, "the number of threads must be from 0 (all cores) to %d, not %d", maxThreads, threads)
	}
}

func checkBudget(field string, budget *pb.Budget, faults *network.Violations) {
	if budget == nil {
		return
	}
	if budget.GetIterations() < 0 {
		faults.Addf(field+".iterations", "the iteration budget must not be negative, but is %d", budget.GetIterations())
	}
	if budget.NoImprovement != nil && budget.GetNoImprovement() < 1 {
		faults.Addf(field+".no_improvement", "the no-improvement limit must be 1 or more, not %d", budget.GetNoImprovement())
	}
	checkTimeLimit(field+".time_limit", budget.GetTimeLimit(), faults)
}

func checkTimeLimit(field string, limit *durationpb.Duration, faults *network.Violations) {
	switch {
	case limit == nil:
	case !limit.IsValid():
		faults.Addf(field, "the time limit is not a valid duration")
	case limit.AsDuration() < 0:
		faults.Addf(field, "the time limit must not be negative, but is %v", limit.AsDuration())
	}
}

// withDefaults returns a copy of valid options with nothing left to assume.
func withDefaults(options *pb.SolveOptions, net *network.Network) *pb.SolveOptions {
	full := &pb.SolveOptions{Budget: &pb.Budget{}}
	proto.Merge(full, options)
	if full.Algorithm == pb.Algorithm_ALGORITHM_UNSPECIFIED {
		full.Algorithm = pb.Algorithm_ALGORITHM_AUTO
	}
	full.Threads = int32(threadsOrAll(full.Threads))
	if budget := full.Budget; budget.Iterations == nil && budget.TimeLimit == nil {
		if full.Algorithm == pb.Algorithm_ALGORITHM_AUTO {
			budget.TimeLimit = durationpb.New(defaultSearchTime(net))
		} else {
			budget.Iterations = new(int32(paperIterationsPerEvent * len(net.Events)))
		}
	}
	return full
}

// defaultSearchTime is short on deliverables, where a search seldom ends with a proof and
// finds little after its first seconds.
func defaultSearchTime(net *network.Network) time.Duration {
	const mostSmallActivities = 1000
	switch {
	case net.Basis.Choice != basis.ChoosesStages:
		return defaultTimeLimit
	case len(net.Activities) <= mostSmallActivities:
		return 10 * time.Second
	}
	return 30 * time.Second
}

func threadsOrAll(threads int32) int {
	if threads == 0 {
		return min(cores.Count(), maxThreads)
	}
	return int(threads)
}

// applyBudget replaces the limits that the budget sets.
func applyBudget(limits *control.Limits, budget *pb.Budget) {
	if budget == nil {
		return
	}
	if budget.Iterations != nil {
		limits.Iterations = int64(budget.GetIterations())
	}
	if budget.TimeLimit != nil {
		limits.Time = budget.GetTimeLimit().AsDuration()
	}
	if budget.NoImprovement != nil {
		limits.NoImprovement = int64(budget.GetNoImprovement())
	}
}

func limitsOf(budget *pb.Budget) control.Limits {
	limits := control.Unlimited
	applyBudget(&limits, budget)
	return limits
}

func budgetOf(limits control.Limits) *pb.Budget {
	budget := &pb.Budget{}
	if limits.Iterations != control.Unlimited.Iterations {
		budget.Iterations = new(int32(limits.Iterations))
	}
	if limits.Time != control.Unlimited.Time {
		budget.TimeLimit = durationpb.New(limits.Time)
	}
	if limits.NoImprovement != control.Unlimited.NoImprovement {
		budget.NoImprovement = new(int32(limits.NoImprovement))
	}
	return budget
}

func saturate(count int64) int32 { return int32(min(count, math.MaxInt32)) }
