package solver

import (
	"fmt"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/paysched/paysched/solver/internal/network"
)

// ValidationError lists everything that is wrong with an input.
type ValidationError struct {
	// Violations has all of them, up to 10,000.
	Violations []Violation
}

// Violation is one fault in an input.
type Violation struct {
	// Field is a path in the request, such as "instance.activities[3].modes".
	Field string
	// Description gives the cause, in the caller's own ids.
	Description string
}

func (v Violation) String() string {
	if v.Field == "" {
		return v.Description
	}
	return v.Field + ": " + v.Description
}

// Error gives one violation a line, up to 100.
func (e *ValidationError) Error() string {
	const shown = 100
	var lines []string
	for _, v := range e.Violations[:min(shown, len(e.Violations))] {
		lines = append(lines, v.String())
	}
	if len(e.Violations) > shown {
		lines = append(lines, fmt.Sprintf("%d more violations are not listed", len(e.Violations)-shown))
	}
	return strings.Join(lines, "\n")
}

// GRPCStatus makes the error INVALID_ARGUMENT with a google.rpc.BadRequest.
//
// A status travels in a trailer, and stock Java and Python channels drop a
// trailer above 8 KiB, so a long list ends with a count of what is left out.
func (e *ValidationError) GRPCStatus() *status.Status {
	const detailBytes, longestText = 4600, 1500
	request, size := &errdetails.BadRequest{}, 0
	for i, v := range e.Violations {
		field, description := clip(v.Field, longestText), clip(v.Description, longestText)
		size += len(field) + len(description) + 8
		if size > detailBytes {
			request.FieldViolations = append(request.FieldViolations,
				&errdetails.BadRequest_FieldViolation{Description: fmt.Sprintf("%d more violations are not listed", len(e.Violations)-i)})
			break
		}
		request.FieldViolations = append(request.FieldViolations, &errdetails.BadRequest_FieldViolation{Field: field, Description: description})
	}
	message := "invalid input"
	if len(e.Violations) > 0 {
		message = clip(e.Violations[0].String(), 240)
	}
	if len(e.Violations) > 1 {
		message += fmt.Sprintf(" (and %d more)", len(e.Violations)-1)
	}
	plain := status.New(codes.InvalidArgument, message)
	if detailed, err := plain.WithDetails(request); err == nil {
		return detailed
	}
	return plain
}

func clip(text string, bytes int) string {
	if len(text) > bytes {
		text = text[:bytes] + "…"
	}
	return strings.ToValidUTF8(text, "")
}

// errorOf returns nil if nothing is wrong.
func errorOf(faults *network.Violations) error {
	if !faults.Any() {
		return nil
	}
	err := &ValidationError{}
	for _, v := range faults.List {
		err.Violations = append(err.Violations, Violation(v))
	}
	if faults.Omitted > 0 {
		err.Violations = append(err.Violations, Violation{Description: fmt.Sprintf("%d further violations were found", faults.Omitted)})
	}
	return err
}
