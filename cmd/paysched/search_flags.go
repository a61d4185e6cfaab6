package main

import (
	"errors"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
)

// budgetFlags are the limits on a search.
type budgetFlags struct {
	iterations, noImprovement int32
	timeLimit                 time.Duration
}

func (f *budgetFlags) register(cmd *cobra.Command) {
	cmd.Flags().Int32Var(&f.iterations, "iterations", 0, "stop after `N` payment sets")
	cmd.Flags().Var((*searchTime)(&f.timeLimit), "time-limit", searchTimeUsage)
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

// optionsFor shortens the default search under --contract, whose user waits for an
// answer and whose plans settle early. On deliverables the solver's own default is short.
func (f *searchFlags) optionsFor(cmd *cobra.Command, instance *pb.Instance) *pb.SolveOptions {
	const short, longer, manyActivities = 3 * time.Second, 10 * time.Second, 1000
	options := f.options(cmd)
	if basis.Of(instance.GetTerms()).Choice == basis.ChoosesStages {
		return options
	}
	if cmd.Flags().Changed("contract") && proto.Size(options.Budget) == 0 && options.Algorithm <= pb.Algorithm_ALGORITHM_AUTO {
		options.Budget.TimeLimit = durationpb.New(short)
		if len(instance.GetActivities()) > manyActivities {
			options.Budget.TimeLimit = durationpb.New(longer)
		}
	}
	return options
}

// searchTime is a duration that is in seconds where it has no unit.
type searchTime time.Duration

const searchTimeUsage = "stop searching after this long, such as 30 (seconds) or 5m"

func (t *searchTime) Type() string { return "time" }

func (t *searchTime) String() string {
	if *t == 0 {
		return ""
	}
	return time.Duration(*t).String()
}

func (t *searchTime) Set(text string) error {
	if text = strings.TrimSpace(text); plainNumber.MatchString(text) {
		text += "s"
	}
	duration, err := time.ParseDuration(text)
	if err != nil {
		return errors.New("give a time such as 30 (seconds), 90s, 5m or 1h")
	}
	*t = searchTime(duration)
	return nil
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
