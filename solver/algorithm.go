package solver

import (
	"context"
	"errors"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/network"
)

var errUnbuilt = errors.New("solver: this algorithm is not built yet")

func (s *Search) algorithm(network.Schedule) (outcome, error) { return outcome{}, errUnbuilt }

// Respond finds the contractor's best response to given payment events.
func Respond(context.Context, *pb.RespondRequest) (*pb.Result, error) { return nil, errUnbuilt }

// Sweep solves an instance at each of several values of one term, and passes the
// points to emit in the order of the values.
func Sweep(context.Context, *pb.SweepRequest, func(*pb.SweepPoint) error) error { return errUnbuilt }

// Frontier finds the plans that no other plan beats for both parties.
func Frontier(context.Context, *pb.Instance, *pb.SolveOptions) (*pb.Frontier, error) {
	return nil, errUnbuilt
}
