//go:build unix

// Command ablate runs the default search without one of its devices, for the benchmarks.
//
//	ablate -without "surplus penalty" -cpu 4s < instance.json
//
// It uses one thread and a limit on CPU time, so other work on the machine hardly changes
// what it finds. An unproven plan then gets a further response, with every device on.
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"syscall"
	"time"

	"google.golang.org/protobuf/encoding/protojson"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/auto"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/tuning"
)

// furtherEffort is about a second's work.
const furtherEffort = 3e8

type measurement struct {
	CPUSeconds float64 `json:"cpuSeconds"`
	Iterations int64   `json:"iterations"`
	Proven     bool    `json:"proven"`
	// ClientNPV is left out if no plan is acceptable after the further response.
	ClientNPV *float64 `json:"clientNpv,omitempty"`
}

func main() {
	without := flag.String("without", "", "a device of tuning.SwitchOff, or nothing")
	limit := flag.Duration("cpu", 4*time.Second, "the limit on CPU time")
	seed := flag.Int64("seed", 1, "the search's seed")
	flag.Parse()
	if err := run(*without, *limit, *seed); err != nil {
		fmt.Fprintln(os.Stderr, "ablate:", err)
		os.Exit(1)
	}
}

func run(without string, limit time.Duration, seed int64) error {
	parameters := tuning.Default()
	if switchOff, known := tuning.SwitchOff[without]; known {
		switchOff(parameters)
	} else if without != "" {
		return fmt.Errorf("there is no device %q", without)
	}
	net, err := readNetwork()
	if err != nil {
		return err
	}
	fastest := net.FindFastest(never)
	if !fastest.Feasible {
		return errors.New("the deadline cannot be met")
	}

	ctl := control.New(control.Unlimited, control.State{})
	start := cpuTime()
	ctl.Start(nil)
	go followCPU(ctl, start, limit)
	outcome, err := auto.Solve(auto.Config{Net: net, Control: ctl, Seed: seed, Threads: 1, Feasible: fastest.Schedule, Tuning: parameters})
	if err != nil {
		return err
	}
	state, _ := ctl.Finish()
	m := measurement{CPUSeconds: (cpuTime() - start).Seconds(), Iterations: state.Iterations, Proven: outcome.Proven}

	plan := state.Best
	if plan != nil && !plan.Proven {
		plan = new(contractor.NewProblem(net).NewSolver(never).Improve(plan.Set, plan.Schedule, furtherEffort, 1))
	}
	if plan != nil && net.Accepts(plan) {
		m.ClientNPV = &plan.Client
	}
	return json.NewEncoder(os.Stdout).Encode(m)
}

func never() bool { return false }

func readNetwork() (*network.Network, error) {
	input, err := io.ReadAll(os.Stdin)
	if err != nil {
		return nil, err
	}
	instance := &pb.Instance{}
	if err := protojson.Unmarshal(input, instance); err != nil {
		return nil, err
	}
	var faults network.Violations
	net := network.Build(instance, &faults)
	if len(faults.List) > 0 {
		return nil, fmt.Errorf("the instance is not valid: %v", faults.List)
	}
	return net, nil
}

// followCPU keeps moving the time limit, so that as much of it is spent as of the CPU time.
func followCPU(ctl *control.Control, start, limit time.Duration) {
	const leastShare = 0.001
	for range time.Tick(10 * time.Millisecond) {
		spent := max(leastShare, float64(cpuTime()-start)/float64(limit))
		state, _, _ := ctl.Snapshot()
		ctl.SetLimits(func(limits *control.Limits) { limits.Time = time.Duration(float64(state.Elapsed) / spent) })
	}
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only on a bad argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
