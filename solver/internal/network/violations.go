package network

import (
	"fmt"
	"math"

	"github.com/paysched/paysched/internal/wording"
)

// maxViolations bounds the error for a wholly wrong large instance.
const maxViolations = 10_000

// Violation names a field at fault and the cause.
type Violation struct {
	Field, Description string
}

// Violations collects what is wrong with an input.
type Violations struct {
	List []Violation
	// Omitted counts the violations beyond the ones listed.
	Omitted int
}

// Addf records a violation.
func (v *Violations) Addf(field, format string, args ...any) {
	if len(v.List) == maxViolations {
		v.Omitted++
		return
	}
	v.List = append(v.List, Violation{Field: field, Description: fmt.Sprintf(format, args...)})
}

// Any reports whether something is wrong.
func (v *Violations) Any() bool { return len(v.List) > 0 }

// Quote shows a user's id in a message, cut short if it is very long.
func Quote(id string) string {
	const longest = 80
	if runes := []rune(id); len(runes) > longest {
		id = string(runes[:longest]) + "…"
	}
	return wording.Isolate(fmt.Sprintf("%q", id))
}

func isAmount(x float64) bool { return x >= 0 && x <= maxAmount }

func isShare(x float64) bool { return x >= 0 && x <= 1 }

func amountFault(x float64) string {
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return fmt.Sprintf("must be a finite number, not %v", x)
	case x < 0:
		return fmt.Sprintf("must not be negative, but is %v", x)
	}
	return fmt.Sprintf("is %v, above the limit of %v", x, maxAmount)
}
