// Package generate draws seeded instances: arrow networks by Table 1 of He, Liu
// and Hu (2014), and projects in precedence form of any size. The same
// parameters always give the same instance.
package generate

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// ParameterError says which parameter is out of range, and why.
type ParameterError struct {
	// Parameter is in lower case with hyphens, such as "deadline-factor".
	Parameter string
	Cause     string
}

func (e *ParameterError) Error() string { return e.Parameter + ": " + e.Cause }

func checkRange[T int | float64](parameter string, value, least, most T) error {
	if value >= least && value <= most {
		return nil
	}
	return &ParameterError{parameter, fmt.Sprintf("must be from %v to %v, not %v", least, most, value)}
}

type dice struct{ *rand.Rand }

// newDice gives each size a stream of its own, so that a small instance is not
// the beginning of a larger one.
func newDice(seed int64, activities int) dice {
	return dice{rand.New(rand.NewPCG(uint64(seed), uint64(activities)))}
}

// whole draws from least to most, both included.
func (d dice) whole(least, most int) int { return least + d.IntN(most-least+1) }

func (d dice) between(least, most float64) float64 { return least + d.Float64()*(most-least) }

func (d dice) oneOf(values ...float64) float64 { return values[d.IntN(len(values))] }

func cents(amount float64) float64 { return math.Round(amount*100) / 100 }

func periods(length float64) int32 { return int32(math.Round(length)) }
