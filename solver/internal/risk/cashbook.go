package risk

import (
	"cmp"
	"slices"

	"github.com/paysched/paysched/solver/internal/lanes"
)

// The columns of a cash book.
const (
	cost = spent
	// workDone counts work under way in proportion to time, in precedence form.
	workDone = 1
	// payable is the value of the work that a payment may count, if it counts any.
	payable = 2
)

// cashBook holds the cash flow of one draw of its block, not discounted.
type cashBook struct {
	*block
	postings []lanes.Posting
	// totals holds the sums up to each time, to one past the finish.
	totals []lanes.Quad
	// receipts are in time order: the advance, the payments, and the late retention.
	receipts []receipt
}

type receipt struct {
	time   int64
	amount float64
}

func newCashBook(b *block) *cashBook {
	return &cashBook{block: b, postings: b.postings(b.addProgress)}
}

// open enters the draw in a lane.
func (c *cashBook) open(t *tariff, lane int) {
	length := int(c.finish()[lane]) + 2
	c.totals = slices.Grow(c.totals[:0], length)[:length]
	clear(c.totals)
	c.totals[1][cost] = c.net.Overhead
	lanes.RunningTotals(c.totals, c.postings, c.times, lane, t.inverses)
	c.enterReceipts(t, lane)
}

// at returns the sums up to any time from 0 on.
func (c *cashBook) at(time int64) *lanes.Quad { return &c.totals[min(time, int64(len(c.totals)-2))] }

func (c *cashBook) enterReceipts(t *tariff, lane int) {
	net, finish := c.net, c.finish()[lane]
	c.receipts = append(c.receipts[:0], receipt{0, net.Advance()})
	for k := range c.gates {
		c.receipts = append(c.receipts, receipt{int64(c.due[k][lane]), c.gates[k].Amount})
	}
	for _, event := range c.payers {
		c.receipts = append(c.receipts, receipt{time: int64(c.times[event][lane])})
	}
	slices.SortFunc(c.receipts[1:], func(a, b receipt) int { return cmp.Compare(a.time, b.time) })
	if net.Basis.Valued() {
		for time := t.due[0]; time < finish; time = t.due[time+1] {
			c.receipts = append(c.receipts, receipt{time: int64(time)})
		}
	}

	total, fixed, ratio := 0.0, net.Basis.Fixed(), net.ProgressRatio()
	for k := 1; k < len(c.receipts); k++ {
		r := &c.receipts[k]
		if !fixed {
			r.amount = ratio*c.at(r.time)[payable] - total
		}
		total += r.amount
		r.time += int64(net.Delay)
	}
	last := int64(t.due[finish]) + int64(net.Delay)
	c.receipts = append(c.receipts, receipt{last, net.LastAmount(total, finish)}, receipt{last + int64(net.DefectsPeriod), net.LateRetention()})
}

// peakFunding looks just before each receipt and after the last, since costs only add to the need.
func (c *cashBook) peakFunding() float64 {
	peak, total, previous := 0.0, 0.0, int64(0)
	for _, r := range c.receipts {
		if r.time > previous {
			peak = max(peak, c.at(r.time - 1)[cost]-total)
		}
		total += r.amount
		previous = r.time
	}
	return max(peak, c.at(previous)[cost]-total)
}

// exposure leaves out the last payment and the retention, as the ledger's does.
func (c *cashBook) exposure() float64 {
	most, total := 0.0, 0.0
	for _, r := range c.receipts[:len(c.receipts)-2] {
		total += r.amount
		most = max(most, total-c.at(r.time)[workDone])
	}
	if c.net.IsEmpty(most) {
		return 0
	}
	return most
}
