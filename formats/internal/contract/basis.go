package contract

import (
	"math"
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/text"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/workdays"
)

const (
	monthly       = "monthly"
	maxValuations = 5000
)

// namesWork reports whether stages will name deliverables: by the basis, or in a proposal.
func (d deal) namesWork() bool {
	chosen := basis.Of(d.instance.Terms)
	if d.given.Basis != 0 {
		chosen, _ = basis.Find(d.given.Basis)
	} else if len(d.draft) > 0 || isSet(d.given.Valuations) {
		return d.given.ForProposal
	}
	return d.given.ForProposal || chosen.Choice == basis.ChoosesStages
}

// setBasis takes the basis that is given, or that a draft or valuations imply.
func (d deal) setBasis() {
	terms := d.instance.Terms
	named := d.given.Basis != 0
	given, known := basis.Find(d.given.Basis)
	drafted, valued := len(d.draft) > 0, isSet(d.given.Valuations)
	switch {
	case !known:
		d.fault("basis", "there is no payment basis %d", d.given.Basis)
	case drafted && valued:
		d.fault("valuations", "a contract pays by a draft's milestones or by valuations, not both")
	case drafted && named && given.Amount != basis.AsDrafted:
		d.fault("basis", "a draft is given, so the basis must be milestones or left out")
	case valued && named && !given.Valued():
		d.fault("basis", "valuations are given, so the basis must be completed work, measured work or left out")
	case given.Amount == basis.ByMeasuredWork && isArrow(d.instance):
		d.fault("basis", "work can be measured only where activities are joined by links, and this project has events and arrows; use completed work")
	case given.Amount == basis.AsDrafted && !drafted && len(terms.Milestones) == 0:
		d.fault("milestones", "the basis of milestones needs a draft of the payments")
	case named:
		terms.Basis = given.ID
	case drafted:
		terms.Basis = basis.Milestones.ID
	case valued && !basis.Of(terms).Valued():
		terms.Basis = basis.MeasuredWork.ID
		if isArrow(d.instance) {
			terms.Basis = basis.CompletedWork.ID
		}
		d.file.Default("basis", "%s", basis.Of(terms).Name)
	}
	if d.file.Failed() {
		return
	}
	chosen := basis.Of(terms)
	if named || drafted || valued {
		if chosen.Amount != basis.AsDrafted {
			terms.Milestones = nil
		}
		if !chosen.Valued() {
			terms.ValuationTimes = nil
		}
	}
	if drafted {
		d.setMilestones()
	} else if chosen.Valued() {
		d.setValuations()
	}
}

func (d deal) setValuations() {
	terms, given := d.instance.Terms, text.Trim(d.given.Valuations)
	switch {
	case isNone(given):
		d.fault("valuations", "completed and measured work are paid at valuations; choose another basis to do without them")
	case given != "":
		terms.ValuationTimes = d.valuationTimes(given)
	case len(terms.ValuationTimes) == 0:
		terms.ValuationTimes = d.valuationTimes(monthly)
		d.file.Default("valuations", monthly)
	case d.given.Deadline != "":
		terms.ValuationTimes = d.extended(terms.ValuationTimes)
	}
}

// valuationTimes runs to the deadline. Whole months end with the calendar's.
func (d deal) valuationTimes(given string) (times []int32) {
	calendar, deadline := d.instance.Calendar, d.instance.Terms.Deadline
	every := span{1, month}
	if !strings.EqualFold(given, monthly) {
		every = d.span("valuations", given)
	}
	dates, step := d.dates(), every.periods(calendar)
	switch {
	case d.file.Failed():
		return nil
	case step < 1:
		d.fault("valuations", "%s is shorter than a period", text.Quote(given))
		return nil
	case float64(deadline)/step >= maxValuations || deadline > maxPeriods:
		d.fault("valuations", "%s gives more than the limit of %d valuations before the deadline", text.Quote(given), maxValuations)
		return nil
	}
	at := func(n int) int32 { return int32(math.Round(float64(n) * step)) }
	if days := every.count * every.unit.calendarDays(); every.unit == month && every.count == math.Trunc(every.count) {
		ends := workdays.MonthEnds(calendar, deadline+int32(2*step))
		at = func(n int) int32 { return ends[min(n*int(every.count), len(ends))-1] }
	} else if dates != nil && days > 0 {
		at = func(n int) int32 {
			return int32(dates.PeriodsThrough(dates.Day(0).AddDate(0, 0, int(float64(n)*days)-1)))
		}
	}
	for n, last := 1, int32(0); last < max(deadline, 1); n++ {
		if t := at(n); t > last {
			times, last = append(times, t), t
		}
	}
	return times
}

// extended carries a file's own valuations on to a later deadline: by month ends
// if they are month ends, and otherwise at their last interval.
func (d deal) extended(times []int32) []int32 {
	last, deadline := times[len(times)-1], d.instance.Terms.Deadline
	if last >= deadline || last <= 0 {
		return times
	}
	if months := d.valuationTimes(monthly); len(months) > len(times) && slices.Equal(months[:len(times)], times) {
		return months
	}
	step := last
	if len(times) > 1 {
		step -= times[len(times)-2]
	}
	for ; step > 0 && last < deadline; last += step {
		times = append(times, last+step)
	}
	return times
}
