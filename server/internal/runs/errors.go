package runs

import (
	"errors"
	"fmt"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/paysched/paysched/solver"
)

// ErrShutdown ends the calls of a replica that is stopping.
var ErrShutdown = status.Error(codes.Unavailable, "the server is shutting down")

var (
	errKeyReused = status.Error(codes.AlreadyExists, "the idempotency key was used for a different request")
	errEnded     = status.Error(codes.FailedPrecondition, "the run has ended; ResumeRun gives it more budget")
	errCancelled = status.Error(codes.FailedPrecondition, "the run is being cancelled")
	errLive      = status.Error(codes.FailedPrecondition, "the run has not ended; UpdateBudget changes its budget")
	errProven    = status.Error(codes.FailedPrecondition, "the run ended with a proof, so nothing is left to search")

	errCallDropped = status.Error(codes.Unavailable, "the call was dropped while this server was out of touch with its database")

	// errOvertaken undoes a change because the run is no longer as it was read.
	errOvertaken = errors.New("the run has changed")
)

// Callers learn no more than this of a panic, whose stack is for the log.
const internalFailure = "the search failed with an internal error, which is in the server's log"

func violation(field, format string, args ...any) solver.Violation {
	return solver.Violation{Field: field, Description: fmt.Sprintf(format, args...)}
}

func invalid(field, description string) error {
	return &solver.ValidationError{Violations: []solver.Violation{{Field: field, Description: description}}}
}
