package display

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"time"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

// Simulation shows what a plan comes to under uncertain durations, or on given ones. The
// figures come last, where the months cannot push them off the screen.
func (s Screen) Simulation(simulation *pb.Simulation, byMonth bool) string {
	months := ""
	if byMonth {
		months = s.paidByMonth(simulation)
	}
	return sections(s.title(), titled("Paid by the end of each month", months), s.paymentDates(simulation),
		s.text(outcomesTitle(simulation))+s.outcomes(simulation), s.chances(simulation), s.bullets(simulation.GetAssumptions()))
}

func outcomesTitle(simulation *pb.Simulation) string {
	if simulation.GetReplayed() {
		return "On the given durations"
	}
	title := "Over " + wording.Count(simulation.GetDraws(), "draw")
	if reason := simulation.GetStopReason(); reason != pb.StopReason_STOP_REASON_ITERATION_LIMIT {
		title += ", " + stopReasons[reason]
	}
	return title + " (in 80% of them a figure is at most its P80)"
}

// spreadColumns head the cells of spreadOfSums and spreadOfTimes.
func spreadColumns(simulation *pb.Simulation) []column {
	if simulation.GetReplayed() {
		return []column{right("Outcome")}
	}
	return []column{right("P10").optional(4), right("P50"), right("P80"), right("P90").optional(2)}
}

func (s Screen) spreadOfSums(simulation *pb.Simulation, d *pb.Distribution) []string {
	if simulation.GetReplayed() {
		return []string{wording.Amount(d.GetMean())}
	}
	return []string{rough(d.GetP10(), s.price), rough(d.GetP50(), s.price), rough(d.GetP80(), s.price), rough(d.GetP90(), s.price)}
}

func spreadOfTimes(simulation *pb.Simulation, d *pb.Distribution) []string {
	dates := d.GetDates()
	cells := []string{moment(dates.GetP10(), d.GetP10()), moment(dates.GetP50(), d.GetP50()), moment(dates.GetP80(), d.GetP80()), moment(dates.GetP90(), d.GetP90())}
	if simulation.GetReplayed() {
		return cells[:1]
	}
	return cells
}

func moment(date string, period float64) string { return cmp.Or(date, wording.Number(period, 0)) }

func (s Screen) paidByMonth(simulation *pb.Simulation) string {
	t := newTable(append([]column{right("Month's end")}, spreadColumns(simulation)...)...)
	for _, month := range simulation.GetPaidByMonth() {
		t.add(append([]string{moment(month.GetDate(), float64(month.GetTime()))}, s.spreadOfSums(simulation, month.GetPaid())...)...)
	}
	return t.within(s.width)
}

func (s Screen) paymentDates(simulation *pb.Simulation) string {
	t := newTable(append([]column{right("#"), shortened("Falls due"), right("Planned").optional(1)}, spreadColumns(simulation)...)...)
	planned := simulation.GetPlan().GetPayments()
	for i, payment := range simulation.GetPayments() {
		// A valuation's date is no news.
		if i >= len(planned) || s.isValued() && i < len(planned)-1 {
			continue
		}
		cells := []string{wording.Whole(i + 1), payment.GetName(), moment(planned[i].GetDate(), float64(planned[i].GetTime()))}
		t.add(append(cells, spreadOfTimes(simulation, payment.GetTime())...)...)
	}
	t.add(append([]string{"", "Finish of the work", finish(simulation.GetPlan())}, spreadOfTimes(simulation, simulation.GetFinish())...)...)
	return t.within(s.width)
}

func (s Screen) outcomes(simulation *pb.Simulation) string {
	t := newTable(append([]column{wrapping(s.instance.GetCurrency()), right("Planned").optional(3), right("Mean")}, spreadColumns(simulation)...)...)
	plan, isOne := simulation.GetPlan(), simulation.GetReplayed()
	addSum := func(name, planned string, d *pb.Distribution) {
		mean := ""
		if !isOne {
			mean = rough(d.GetMean(), s.price)
		}
		t.add(append([]string{name, planned, mean}, s.spreadOfSums(simulation, d)...)...)
	}
	amount := wording.Amount
	if !isOne {
		amount = func(x float64) string { return rough(x, s.price) }
	}
	addSum("Client NPV", amount(plan.GetClientNpv()), simulation.GetClientNpv())
	addSum("Contractor NPV", amount(plan.GetContractorNpv()), simulation.GetContractorNpv())
	addSum("Peak funding", amount(plan.GetPeakFunding()), simulation.GetPeakFunding())
	if simulation.GetExposure().GetMean() > 0 {
		addSum("Exposure", "", simulation.GetExposure())
	}
	return t.within(s.width)
}

func (s Screen) chances(simulation *pb.Simulation) string {
	facts, isOne := newFacts(), simulation.GetReplayed()
	add := func(what string, chance *float64) {
		switch {
		case chance == nil:
		case isOne && *chance > 0:
			facts.add(what, "yes")
		case isOne:
			facts.add(what, "no")
		default:
			facts.add(what, wording.Percent(*chance)+" of draws")
		}
	}
	add("After the target finish", simulation.ChanceAfterTarget)
	add("After the deadline", &simulation.ChanceAfterDeadline)
	add("After an activity's latest date", simulation.ChanceAfterLatestDate)
	add("Below the contractor's floor", simulation.ChanceBelowFloor)
	add("Above the funding limit", simulation.ChanceAboveFundingLimit)
	switch damages := simulation.GetMeanDamages(); {
	case s.instance.GetTerms().GetDamagesPerPeriod() == 0:
	case isOne:
		facts.add("Damages", s.words.ExactMoney(damages))
	default:
		facts.add("Mean damages", rough(damages, s.price)+" ("+s.share(damages)+wording.OfThePrice+")")
	}
	if !isOne {
		facts.add("Standard error of the mean NPV", fmt.Sprintf("%s for the client, %s for the contractor",
			rough(simulation.GetClientNpv().GetStandardError(), s.price), rough(simulation.GetContractorNpv().GetStandardError(), s.price)))
	}
	return facts.within(s.width)
}

// DrawMeter shows a simulation's progress: on one line of a terminal, or in a line every few seconds.
type DrawMeter struct {
	w       io.Writer
	shownAt time.Time
	drawn   bool
}

// NewDrawMeter starts the clock, so that a quick simulation leaves nothing in a log.
func NewDrawMeter(w io.Writer) *DrawMeter { return &DrawMeter{w: w, shownAt: time.Now()} }

// Update takes 0 draws done to mean that the targets are being chosen.
func (m *DrawMeter) Update(done, draws int32) {
	line := "Choosing the contractor's start dates"
	if done > 0 {
		line = fmt.Sprintf("Draw %s of %s", wording.Whole(done), wording.Whole(draws))
	}
	if canRedraw(m.w) {
		const cells = 20
		full := int(cells * int64(done) / int64(max(draws, done, 1)))
		fmt.Fprint(m.w, clearLine+shorten(strings.Repeat("█", full)+strings.Repeat("░", cells-full)+"  "+line, max(Width(m.w)-3, 1)))
		m.drawn = true
	} else if time.Since(m.shownAt) >= quietFor {
		fmt.Fprintln(m.w, line)
		m.shownAt = time.Now()
	}
}

// Close leaves the terminal ready for other output.
func (m *DrawMeter) Close() {
	if m.drawn {
		fmt.Fprint(m.w, clearLine)
	}
}
