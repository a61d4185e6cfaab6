package walk

import (
	"cmp"
	"math"
	"slices"

	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/solver/internal/network"
)

// paysAtCuts reports whether a payment event stands for a cut of the baseline. Its place among
// the payments is then its time there, whatever the contractor does.
func paysAtCuts(net *network.Network) bool { return net.Basis.Trigger == basis.AtCut }

// menu lists payable events by rising time, the most valuable first among equals.
type menu []timed

type timed struct{ time, event int32 }

// at returns the entry at a place, or the nearest to it.
func (m menu) at(place int) timed { return m[min(max(place, 0), len(m)-1)] }

// placeOf is that of the first entry not before a time.
func (m menu) placeOf(time int32) int {
	place, _ := slices.BinarySearchFunc(m, time, func(e timed, time int32) int { return cmp.Compare(e.time, time) })
	return place
}

func (m *mover) listEvents() {
	for _, event := range m.net.Payable {
		earliest, latest := m.window(event)
		m.byEarliest = append(m.byEarliest, timed{earliest, event})
		m.byLatest = append(m.byLatest, timed{latest, event})
	}
	order := func(a, b timed) int {
		return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(m.net.Value[b.event], m.net.Value[a.event]))
	}
	slices.SortStableFunc(m.byEarliest, order)
	slices.SortStableFunc(m.byLatest, order)
	for i, e := range m.byEarliest {
		// Cuts at one time are alike, and the most valuable event names the stage best.
		sameCut := paysAtCuts(m.net) && i > 0 && m.byEarliest[i-1].time == e.time
		if !sameCut && m.float(e.event) <= m.tuning.CriticalShare {
			m.critical = append(m.critical, e)
		}
	}
}

// window is where an event can lie among the payments without moving the end.
func (m *mover) window(event int32) (earliest, latest int32) {
	if paysAtCuts(m.net) {
		return m.time(event), m.time(event)
	}
	earliest, latest = m.problem.Window(event)
	earliestEnd, latestEnd := m.problem.Window(m.net.End())
	return earliest, max(earliest, latest-(latestEnd-earliestEnd))
}

// time is where an event lies among the payments.
func (m *mover) time(event int32) int32 {
	if paysAtCuts(m.net) {
		return int32(min(m.net.Baseline[event], math.MaxInt32/2))
	}
	return m.plan.Schedule.Times[event]
}

// float is the length of an event's window, as a share of the project's time.
func (m *mover) float(event int32) float64 {
	earliest, latest := m.window(event)
	return float64(latest-earliest) / float64(m.early.Schedule.Finish()+1)
}
