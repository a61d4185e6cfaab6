package schedule

import (
	"math"

	"github.com/paysched/paysched/formats/internal/source"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Range is the planner's optimistic and pessimistic duration.
type Range struct {
	Given             bool
	Shortest, Longest Span
}

// setRange keeps each end as far from the mode's duration as it is from the planned one, as
// rounding to the nearest periods may have changed that.
func (b *builder) setRange(task *Task, mode Mode, out *pb.Mode) {
	const slack = 0.01 // Exports round durations to two decimals.
	if !mode.Range.Given {
		return
	}
	planned, shortest, longest := b.days(mode.Duration), b.days(mode.Range.Shortest), b.days(mode.Range.Longest)
	if !(shortest >= 0 && shortest <= planned+slack && planned-slack <= longest && longest <= maxPeriods/24) {
		b.file.Warn(source.BadRanges, task.Label())
		return
	}
	periodsPerDay := b.left(task) / b.days(Span{Periods: 1})
	periods := func(days float64) int32 {
		if math.Abs(days-planned) <= slack {
			return out.Duration
		}
		return int32(math.Round(days * periodsPerDay))
	}
	out.Shortest = new(min(periods(shortest), out.Duration))
	out.Longest = new(max(periods(longest), out.Duration))
}
