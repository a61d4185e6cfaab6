// Command probe measures simulations for the benchmarks.
//
//	probe simulate < SimulateRequest.json
//	probe draw < SimulateRequest.json
//
// The first makes the whole call. The second times only its draws, without targets, on an
// instance that leaves the client no choice.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"google.golang.org/protobuf/encoding/protojson"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/risk"
)

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "probe:", err)
		os.Exit(1)
	}
}

func run() error {
	calls := map[string]func(*pb.SimulateRequest) (map[string]any, error){"simulate": simulate, "draw": draw}
	if len(os.Args) != 2 || calls[os.Args[1]] == nil {
		return errors.New("usage: probe simulate|draw < request.json")
	}
	input, err := io.ReadAll(os.Stdin)
	if err != nil {
		return err
	}
	request := &pb.SimulateRequest{}
	if err := protojson.Unmarshal(input, request); err != nil {
		return err
	}
	answer, err := calls[os.Args[1]](request)
	if err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(answer)
}

func simulate(request *pb.SimulateRequest) (map[string]any, error) {
	start := time.Now()
	simulation, err := solver.Simulate(context.Background(), request, nil)
	if err != nil {
		return nil, err
	}
	seconds := time.Since(start).Seconds()
	encoded, err := protojson.MarshalOptions{EmitDefaultValues: true}.Marshal(simulation)
	return map[string]any{"simulation": json.RawMessage(encoded), "seconds": seconds}, err
}

func draw(request *pb.SimulateRequest) (map[string]any, error) {
	never := func() bool { return false }
	var faults network.Violations
	net := network.Build(request.GetInstance(), &faults)
	uncertainty := risk.ReadUncertainty(request.GetInstance(), &faults)
	if faults.Any() {
		return nil, fmt.Errorf("the instance is not valid: %v", faults.List)
	}
	fastest := net.FindFastest(never)
	if !fastest.Feasible {
		return nil, errors.New("no schedule keeps the deadline")
	}
	game := risk.NewGame(net, nil, fastest.Schedule, uncertainty)
	sample := risk.Sample{Seed: uint64(request.GetSeed()), Draws: int(request.GetDraws())}
	threads := int(request.GetThreads())

	start := time.Now()
	outcomes := game.Value(nil, sample, threads, never)
	valued := time.Now()
	game.Audit(nil, sample, risk.Detail{}, threads, never)
	audited := time.Now()
	return map[string]any{
		"seconds": valued.Sub(start).Seconds(), "secondsWithFunding": audited.Sub(valued).Seconds(),
		"contractorNpv": risk.Mean(outcomes.Contractor),
	}, nil
}
