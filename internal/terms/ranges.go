package terms

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Limits of the terms.
const (
	MaxPayments     = 500
	MaxDeliverables = 32
	// MaxDeadline is also the longest length of time that a planner can give.
	MaxDeadline = 100_000
	// maxTime keeps a sum of a few times within 32 bits, and maxAmount sums of money finite.
	maxTime   = 100_000_000
	maxAmount = 1e100
)

// Range is the values that a number may have, both ends included.
type Range struct {
	Least, Most float64
	// Words complete "must be".
	Words string
}

var (
	fraction    = Range{0, 1, "from 0 to 1"}
	percentage  = Range{0, 1, "from 0 to 1 (100%)"}
	notNegative = Range{0, math.MaxFloat64, "0 or more"}
	finite      = Range{-math.MaxFloat64, math.MaxFloat64, "a finite number"}
	money       = Range{0, maxAmount, "a finite number"}
)

func whole(least, most int) Range {
	return Range{float64(least), float64(most), fmt.Sprintf("from %d to %d", least, most)}
}

func periods(most int) Range {
	r := whole(0, most)
	r.Words += " periods"
	return r
}

// fault is empty for a value in the range.
func (r Range) fault(value float64) string {
	switch {
	case value >= r.Least && value <= r.Most:
		return ""
	case r == money && value < 0:
		return fmt.Sprintf("must not be negative, but is %v", value)
	case r == money && value > r.Most && !math.IsInf(value, 0):
		return fmt.Sprintf("is %v, above the limit of %v", value, r.Most)
	case value == math.Trunc(value) && math.Abs(value) <= math.MaxInt32+1:
		return fmt.Sprintf("must be %s, not %s", r.Words, strconv.FormatFloat(value, 'f', 0, 64))
	}
	return fmt.Sprintf("must be %s, not %v", r.Words, value)
}

// CheckGiven reports each number of a caller's terms that is out of its range.
func CheckGiven(given *pb.ContractTerms, report func(field, fault string)) {
	for _, t := range All {
		if t.Range == (Range{}) || !t.IsGiven(given) {
			continue
		}
		fault := t.Range.fault(numberIn(given, t.Descriptor()))
		if fault != "" && t.Kind == Count {
			fault = t.Noun + " " + fault
		}
		if fault != "" {
			report(t.Field, fault)
		}
	}
}

// CheckStored reports each field of an instance's terms that is out of its range.
func CheckStored(terms *pb.Terms, report func(field, fault string)) {
	for _, t := range All {
		if t.Sets.Range == (Range{}) || !t.Sets.IsSet(terms) {
			continue
		}
		if fault := t.Sets.Range.fault(t.Sets.Value(terms)); fault != "" {
			report(t.Sets.Field, cmp.Or(t.Sets.Noun, t.Noun)+" "+fault)
		}
	}
}
