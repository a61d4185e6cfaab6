package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/paysched/paysched/client"
	"github.com/paysched/paysched/cmd/paysched/internal/display"
	"github.com/paysched/paysched/solver"
)

const (
	exitFailure  = 1
	exitBadInput = 2
	exitNoPlan   = 3
)

// errNoPlan ends a command whose output has already said why there is no valid
// plan.
var errNoPlan = errors.New("no valid plan")

// flagsByField words the API's faults by the flags that caused them.
var flagsByField = map[string]string{
	"budget.iterations":            "--iterations",
	"budget.time_limit":            "--time-limit",
	"budget.no_improvement":        "--no-improvement",
	"time_limit":                   "--time-limit",
	"threads":                      "--threads",
	"payment_events":               "--pay",
	"stages":                       "--pay",
	"draws":                        "--draws",
	"durations.periods":            "--durations",
	"proposal_options.basis":       "--basis",
	"proposal_options.max_advance": "--max-advance",
	"labels":                       "--label",
	"idempotency_key":              "--idempotency-key",
	"after_sequence":               "--after",
	"api_key":                      "--api-key",
	"address":                      "--server",
	"values":                       "the range",
}

// commandsByRPC does the same for the calls that the server recommends.
var commandsByRPC = strings.NewReplacer("ResumeRun", "'paysched resume'", "UpdateBudget", "'paysched budget'")

func badInput(field, format string, args ...any) error {
	return &solver.ValidationError{Violations: []solver.Violation{{Field: field, Description: fmt.Sprintf(format, args...)}}}
}

// reportExit explains a command's error, and returns its exit code.
func reportExit(stderr io.Writer, err error) int {
	switch {
	case err == nil:
		return 0
	case errors.Is(err, errNoPlan):
		return exitNoPlan
	}
	code, text := exitFailure, ""
	if invalid, ok := errors.AsType[*solver.ValidationError](err); ok {
		code = exitBadInput
		for i, v := range invalid.Violations {
			field, _, _ := strings.Cut(strings.TrimPrefix(v.Field, "options."), "[")
			if flag, known := flagsByField[field]; known {
				invalid.Violations[i].Field = flag
			}
		}
		if len(invalid.Violations) > 1 {
			text = "the input has these faults:\n"
		}
	}
	text += err.Error() + adviceOn(err)
	if errors.Is(err, client.ErrWrongState) {
		text = commandsByRPC.Replace(text)
	}
	for i, line := range strings.Split(text, "\n") {
		lead := "  "
		if i == 0 {
			lead = "paysched: "
		}
		display.Log(stderr, strings.TrimRight(lead+line, " "))
	}
	return code
}

func adviceOn(err error) string {
	failure, _ := errors.AsType[*client.Error](err)
	switch {
	case errors.Is(err, client.ErrUnavailable):
		return "\nCheck that 'paysched serve' is running, and that --server and the TLS flags match it."
	case errors.Is(err, client.ErrUnauthenticated):
		return "\nGive a valid key in PAYSCHED_API_KEY or with --api-key."
	case failure != nil && failure.RetryAfter > 0:
		return fmt.Sprintf("\nTry again in %v.", failure.RetryAfter)
	}
	return ""
}
