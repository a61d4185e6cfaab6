package contractor

import (
	"math"

	"github.com/paysched/paysched/solver/internal/timing"
)

// maxOrdered keeps the table of all pairs small and quick to fill. Larger
// problems do without it, and rely on their windows.
const maxOrdered = 1200

// order holds, for each pair of variables, the least time from one to the other
// that the arcs force.
type order struct {
	count int
	gaps  []int32
}

const unrelated = math.MinInt32 / 2

func newOrder(m *timing.Model) order {
	count := len(m.Lo)
	if count > maxOrdered || count*len(m.Arcs) > 16*maxOrdered*maxOrdered {
		return order{}
	}
	o := order{count: count, gaps: make([]int32, count*count)}
	for from := range count {
		row := o.gaps[from*count:][:count]
		for to := range row {
			row[to] = unrelated
		}
		row[from] = 0
		for i := range m.Arcs {
			a := &m.Arcs[i]
			if row[a.Tail] != unrelated {
				row[a.Head] = max(row[a.Head], row[a.Tail]+a.Choices[len(a.Choices)-1].Lag)
			}
			if a.Exact && row[a.Head] != unrelated {
				row[a.Tail] = max(row[a.Tail], row[a.Head]-a.Choices[0].Lag)
			}
		}
	}
	return o
}

// least is the least time from one variable to another, or unrelated.
func (o *order) least(from, to int32) int32 {
	if o.count == 0 {
		return unrelated
	}
	return o.gaps[int(from)*o.count+int(to)]
}
