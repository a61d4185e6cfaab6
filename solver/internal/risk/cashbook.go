package risk

import (
	"cmp"
	"slices"
)

// cashBook holds the cash flow of one draw of its block, not discounted.
type cashBook struct {
	*block
	// lines has an entry for each time up to the finish.
	lines []line
	// receipts are in time order: the advance, the payments, and the late retention.
	receipts []receipt
}

// line first holds what changes at its time, and after addUp the sums so far.
type line struct {
	// cost is spent, work is done, and finished is the value of whole activities.
	cost, work, finished float64
	// costRate and workRate are changes in what each later period adds.
	costRate, workRate float64
}

type receipt struct {
	time   int64
	amount float64
}

// open enters the draw in a lane.
func (c *cashBook) open(t *tariff, lane int) {
	finish := c.finish()[lane]
	c.lines = slices.Grow(c.lines[:0], int(finish)+1)[:finish+1]
	clear(c.lines)
	c.enterWork(t, lane)
	c.addUp()
	c.enterReceipts(t, lane)
}

func (c *cashBook) enterWork(t *tariff, lane int) {
	net, lines, times := c.net, c.lines, c.times
	lines[0].costRate = net.Overhead
	for k := range c.work {
		w := &c.work[k]
		start, finish := times[w.tail][lane], times[w.head][lane]
		first, last, perPeriod := &lines[start], &lines[finish], t.inverses[finish-start]
		last.finished += w.value
		if net.Rigid && finish > start {
			first.workRate += w.value * perPeriod
			last.workRate -= w.value * perPeriod
		} else {
			last.work += w.value
		}
		if net.SpreadCosts && finish > start {
			first.costRate += w.mode.Cost * perPeriod
			last.costRate -= w.mode.Cost * perPeriod
		} else {
			first.cost += w.mode.Cost * net.StartShare
			last.cost += w.mode.Cost * (1 - net.StartShare)
		}
	}
}

func (c *cashBook) addUp() {
	var cost, work, finished, costRate, workRate float64
	lines := c.lines
	for time := range lines {
		l := &lines[time]
		cost += l.cost + costRate
		work += l.work + workRate
		finished += l.finished
		costRate += l.costRate
		workRate += l.workRate
		l.cost, l.work, l.finished = cost, work, finished
	}
}

// at returns the sums up to any time from 0 on.
func (c *cashBook) at(time int64) *line { return &c.lines[min(time, int64(len(c.lines)-1))] }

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

	total := 0.0
	for k := 1; k < len(c.receipts); k++ {
		r := &c.receipts[k]
		switch {
		case c.measuresWork():
			r.amount = net.ProgressRatio()*c.at(r.time).work - total
		case !net.Basis.Fixed():
			r.amount = net.ProgressRatio()*c.at(r.time).finished - total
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
			peak = max(peak, c.at(r.time-1).cost-total)
		}
		total += r.amount
		previous = r.time
	}
	return max(peak, c.at(previous).cost-total)
}

// exposure leaves out the last payment and the retention, as the ledger's does.
func (c *cashBook) exposure() float64 {
	most, total := 0.0, 0.0
	for _, r := range c.receipts[:len(c.receipts)-2] {
		total += r.amount
		most = max(most, total-c.at(r.time).work)
	}
	if c.net.IsEmpty(most) {
		return 0
	}
	return most
}
