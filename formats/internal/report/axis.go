package report

import (
	"math"
	"slices"
	"time"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/internal/workdays"
)

// tick is a labelled place on an axis, in the drawing's units.
type tick struct {
	At    float64
	Label string
}

// roundStep is the least of 1, 2, 5, 10, 20... that cuts span into at most n parts.
func roundStep(span float64, n int) float64 {
	least := span / float64(n)
	power := math.Pow(10, math.Floor(math.Log10(least)))
	for _, multiple := range []float64{1, 2, 5} {
		if multiple*power >= least {
			return multiple * power
		}
	}
	return 10 * power
}

// short is money on an axis.
func short(x float64) string {
	for _, unit := range []struct {
		size   float64
		suffix string
	}{{1e12, "T"}, {1e9, "B"}, {1e6, "M"}, {1e3, "K"}} {
		if math.Abs(x) >= unit.size {
			return wording.Trimmed(x/unit.size, 2) + unit.suffix
		}
	}
	return wording.Trimmed(x, 2)
}

// timeAxis runs from time 0 to a span that is never 0.
type timeAxis struct {
	span   float64
	dates  *workdays.Calendar
	months []*pb.DateMark
}

func (p project) axisTo(end int32) timeAxis {
	months := slices.Clone(p.Evaluation.GetMonths())
	// A simulation may outlast the plan.
	for _, month := range p.Simulation.GetPaidByMonth() {
		if len(months) > 0 && month.GetTime() > months[len(months)-1].GetTime() {
			months = append(months, &pb.DateMark{Time: month.GetTime(), Date: p.Words.Dates().StartDate(month.GetTime())})
		}
	}
	months = slices.DeleteFunc(months, func(month *pb.DateMark) bool { return month.GetTime() > end })
	return timeAxis{float64(max(end, 1)), p.Words.Dates(), months}
}

// place is in percent of the axis.
func (a timeAxis) place(t int32) float64 { return rounded(100 * float64(t) / a.span) }

// ticks marks up to about n times: the starts of months if there are enough.
func (a timeAxis) ticks(n int) []tick {
	var ticks []tick
	if len(a.months) >= 3 {
		every := monthStep((len(a.months) + n - 1) / n)
		for _, month := range a.months {
			date, _ := time.Parse(time.DateOnly, month.GetDate())
			if (12*date.Year()+int(date.Month())-1)%every == 0 {
				ticks = append(ticks, tick{float64(month.GetTime()), date.Format("Jan 2006")})
			}
		}
		return ticks
	}
	for t := 0.0; t <= a.span; t += max(1, roundStep(a.span, n)) {
		label := wording.Number(t, 0)
		if date, err := time.Parse(time.DateOnly, a.dates.StartDate(int32(t))); err == nil {
			label = date.Format("2 Jan")
		}
		ticks = append(ticks, tick{t, label})
	}
	return ticks
}

// monthStep rounds a number of months up to one that keeps in step with the years.
func monthStep(least int) int {
	for _, step := range []int{1, 2, 3, 6} {
		if step >= least {
			return step
		}
	}
	return (least + 11) / 12 * 12
}

// rounded keeps coordinates short.
func rounded(x float64) float64 { return math.Round(100*x) / 100 }
