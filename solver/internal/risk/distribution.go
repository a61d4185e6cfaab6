package risk

import (
	"math"
	"slices"
)

// Number is a time or a sum of money.
type Number interface{ int32 | float64 }

// Distribution sums a figure up over the draws.
type Distribution struct {
	Mean, StandardError float64
	P10, P50, P80, P90  float64
}

// Mean is exact where all values are the same, and 0 for none.
func Mean[T Number](values []T) float64 {
	if len(values) == 0 {
		return 0
	}
	first, excess := float64(values[0]), 0.0
	for _, value := range values {
		excess += float64(value) - first
	}
	return first + excess/float64(len(values))
}

// StandardError is that of the mean, and 0 for fewer than two values.
func StandardError[T Number](values []T) float64 {
	if len(values) < 2 {
		return 0
	}
	mean, squares, count := Mean(values), 0.0, float64(len(values))
	for _, value := range values {
		deviation := float64(value) - mean
		squares += deviation * deviation
	}
	return math.Sqrt(squares / (count - 1) / count)
}

// Describe takes one value or more. A percentile is the least value that so large a share
// of them does not exceed.
func Describe[T Number](values []T) Distribution {
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	percentile := func(percent int) float64 { return float64(sorted[(percent*len(sorted)+99)/100-1]) }
	return Distribution{Mean(values), StandardError(values), percentile(10), percentile(50), percentile(80), percentile(90)}
}

// Share is the part of the values that meets a condition.
func Share[T any](values []T, meets func(T) bool) float64 {
	count := 0
	for _, value := range values {
		if meets(value) {
			count++
		}
	}
	return float64(count) / float64(len(values))
}
