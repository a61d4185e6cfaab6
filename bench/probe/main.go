// Command probe times one call of the solver for the benchmarks.
//
//	probe solve < SolveRequest.json
//	probe respond < RespondRequest.json
//	probe frontier < FrontierRequest.json
//
// The clocks cover the whole call, validation included, but not reading JSON. This folder
// is also built against the last release, so it may use only what that exports.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"
	"time"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

type measurement struct {
	Result  json.RawMessage `json:"result"`
	Seconds float64         `json:"seconds"`
	// CPUSeconds is that of all threads, which other work on the machine hardly changes.
	CPUSeconds float64        `json:"cpuSeconds"`
	Plans      []announcement `json:"plans,omitempty"`
	// PeakBytes is left out where the system does not tell.
	PeakBytes int64 `json:"peakBytes,omitempty"`
}

type announcement struct {
	Seconds   float64 `json:"seconds"`
	ClientNPV float64 `json:"clientNpv"`
}

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "probe:", err)
		os.Exit(1)
	}
}

func run() error {
	var m measurement
	calls := map[string]func([]byte) (proto.Message, error){"solve": m.solve, "respond": m.respond, "frontier": m.frontier}
	if len(os.Args) != 2 || calls[os.Args[1]] == nil {
		return errors.New("usage: probe solve|respond|frontier < request.json")
	}
	input, err := io.ReadAll(os.Stdin)
	if err != nil {
		return err
	}
	result, err := calls[os.Args[1]](input)
	if err != nil {
		return err
	}
	m.PeakBytes = peakBytes()
	m.Result, err = protojson.Marshal(result)
	if err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(m)
}

func (m *measurement) solve(input []byte) (proto.Message, error) {
	request := &pb.SolveRequest{}
	if err := protojson.Unmarshal(input, request); err != nil {
		return nil, err
	}
	start := readClocks()
	defer m.stopClocks(start)
	search, err := solver.NewSearch(request.GetInstance(), request.GetOptions())
	if err != nil {
		return nil, err
	}
	return search.Run(context.Background(), func(progress *pb.Progress) {
		if plan := progress.GetPlan(); plan != nil {
			m.Plans = append(m.Plans, announcement{time.Since(start.wall).Seconds(), plan.GetClientNpv()})
		}
	})
}

func (m *measurement) respond(input []byte) (proto.Message, error) {
	request := &pb.RespondRequest{}
	if err := protojson.Unmarshal(input, request); err != nil {
		return nil, err
	}
	defer m.stopClocks(readClocks())
	return solver.Respond(context.Background(), request)
}

func (m *measurement) frontier(input []byte) (proto.Message, error) {
	request := &pb.FrontierRequest{}
	if err := protojson.Unmarshal(input, request); err != nil {
		return nil, err
	}
	defer m.stopClocks(readClocks())
	return solver.Frontier(context.Background(), request.GetInstance(), request.GetOptions())
}

type clocks struct {
	wall time.Time
	cpu  time.Duration
}

func readClocks() clocks { return clocks{wall: time.Now(), cpu: cpuTime()} }

func (m *measurement) stopClocks(start clocks) {
	m.Seconds = time.Since(start.wall).Seconds()
	m.CPUSeconds = (cpuTime() - start.cpu).Seconds()
}

// peakBytes reads Linux's high-water mark of resident memory, or gives 0.
func peakBytes() int64 {
	status, _ := os.ReadFile("/proc/self/status")
	match := regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindSubmatch(status)
	if match == nil {
		return 0
	}
	kibibytes, _ := strconv.ParseInt(string(match[1]), 10, 64)
	return kibibytes << 10
}
