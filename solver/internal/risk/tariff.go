package risk

import (
	"slices"
	"sync"

	"github.com/paysched/paysched/solver/internal/lanes"
	"github.com/paysched/paysched/solver/internal/network"
)

// The columns of a tariff: what a sum of 1 is worth.
const (
	// spent is a cost, to the contractor.
	spent = iota
	// received is a payment, to the contractor. With valuations it waits for the next.
	received
	// paid is the same payment, to the client.
	paid
	// returned is the client's return.
	returned
)

// tariff holds discount factors by time. It is never changed once it is shared.
type tariff struct {
	points []lanes.Quad
	// totals[t] is the sum of the points before t.
	totals []lanes.Quad
	// atFinish holds the sums that follow from the finish alone.
	atFinish []lanes.Quad
	// inverses[n] is 1/n.
	inverses []float64
	// due holds dueAt.
	due []int32
}

// tariffs grows a tariff as draws run later. An entry does not depend on the length.
type tariffs struct {
	net *network.Network
	// rest is the last payment without damages, bonus, and whatever it pays for newly earned value.
	rest    float64
	mu      sync.Mutex
	longest *tariff
}

// through returns a tariff that reaches a time.
func (t *tariffs) through(time int32) *tariff {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.longest == nil || int(time) >= len(t.longest.points) {
		t.longest = newTariff(t.net, t.rest, min(2*time, Horizon))
	}
	return t.longest
}

func newTariff(net *network.Network, rest float64, through int32) *tariff {
	t := &tariff{
		points: make([]lanes.Quad, through+1), totals: make([]lanes.Quad, through+2),
		inverses: make([]float64, through+2), due: make([]int32, through+1), atFinish: make([]lanes.Quad, through+1),
	}
	for time := range through + 1 {
		t.due[time] = dueAt(net, time)
		arrival := int64(t.due[time]) + int64(net.Delay)
		t.points[time] = lanes.Quad{
			spent: net.Contractor.DiscountAt(int64(time)), received: net.Contractor.DiscountAt(arrival),
			paid: net.Client.DiscountAt(arrival), returned: net.Client.DiscountAt(int64(time)),
		}
		for column, factor := range t.points[time] {
			t.totals[time+1][column] = t.totals[time][column] + factor
		}
		t.inverses[time+1] = 1 / float64(time+1)
		t.atFinish[time] = t.settle(net, rest, time)
	}
	return t
}

// dueAt is the first valuation that is not before a time, or without valuations that
// time. Past the last valuation, more follow at the last interval.
func dueAt(net *network.Network, time int32) int32 {
	dates := net.Valuations
	if len(dates) == 0 {
		return time
	}
	if k, _ := slices.BinarySearch(dates, time); k < len(dates) {
		return dates[k]
	}
	last := dates[len(dates)-1]
	interval := last
	if len(dates) > 1 {
		interval -= dates[len(dates)-2]
	}
	interval = max(interval, 1)
	return last + (time-last+interval-1)/interval*interval
}

// settle works out an entry of atFinish, from the points and totals up to it.
func (t *tariff) settle(net *network.Network, rest float64, finish int32) lanes.Quad {
	factors := &t.points[finish]
	damages, bonus := net.Settlement(finish)
	receipts := func(party *network.Party, factor float64) float64 {
		late := net.LateRetention() * party.DiscountAt(int64(net.DefectsPeriod))
		return net.Advance() + factor*(rest-damages+bonus+late)
	}
	return lanes.Quad{
		spent:    net.Overhead * (t.totals[finish+1][spent] - t.totals[1][spent]),
		received: receipts(&net.Contractor, factors[received]),
		paid:     receipts(&net.Client, factors[paid]),
		returned: net.Return * factors[returned],
	}
}
