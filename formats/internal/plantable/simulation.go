package plantable

import (
	"math"
	"sort"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

// The headings of the columns that a table with a Band has.
const (
	BandLow     = "P10"
	BandMiddle  = "P50"
	BandPlanned = "Planned"
	// BandWidth is there for a chart that stacks it on BandLow.
	BandWidth = "P10 to P90"
)

// Statistic is one figure of a distribution.
type Statistic struct {
	Name string
	of   func(*pb.Distribution) float64
}

var (
	mean = Statistic{"Mean", (*pb.Distribution).GetMean}
	p10  = Statistic{"P10", (*pb.Distribution).GetP10}
	p50  = Statistic{"P50", (*pb.Distribution).GetP50}
	p80  = Statistic{"P80", (*pb.Distribution).GetP80}
	p90  = Statistic{"P90", (*pb.Distribution).GetP90}
)

// Percentiles are those that stand beside each payment, and none without a simulation.
func (p *Plan) Percentiles() []Statistic {
	switch {
	case p.Simulation == nil:
		return nil
	case p.Simulation.GetReplayed():
		return []Statistic{{"Replayed", p50.of}}
	}
	return []Statistic{p50, p80}
}

// TimeAt is the cell of a time's percentile: its date, or else its period.
func (p *Plan) TimeAt(percentile Statistic, time *pb.Distribution) any {
	if time == nil {
		return nil
	}
	return p.timeCell(percentile.of(time))
}

func (p *Plan) timeCell(time float64) any {
	period := int32(max(0, min(math.Round(time), math.MaxInt32)))
	if p.Dated() {
		return Date(p.Words.Dates().FinishDate(period))
	}
	return period
}

// TimeHeading is what a column of times holds: "date", or else "period".
func (p *Plan) TimeHeading() string {
	if p.Dated() {
		return "date"
	}
	return p.Words.Unit()
}

func (p *Plan) simulatedDates() (columns []column[Line]) {
	for _, percentile := range p.Percentiles() {
		columns = append(columns, columnOf(percentile.Name+" "+p.TimeHeading(), func(l Line) any { return p.TimeAt(percentile, l.Simulated) }))
	}
	return columns
}

// simulated is a figure as planned, and over the draws.
type simulated struct {
	name    string
	planned float64
	drawn   *pb.Distribution
	isTime  bool
}

// SimulatedFigures has an empty title without a simulation.
func (p *Plan) SimulatedFigures() Table {
	s, e := p.Simulation, p.Evaluation
	if s == nil {
		return Table{}
	}
	figures := []simulated{
		{"Finish", float64(p.End()), s.GetFinish(), true},
		{"Client NPV", e.GetClientNpv(), s.GetClientNpv(), false},
		{"Contractor NPV", e.GetContractorNpv(), s.GetContractorNpv(), false},
		{"Contractor's peak funding", e.GetPeakFunding(), s.GetPeakFunding(), false},
		{"Client's exposure", e.GetExposure(), s.GetExposure(), false},
	}
	cell := func(f simulated, value float64) any {
		if f.isTime {
			return p.timeCell(value)
		}
		return Money(value)
	}
	drawn := func(statistic Statistic) column[simulated] {
		return columnOf(statistic.Name, func(f simulated) any { return cell(f, statistic.of(f.drawn)) })
	}
	columns := []column[simulated]{
		columnOf("Figure", func(f simulated) any { return f.name }),
		columnOf(BandPlanned, func(f simulated) any { return cell(f, f.planned) }),
	}
	preface := []string{"With the given durations"}
	if s.GetReplayed() {
		columns = append(columns, drawn(p.Percentiles()[0]))
	} else {
		columns = append(columns, drawn(mean), drawn(p10), drawn(p50), drawn(p80), drawn(p90))
		preface = []string{
			"When durations are uncertain",
			"From " + wording.Count(s.GetDraws(), "draw") + ". In 80% of them a figure is at most its P80, and likewise for the others. " +
				"The standard error of the client's mean NPV is " + p.Words.Money(s.GetClientNpv().GetStandardError()) + ".",
		}
	}
	t := tableOf("Simulation", figures, columns...)
	t.Preface = preface
	t.Remarks = nonEmpty(p.chances(), wording.Isolate(paragraph(s.GetAssumptions()...)))
	return t
}

func (p *Plan) chances() string {
	s := p.Simulation
	var sentences []string
	add := func(chance *float64, what string) {
		switch {
		case chance == nil:
		case !s.GetReplayed():
			sentences = append(sentences, wording.Capital(what)+" in "+wording.Percent(*chance)+" of the draws.")
		case *chance > 0:
			sentences = append(sentences, wording.Capital(what)+".")
		}
	}
	add(s.ChanceAfterTarget, "the work ends after the target finish")
	add(new(s.GetChanceAfterDeadline()), "the work ends after the deadline")
	add(s.ChanceAfterLatestDate, "an activity misses its own latest date")
	add(s.ChanceBelowFloor, "the contractor's NPV is below its floor")
	add(s.ChanceAboveFundingLimit, "the contractor's funding is above its limit")
	if s.GetMeanDamages() > 0 && s.GetReplayed() {
		sentences = append(sentences, "Damages come to "+p.Words.Money(s.GetMeanDamages())+".")
	} else if s.GetMeanDamages() > 0 {
		sentences = append(sentences, "Damages come to "+p.Words.Money(s.GetMeanDamages())+" on average.")
	}
	return paragraph(sentences...)
}

// plannedPaid is what has arrived by a time under certain durations.
func (p *Plan) plannedPaid(time int32) float64 {
	arrived := sort.Search(len(p.Lines), func(i int) bool { return p.Lines[i].Payment.GetArrivalTime() > time })
	if arrived == 0 {
		return 0
	}
	return p.Lines[arrived-1].Payment.GetPaidSoFar()
}

// PaidByMonth is the band of a simulation. Its title is empty without one.
func (p *Plan) PaidByMonth() Table {
	months := p.Simulation.GetPaidByMonth()
	if len(months) == 0 {
		return Table{}
	}
	type month = *pb.PaidByMonth
	paid := func(percentile Statistic) column[month] {
		return moneyColumn(percentile.Name, func(m month) float64 { return percentile.of(m.GetPaid()) })
	}
	t := tableOf("Paid by month", months,
		columnOf("Month end", func(m month) any { return p.timeCell(float64(m.GetTime())) }),
		moneyColumn(BandPlanned, func(m month) float64 { return p.plannedPaid(m.GetTime()) }),
		paid(mean), paid(p10), paid(p50), paid(p80), paid(p90),
		moneyColumn(BandWidth, func(m month) float64 { return m.GetPaid().GetP90() - m.GetPaid().GetP10() }).printedIf(false),
	)
	t.Preface = []string{
		"What the client has paid by each month's end",
		"Not discounted, and with any advance. A budget at P80 covers what has been paid by that month in 80% of the draws.",
	}
	t.Band = true
	return t
}
