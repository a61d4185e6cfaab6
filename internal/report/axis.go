package report

import "math"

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

// span is the length of the time axis, which is never empty.
func (p *project) span() float64 { return float64(max(p.finish, 1)) }

// timeTicks marks up to about n times: the starts of months if there are enough.
func (p *project) timeTicks(n int) []tick {
	var ticks []tick
	if months := p.monthStarts(); len(months) >= 3 {
		for i := 0; i < len(months); i += (len(months) + n - 1) / n {
			ticks = append(ticks, months[i])
		}
		return ticks
	}
	for t := 0.0; t <= p.span(); t += max(1, roundStep(p.span(), n)) {
		label := number(t, 0)
		if p.dates != nil {
			label = formatDate(p.dates.StartDate(int32(t)), "2 Jan")
		}
		ticks = append(ticks, tick{t, label})
	}
	return ticks
}

func (p *project) monthStarts() []tick {
	const monthLength = len("2006-01")
	var starts []tick
	before := p.dates.StartDate(0)
	for t := int32(1); t <= min(p.finish, p.instance.GetTerms().GetDeadline()); t++ {
		date := p.dates.StartDate(t)
		if date == "" {
			break
		}
		if date[:monthLength] != before[:monthLength] {
			starts = append(starts, tick{float64(t), formatDate(date, "Jan 2006")})
		}
		before = date
	}
	return starts
}

// rounded keeps coordinates short.
func rounded(x float64) float64 { return math.Round(100*x) / 100 }
