package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// curve is the chart of the work, its cost and the payments so far. Its lines and areas
// are SVG paths.
type curve struct {
	Plot             plot
	Work, Cost, Paid string
	// Gap is what the contractor funds.
	Gap string
	// Band and Median are those of the payments in a simulation.
	Band, Median string
	Remarks      []string
}

type point struct{ time, sum float64 }

// Curve ends soon after the final payment arrives. A late retention would otherwise leave
// half of it empty.
func (p project) Curve() curve {
	end := p.curveEnd()
	points := until(p.Evaluation.GetCurve(), end)
	months := slices.DeleteFunc(slices.Clone(p.Simulation.GetPaidByMonth()), func(m *pb.PaidByMonth) bool { return m.GetTime() > end })
	low, high := 0.0, 0.0
	for _, at := range points {
		low = min(low, at.GetPaid())
		high = max(high, at.GetWorkValue(), at.GetCost(), at.GetPaid())
	}
	for _, month := range months {
		high = max(high, month.GetPaid().GetP90())
	}
	c := curve{Plot: newPlot(900, 340, p.axisTo(end), low, high)}
	c.Work = c.Plot.path(series(points, (*pb.CurvePoint).GetWorkValue))
	c.Cost = c.Plot.path(series(points, (*pb.CurvePoint).GetCost))
	c.Paid = c.Plot.path(series(points, (*pb.CurvePoint).GetPaid))
	if peak := widestGap(points); peak != nil {
		c.Gap = c.Plot.area(gapEdges(points))
		c.Plot.Peak = c.Plot.mark(peak.GetTime(), peak.GetCost(), "Peak funding "+p.Words.Money(peak.GetCost()-peak.GetPaid()))
		c.Plot.Peak.Y2 = c.Plot.y(peak.GetPaid())
	}
	if len(months) > 0 {
		start := p.Evaluation.GetPlan().GetAdvance().GetAmount()
		c.Median = c.Plot.path(percentile(start, months, (*pb.Distribution).GetP50))
		if !p.Simulation.GetReplayed() {
			c.Band = c.Plot.area(percentile(start, months, (*pb.Distribution).GetP90), percentile(start, months, (*pb.Distribution).GetP10))
		}
	}
	if late := p.Evaluation.GetPlan().GetLateRetention(); late.GetArrivalTime() > end {
		c.Remarks = append(c.Remarks,
			"The late retention of "+p.Words.Money(late.GetAmount())+" arrives after the end of the chart, at "+p.Words.Moment(late.GetArrivalTime())+".")
	}
	if p.Simulation.GetMeanDamages() > 0 {
		c.Remarks = append(c.Remarks, "Damages come off the final payment, so the simulated payments may end below the price.")
	}
	return c
}

// curveEnd is the first month's end by which the final payment has arrived, in a
// simulation in nine draws of ten.
func (p project) curveEnd() int32 {
	payments := p.Evaluation.GetPayments()
	end := float64(max(0, payments[len(payments)-1].GetArrivalTime()))
	if simulated := p.Simulation.GetPayments(); len(simulated) > 0 {
		end = max(end, simulated[len(simulated)-1].GetTime().GetP90()+float64(p.Instance.GetTerms().GetPaymentDelay()))
	}
	for _, month := range p.Simulation.GetPaidByMonth() {
		if float64(month.GetTime()) >= end {
			return month.GetTime()
		}
	}
	const margin = 1.02 // so that the last step shows
	return int32(min(math.Ceil(margin*end), math.MaxInt32))
}

// until ends the points at a time by which all work is done.
func until(points []*pb.CurvePoint, end int32) []*pb.CurvePoint {
	points = slices.DeleteFunc(slices.Clone(points), func(at *pb.CurvePoint) bool { return at.GetTime() > end })
	last := points[len(points)-1]
	return append(points, &pb.CurvePoint{Time: end, WorkValue: last.GetWorkValue(), Cost: last.GetCost(), Paid: last.GetPaid()})
}

func series(points []*pb.CurvePoint, sum func(*pb.CurvePoint) float64) []point {
	line := make([]point, len(points))
	for i, at := range points {
		line[i] = point{float64(at.GetTime()), sum(at)}
	}
	return line
}

func percentile(start float64, months []*pb.PaidByMonth, sum func(*pb.Distribution) float64) []point {
	line := []point{{0, start}}
	for _, month := range months {
		line = append(line, point{float64(month.GetTime()), sum(month.GetPaid())})
	}
	return line
}

func gap(at *pb.CurvePoint) float64 { return at.GetCost() - at.GetPaid() }

// widestGap is nil if the contractor is never out of pocket.
func widestGap(points []*pb.CurvePoint) (widest *pb.CurvePoint) {
	for _, at := range points {
		if gap(at) > max(gap(widest), 0.005) {
			widest = at
		}
	}
	return widest
}

// gapEdges encloses the area in which the cost is above the payments.
func gapEdges(points []*pb.CurvePoint) (upper, lower []point) {
	for i, at := range points {
		if before := points[max(0, i-1)]; gap(before)*gap(at) < 0 {
			share := gap(before) / (gap(before) - gap(at))
			crossing := point{
				time: float64(before.GetTime()) + share*float64(at.GetTime()-before.GetTime()),
				sum:  before.GetPaid() + share*(at.GetPaid()-before.GetPaid()),
			}
			upper = append(upper, crossing)
			lower = append(lower, crossing)
		}
		upper = append(upper, point{float64(at.GetTime()), max(at.GetCost(), at.GetPaid())})
		lower = append(lower, point{float64(at.GetTime()), at.GetPaid()})
	}
	return upper, lower
}

func (p *plot) path(line []point) string {
	var path strings.Builder
	path.WriteByte('M')
	for _, at := range line {
		fmt.Fprintf(&path, " %g %g", p.x(at.time), p.y(at.sum))
	}
	return path.String()
}

func (p *plot) area(upper, lower []point) string {
	slices.Reverse(lower)
	return p.path(slices.Concat(upper, lower)) + "Z"
}
