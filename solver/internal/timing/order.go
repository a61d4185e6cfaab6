package timing

import "math"

// maxOrdered keeps the table of all pairs small and quick to fill. Larger models
// do without it, and rely on their windows.
const maxOrdered = 1200

// Order holds, for each pair of variables, the least time from one to the other
// that the arcs force. Its zero value knows of no pair.
type Order struct {
	count int
	gaps  []int32
}

// Unrelated is the least time between variables that no arcs link.
const Unrelated = math.MinInt32 / 2

// NewOrder works out a model's order, unless the model is too large.
func NewOrder(m *Model) Order {
	count := len(m.Lo)
	if count > maxOrdered || count*len(m.Arcs) > 8*maxOrdered*maxOrdered {
		return Order{}
	}
	o := Order{count: count, gaps: make([]int32, count*count)}
	for from := range int32(count) {
		row := o.row(from)
		for to := range row {
			row[to] = Unrelated
		}
		row[from] = 0
		for i := range m.Arcs {
			a := &m.Arcs[i]
			if row[a.Tail] != Unrelated {
				row[a.Head] = max(row[a.Head], row[a.Tail]+a.Choices[len(a.Choices)-1].Lag)
			}
			if a.Exact && row[a.Head] != Unrelated {
				row[a.Tail] = max(row[a.Tail], row[a.Head]-a.Choices[0].Lag)
			}
		}
	}
	return o
}

func (o *Order) row(from int32) []int32 { return o.gaps[int(from)*o.count:][:o.count] }

// Known reports whether the order was worked out.
func (o *Order) Known() bool { return o.count > 0 }

// Least is the least time from one variable to another, or Unrelated.
func (o *Order) Least(from, to int32) int32 {
	if !o.Known() {
		return Unrelated
	}
	return o.gaps[int(from)*o.count+int(to)]
}
