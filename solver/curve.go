package solver

import (
	"maps"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/workdays"
	"github.com/paysched/paysched/solver/internal/network"
)

// longestChart is the deadline, the delay and the defects period at their limits. Only a
// plan that breaks its terms lasts longer, and its months are not marked from there on.
const longestChart = 300_000

// addCurve adds what a chart of work, cost and payments needs.
func (p project) addCurve(e *pb.Evaluation, schedule network.Schedule, ledger *network.Ledger) {
	end := schedule.Finish()
	if last := len(ledger.Flows) - 1; last >= 0 {
		end = max(end, saturate(ledger.Flows[last].Time))
	}
	monthEnds := workdays.MonthEnds(p.instance.Calendar, min(end, longestChart))
	monthEnds = slices.DeleteFunc(monthEnds, func(t int32) bool { return t >= end })
	e.Exposure = ledger.Exposure()
	e.Months = p.monthStarts(monthEnds)
	e.Curve = p.curve(p.curveTimes(monthEnds, schedule.Finish(), ledger), p.net.WorkDone(schedule), ledger.Flows)
}

func (p project) monthStarts(monthEnds []int32) (marks []*pb.DateMark) {
	dates := p.dates()
	for _, t := range monthEnds {
		if date := dates.StartDate(t); date != "" {
			marks = append(marks, &pb.DateMark{Time: t, Date: date})
		}
	}
	return marks
}

// curveTimes says, for the time of each point, whether a line jumps there.
func (p project) curveTimes(monthEnds []int32, finish int32, ledger *network.Ledger) map[int64]bool {
	// Month ends alone would draw a short project as a few straight lines.
	const steps, mostLumps = 48, 100
	jumps := make(map[int64]bool)
	for step := range int64(steps + 1) {
		jumps[int64(finish)*step/steps] = false
	}
	for _, t := range monthEnds {
		jumps[int64(t)] = false
	}
	showLumps := !p.net.HasRunningCosts() && len(ledger.Flows) <= mostLumps
	for _, f := range ledger.Flows {
		if f.Receipt != 0 || showLumps && f.Cost != 0 {
			jumps[f.Time] = true
		}
	}
	return jumps
}

// curve puts a point before each jump too. That one has none of its time's money, so the
// widest gap between cost and payments is the ledger's peak funding need.
func (p project) curve(jumps map[int64]bool, work network.WorkCurve, flows []network.Flow) (points []*pb.CurvePoint) {
	dates := p.dates()
	var cost, paid float64
	addPoint := func(t, through int64) {
		for ; len(flows) > 0 && flows[0].Time <= through; flows = flows[1:] {
			cost += flows[0].Cost
			paid += flows[0].Receipt
		}
		time := saturate(t)
		points = append(points, &pb.CurvePoint{Time: time, Date: dates.FinishDate(time), WorkValue: work.At(t), Cost: cost, Paid: paid})
	}
	for _, t := range slices.Sorted(maps.Keys(jumps)) {
		if jumps[t] {
			addPoint(t, t-1)
		}
		addPoint(t, t)
	}
	return points
}
