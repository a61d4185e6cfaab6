package main

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

const maxSweepPoints = 1000

// sweepRanges lets the flags of three contract terms take a range too.
type sweepRanges []*rangeValue

// extend wraps the flags that inputFlags has registered.
func (r *sweepRanges) extend(cmd *cobra.Command) {
	for name, parameter := range map[string]pb.SweepParameter{
		"deadline": pb.SweepParameter_SWEEP_PARAMETER_DEADLINE,
		"floor":    pb.SweepParameter_SWEEP_PARAMETER_FLOOR,
		"payments": pb.SweepParameter_SWEEP_PARAMETER_PAYMENTS,
	} {
		flag := cmd.Flags().Lookup(name)
		value := &rangeValue{Value: flag.Value, parameter: parameter}
		flag.Value, flag.Usage = value, flag.Usage+", or a range FROM:TO[:STEP]"
		*r = append(*r, value)
	}
}

func (r sweepRanges) chosen() (*rangeValue, error) {
	ranges := slices.DeleteFunc(slices.Clone(r), func(v *rangeValue) bool { return v.values == nil })
	if len(ranges) != 1 {
		return nil, badInput("", "exactly one of --deadline, --floor and --payments must be a range, such as --deadline 50:58")
	}
	return ranges[0], nil
}

type rangeValue struct {
	pflag.Value
	parameter pb.SweepParameter
	// values is nil unless the flag is a range.
	values []float64
}

// Set gives the term a value of the range, so that loading the file neither reports
// a default for it nor minds the file's own. For a deadline it is the last, which
// valuations must reach.
func (v *rangeValue) Set(text string) (err error) {
	if v.values = nil; !strings.Contains(text, ":") {
		return v.Value.Set(text)
	}
	if v.values, err = expandRange(text, v.parameter != pb.SweepParameter_SWEEP_PARAMETER_FLOOR); err != nil {
		return err
	}
	value := v.values[0]
	if v.parameter == pb.SweepParameter_SWEEP_PARAMETER_DEADLINE {
		value = v.values[len(v.values)-1]
	}
	return v.Value.Set(strconv.FormatFloat(value, 'f', -1, 64))
}

var plainNumber = regexp.MustCompile(`^[-+]?(\d{1,15}(\.\d{0,15})?|\.\d{1,15})$`)

// expandRange counts in exact fractions, so that 0:0.3:0.1 does end at 0.3.
func expandRange(text string, whole bool) ([]float64, error) {
	parts := strings.Split(text, ":")
	if len(parts) > 3 {
		return nil, errors.New("write a range as FROM:TO or FROM:TO:STEP")
	}
	numbers := []*big.Rat{new(big.Rat), new(big.Rat), big.NewRat(1, 1)}
	for i, part := range parts {
		if part = strings.TrimSpace(part); !plainNumber.MatchString(part) {
			return nil, fmt.Errorf("%q is not a number; write a range as FROM:TO or FROM:TO:STEP", part)
		}
		if numbers[i].SetString(part); whole && !numbers[i].IsInt() {
			return nil, fmt.Errorf("%s is not a whole number", part)
		}
	}
	value, last, step := numbers[0], numbers[1], numbers[2]
	switch {
	case step.Sign() <= 0:
		return nil, errors.New("the step must be above 0")
	case value.Cmp(last) > 0:
		return nil, errors.New("the range ends below its start")
	}
	var values []float64
	for ; value.Cmp(last) <= 0; value.Add(value, step) {
		if len(values) == maxSweepPoints {
			return nil, errors.New("the range has more than 1,000 values; give a larger step, as FROM:TO:STEP")
		}
		nearest, _ := value.Float64()
		values = append(values, nearest)
	}
	return values, nil
}
