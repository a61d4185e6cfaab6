package solver_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/solver"
	"github.com/paysched/paysched/solver/internal/reference"
)

func TestEverySweepPointEqualsEnumeration(t *testing.T) {
	forSomeSmallGames(t, 40, func(t *testing.T, base *pb.Instance, game *reference.Game) {
		deadline, highest := float64(base.Terms.Deadline), 0.0
		if len(game.Outcomes) > 0 {
			highest = game.HighestContractor()
		}
		for parameter, values := range map[pb.SweepParameter][]float64{
			pb.SweepParameter_SWEEP_PARAMETER_DEADLINE: {max(0, deadline-2), max(0, deadline-1), deadline, max(0, deadline-1)},
			pb.SweepParameter_SWEEP_PARAMETER_FLOOR:    {highest - 3, highest - 1, highest - 0.1, highest + 0.1, highest + 1, highest - 2},
			pb.SweepParameter_SWEEP_PARAMETER_PAYMENTS: {1, float64(base.Terms.Payments), float64(max(1, base.Terms.Payments-1))},
		} {
			var points []*pb.SweepPoint
			request := &pb.SweepRequest{Instance: base, Parameter: parameter, Values: values, Options: &pb.SolveOptions{Threads: 2}}
			err := solver.Sweep(t.Context(), request, func(point *pb.SweepPoint) error {
				points = append(points, point)
				return nil
			})
			if parameter == pb.SweepParameter_SWEEP_PARAMETER_PAYMENTS && !basis.Of(base.Terms).Chosen() {
				require.Contains(t, violations(t, err)["parameter"], "cannot be varied")
				continue
			}
			require.NoError(t, err)
			require.Len(t, points, len(values))
			for i, point := range points {
				instance := proto.CloneOf(base)
				switch parameter {
				case pb.SweepParameter_SWEEP_PARAMETER_DEADLINE:
					instance.Terms.Deadline = int32(values[i])
				case pb.SweepParameter_SWEEP_PARAMETER_FLOOR:
					instance.Terms.ContractorFloor = &values[i]
				default:
					instance.Terms.Payments = int32(values[i])
				}
				require.Equal(t, values[i], point.Value)
				requireSolves(t, instance, reference.Play(instance), point.Result)
				require.Equal(t, fingerprint(t, instance), point.Result.InstanceFingerprint)
			}
		}
	})
}

func TestASweepChecksEveryValueBeforeItSolvesAny(t *testing.T) {
	request := &pb.SweepRequest{Instance: paperExample(t), Parameter: pb.SweepParameter_SWEEP_PARAMETER_PAYMENTS, Values: []float64{2, 2.5, 16}}
	faults := violations(t, solver.Sweep(t.Context(), request, func(*pb.SweepPoint) error {
		t.Error("a point was solved")
		return nil
	}))
	require.Len(t, faults, 2)
	require.Contains(t, faults["values[1]"], "whole number")
	require.Contains(t, faults["values[2]"], "only 15")
}

func TestASweepOfTheDeadlineAllowsALastValuationAtTime0(t *testing.T) {
	instance := parseInstance(t, shed)
	instance.Terms.Basis, instance.Terms.ValuationTimes = pb.PaymentBasis_PAYMENT_BASIS_COMPLETED_WORK, []int32{0}
	request := &pb.SweepRequest{Instance: instance, Parameter: pb.SweepParameter_SWEEP_PARAMETER_DEADLINE, Values: []float64{0}}
	require.NoError(t, solver.Sweep(t.Context(), request, func(*pb.SweepPoint) error { return nil }))
}

func TestASweepOfTheDeadlineGivesEachPointItsDate(t *testing.T) {
	instance := parseInstance(t, shed)
	instance.Calendar = &pb.Calendar{StartDate: "2027-01-04"} // a Monday
	request := &pb.SweepRequest{Instance: instance, Parameter: pb.SweepParameter_SWEEP_PARAMETER_DEADLINE, Values: []float64{5, 11}}
	var dates []string
	require.NoError(t, solver.Sweep(t.Context(), request, func(point *pb.SweepPoint) error {
		dates = append(dates, point.Date)
		return nil
	}))
	require.Equal(t, []string{"2027-01-08", "2027-01-18"}, dates)
}
