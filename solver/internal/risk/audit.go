package risk

import (
	"slices"
	"sync"

	"github.com/paysched/paysched/solver/internal/network"
)

const (
	// The payments' times and the monthly sums are kept for at most maxDetailed draws,
	// and are at most maxDetails numbers in all.
	maxDetailed = 10_000
	maxDetails  = 2_000_000
)

// Detail says what an audit follows beside the figures of every draw.
type Detail struct {
	// Payments are those of the response's ledger.
	Payments []network.Payment
	// MonthEnds rise.
	MonthEnds []int32
	// Progress, if not nil, hears how many draws are done. Calls do not overlap.
	Progress func(done int)
}

// Audit holds all figures of each draw.
type Audit struct {
	Outcomes
	PeakFunding, Exposure []float64
	// MissedDate says that some activity was after one of its latest dates.
	MissedDate []bool

	// Detailed is the number of draws, from the first on, in DueTimes and PaidBy.
	Detailed int
	// DueTimes holds when each of the Detail's payments falls due. A valuation that the
	// work does not last for is part of the last payment.
	DueTimes [][]int32
	// PaidBy holds what has arrived from the client by the end of each month.
	PaidBy [][]float64
}

// Audit is Value with the figures that need each draw's cash flow. It takes a few times as long.
func (g *Game) Audit(targets Targets, sample Sample, detail Detail, threads int, stopped func() bool) *Audit {
	a := newAudit(sample.Draws, detail)
	var (
		mu       sync.Mutex
		reported int
	)
	done := g.eachBlock(targets, sample, threads, stopped, func(b *block) func(first, count int) {
		book := newCashBook(b)
		return func(first, count int) {
			b.value(&a.Outcomes, first, count)
			a.enter(book, &detail, first, count)
			if detail.Progress != nil {
				mu.Lock()
				defer mu.Unlock()
				reported += count
				detail.Progress(reported)
			}
		}
	})
	a.keepFirst(done)
	return a
}

func newAudit(draws int, detail Detail) *Audit {
	a := &Audit{
		Outcomes: newOutcomes(draws), PeakFunding: make([]float64, draws), Exposure: make([]float64, draws), MissedDate: make([]bool, draws),
		Detailed: min(draws, maxDetailed, maxDetails/max(1, len(detail.Payments)+len(detail.MonthEnds))),
	}
	for range detail.Payments {
		a.DueTimes = append(a.DueTimes, make([]int32, a.Detailed))
	}
	for range detail.MonthEnds {
		a.PaidBy = append(a.PaidBy, make([]float64, a.Detailed))
	}
	return a
}

func (a *Audit) keepFirst(draws int) {
	a.Outcomes = a.first(draws)
	a.PeakFunding, a.Exposure, a.MissedDate = a.PeakFunding[:draws], a.Exposure[:draws], a.MissedDate[:draws]
	a.Detailed = min(a.Detailed, draws)
	for k := range a.DueTimes {
		a.DueTimes[k] = a.DueTimes[k][:a.Detailed]
	}
	for k := range a.PaidBy {
		a.PaidBy[k] = a.PaidBy[k][:a.Detailed]
	}
}

func (a *Audit) enter(book *cashBook, detail *Detail, first, count int) {
	t := book.tariff.through(book.latestFinish())
	for lane := range count {
		draw := first + lane
		book.open(t, lane)
		a.PeakFunding[draw] = book.peakFunding()
		a.Exposure[draw] = book.exposure()
		a.MissedDate[draw] = slices.ContainsFunc(book.net.Dates, func(d network.Date) bool { return book.times[d.Event][lane] > d.Latest })
		if draw >= a.Detailed {
			continue
		}
		for k, payment := range detail.Payments {
			a.DueTimes[k][draw] = book.dueTime(payment, t, lane)
		}
		receipts, sum := book.receipts, 0.0
		for k, end := range detail.MonthEnds {
			for ; len(receipts) > 0 && receipts[0].time <= int64(end); receipts = receipts[1:] {
				sum += receipts[0].amount
			}
			a.PaidBy[k][draw] = sum
		}
	}
}

// dueTime is when one of the response's payments falls due in a draw.
func (b *block) dueTime(payment network.Payment, t *tariff, lane int) int32 {
	last := t.due[b.finish()[lane]]
	switch {
	case payment.Event == b.net.End():
		return last
	case b.net.Basis.Fixed():
		return b.due[payment.Gate][lane]
	case b.net.Basis.Valued():
		return min(payment.Time, last)
	}
	return b.times[payment.Event][lane]
}

// LastArrival is when the last money arrives if the work ends at the given time.
func (g *Game) LastArrival(finish int32) int64 {
	arrival := int64(dueAt(g.net, finish)) + int64(g.net.Delay)
	if g.net.LateRetention() > 0 {
		arrival += int64(g.net.DefectsPeriod)
	}
	return arrival
}
