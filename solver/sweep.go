package solver

import (
	"context"
	"fmt"
	"math"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/auto"
	"github.com/paysched/paysched/solver/internal/network"
)

const maxSweepValues = 1000

// Sweep solves an instance at each of several values of one term, and passes the
// points to emit in the order of the values. It checks every value before it
// solves any, and returns emit's first error. When ctx ends, the point in hand is
// the last.
func Sweep(ctx context.Context, request *pb.SweepRequest, emit func(*pb.SweepPoint) error) error {
	if err := checkSweep(request); err != nil {
		return err
	}
	var (
		memory auto.Memory
		last   *pb.SweepPoint
	)
	for _, value := range request.GetValues() {
		search, err := NewSearch(withTerm(request.GetInstance(), request.GetParameter(), value), request.GetOptions())
		if err != nil {
			return err
		}
		result := search.resultImpliedBy(last, request.GetParameter(), value)
		if result == nil {
			search.memory = &memory
			result, err = search.Run(ctx, nil)
			if err != nil {
				return err
			}
		}
		last = &pb.SweepPoint{Value: value, Result: result}
		if request.GetParameter() == pb.SweepParameter_SWEEP_PARAMETER_DEADLINE {
			last.Date = search.dates().FinishDate(int32(value))
		}
		if err := emit(proto.CloneOf(last)); err != nil || result.StopReason == pb.StopReason_STOP_REASON_CANCELLED {
			return err
		}
	}
	return nil
}

// resultImpliedBy uses that a higher floor only rules plans out.
func (p project) resultImpliedBy(last *pb.SweepPoint, parameter pb.SweepParameter, floor float64) *pb.Result {
	if last == nil || parameter != pb.SweepParameter_SWEEP_PARAMETER_FLOOR || floor < last.Value {
		return nil
	}
	stillBest := last.Result.Status == pb.Status_STATUS_OPTIMAL && last.Result.Plan.ContractorNpv >= floor
	if status := last.Result.Status; !stillBest && status != pb.Status_STATUS_FLOOR_INFEASIBLE && status != pb.Status_STATUS_RULES_INFEASIBLE {
		return nil
	}
	result := proto.CloneOf(last.Result)
	result.Iterations, result.Elapsed = 0, durationpb.New(0)
	if result.ClosestPlan != nil { // it misses this floor by more
		result.ClosestPlan = p.plan(p.ownPlan(result.ClosestPlan))
	}
	p.sign(result)
	return result
}

func withTerm(instance *pb.Instance, parameter pb.SweepParameter, value float64) *pb.Instance {
	if instance.GetTerms() == nil {
		return instance
	}
	terms := proto.CloneOf(instance.Terms)
	switch parameter {
	case pb.SweepParameter_SWEEP_PARAMETER_DEADLINE:
		terms.Deadline = int32(value)
	case pb.SweepParameter_SWEEP_PARAMETER_FLOOR:
		terms.ContractorFloor = &value
	case pb.SweepParameter_SWEEP_PARAMETER_PAYMENTS:
		terms.Payments = int32(value)
	}
	return withTerms(instance, terms)
}

func checkSweep(request *pb.SweepRequest) error {
	var faults network.Violations
	parameter, values := request.GetParameter(), request.GetValues()
	// The term's own value plays no part, so one that is always allowed stands in.
	standIn := 0.0
	if parameter == pb.SweepParameter_SWEEP_PARAMETER_PAYMENTS {
		standIn = 1
	}
	p := newProject(withTerm(request.GetInstance(), parameter, standIn), &faults)
	valid := !faults.Any()
	checkOptions(request.GetOptions(), &faults)
	if _, known := pb.SweepParameter_name[int32(parameter)]; !known || parameter == pb.SweepParameter_SWEEP_PARAMETER_UNSPECIFIED {
		faults.Addf("parameter", "say which term to vary: the deadline, the floor or the number of payments")
	}
	if valid {
		p.checkAlgorithm(request.GetOptions(), &faults)
		if parameter == pb.SweepParameter_SWEEP_PARAMETER_PAYMENTS && !p.net.Basis.Chosen() {
			faults.Addf("parameter", "on this basis the terms say when payments fall due, so their number cannot be varied")
		}
	}
	if len(values) == 0 || len(values) > maxSweepValues {
		faults.Addf("values", "a sweep takes from 1 to %d values, not %d", maxSweepValues, len(values))
		return errorOf(&faults)
	}
	for i, value := range values {
		field := fmt.Sprintf("values[%d]", i)
		if parameter != pb.SweepParameter_SWEEP_PARAMETER_FLOOR && (value != math.Trunc(value) || math.Abs(value) > math.MaxInt32) {
			faults.Addf(field, "must be a whole number within range, not %v", value)
		} else if valid {
			for _, fault := range p.net.TermFaults(withTerm(request.GetInstance(), parameter, value).Terms) {
				faults.Addf(field, "%s", fault.Description)
			}
		}
	}
	return errorOf(&faults)
}
