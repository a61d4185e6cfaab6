package main

import (
	"errors"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// budgetFlags are the limits on a search.
type budgetFlags struct {
	iterations, noImprovement int32
	timeLimit                 time.Duration
}

func (f *budgetFlags) register(cmd *cobra.Command) {
	cmd.Flags().Int32Var(&f.iterations, "iterations", 0, "stop after `N` payment sets")
	cmd.Flags().DurationVar(&f.timeLimit, "time-limit", 0, "stop after searching this long, such as 10s or 5m")
	cmd.Flags().Int32Var(&f.noImprovement, "no-improvement", 0, "stop after `N` payment sets in a row without a better plan")
}

// budget sets only the limits that were given, since 0 is a limit too.
func (f *budgetFlags) budget(cmd *cobra.Command) *pb.Budget {
	budget := &pb.Budget{}
	if cmd.Flags().Changed("iterations") {
		budget.Iterations = &f.iterations
	}
	if cmd.Flags().Changed("time-limit") {
		budget.TimeLimit = durationpb.New(f.timeLimit)
	}
	if cmd.Flags().Changed("no-improvement") {
		budget.NoImprovement = &f.noImprovement
	}
	return budget
}

// searchFlags say how to search.
type searchFlags struct {
	limits    budgetFlags
	algorithm algorithmValue
	seed      int64
	threads   int32
}

func (f *searchFlags) register(cmd *cobra.Command) {
	cmd.Flags().Var(&f.algorithm, "algorithm", "auto, or one of the paper's: tabu, msii, random")
	f.registerForAuto(cmd)
}

// registerForAuto leaves out the choice of algorithm.
func (f *searchFlags) registerForAuto(cmd *cobra.Command) {
	f.limits.register(cmd)
	cmd.Flags().Int64Var(&f.seed, "seed", 0, "seed the random choices with `N`")
	registerThreads(cmd, &f.threads)
}

func registerThreads(cmd *cobra.Command, threads *int32) {
	cmd.Flags().Int32Var(threads, "threads", 0, "search on `N` threads (default all cores)")
}

func (f *searchFlags) options(cmd *cobra.Command) *pb.SolveOptions {
	return &pb.SolveOptions{Algorithm: pb.Algorithm(f.algorithm), Budget: f.limits.budget(cmd), Seed: f.seed, Threads: f.threads}
}

type algorithmValue pb.Algorithm

func (a *algorithmValue) Type() string { return "name" }

func (a *algorithmValue) String() string {
	algorithm := max(pb.Algorithm(*a), pb.Algorithm_ALGORITHM_AUTO)
	return strings.ToLower(strings.TrimPrefix(algorithm.String(), "ALGORITHM_"))
}

func (a *algorithmValue) Set(name string) error {
	if *a = algorithmValue(pb.Algorithm_value["ALGORITHM_"+strings.ToUpper(name)]); *a == 0 {
		return errors.New("choose auto, tabu, msii or random")
	}
	return nil
}

// labelValues collects repeated KEY=VALUE flags. Unlike pflag's own map, it lets
// a value hold commas and quotes.
type labelValues map[string]string

func (l *labelValues) Type() string   { return "KEY=VALUE" }
func (l *labelValues) String() string { return "" }

func (l *labelValues) Set(pair string) error {
	key, value, ok := strings.Cut(pair, "=")
	if !ok || key == "" {
		return errors.New("write a label as KEY=VALUE")
	}
	if _, repeated := (*l)[key]; repeated {
		return errors.New("that key is given twice")
	}
	if *l == nil {
		*l = labelValues{}
	}
	(*l)[key] = value
	return nil
}
