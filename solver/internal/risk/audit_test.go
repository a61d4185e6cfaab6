package risk

import (
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/solver/internal/lanes"
	"github.com/paysched/paysched/solver/internal/network"
)

func requireLedgerFigures(t *testing.T, g *Game, targets Targets, sample Sample) {
	t.Helper()
	net := g.net
	detail := Detail{Payments: net.NewLedger(g.set, g.response).Payments, MonthEnds: []int32{0, 3, 7, 20, 100}}
	audit, durations := g.Audit(targets, sample, detail, 1, never), g.Durations(sample)
	require.Equal(t, audit.Outcomes, g.Value(targets, sample, 1, never))
	for draw := range sample.Draws {
		schedule := plainSchedule(g, targets, func(i int) int32 { return durations[i][draw] })
		ledger := lateLedger(g, schedule)
		var paid, received float64
		paidBy := make([]float64, len(detail.MonthEnds))
		for _, f := range ledger.Flows {
			paid += f.Receipt * net.Client.DiscountAt(f.Time)
			received += f.Receipt * net.Contractor.DiscountAt(f.Time)
			for k, end := range detail.MonthEnds {
				if f.Time <= int64(end) {
					paidBy[k] += f.Receipt
				}
			}
		}
		want := append([]float64{ledger.Client, ledger.Contractor, paid, received, ledger.PeakFunding, ledger.Exposure()}, paidBy...)
		got := []float64{audit.Client[draw], audit.Contractor[draw], audit.Paid[draw], audit.Received[draw], audit.PeakFunding[draw], audit.Exposure[draw]}
		for _, month := range audit.PaidBy {
			got = append(got, month[draw])
		}
		require.Equal(t, schedule.Finish(), audit.Finish[draw])
		require.InDeltaSlice(t, want, got, 1e-9*(1+net.Price+ledger.Cost), "seed %d, draw %d", sample.Seed, draw)
		missed := slices.ContainsFunc(net.Dates, func(d network.Date) bool { return schedule.Times[d.Event] > d.Latest })
		require.Equal(t, missed, audit.MissedDate[draw])

		for k, planned := range detail.Payments {
			same := len(ledger.Payments) - 1
			if k < len(detail.Payments)-1 && net.Basis.Valued() {
				same = min(k, same)
			} else if k < len(detail.Payments)-1 {
				same = slices.IndexFunc(ledger.Payments, func(p network.Payment) bool { return p.Event == planned.Event && p.Gate == planned.Gate })
			}
			require.Equal(t, ledger.Payments[same].Time, audit.DueTimes[k][draw], "seed %d, payment %d", sample.Seed, k)
		}
	}
}

func TestEveryDrawIsWorthWhatTheLedgerSays(t *testing.T) {
	type kind struct {
		basis string
		rigid bool
	}
	seen := map[kind]bool{}
	forRandomGames(t, 500, func(g *Game, rng *rand.Rand, seed int64) {
		seen[kind{g.net.Basis.Name, g.net.Rigid}] = true
		requireLedgerFigures(t, g, randomTargets(g, rng), Sample{uint64(seed), 12})
	})
	require.Len(t, seen, 9, "five bases in both forms, but for measured work in arrow form")

	for seed, b := range basis.All {
		if b != basis.Deliverables {
			g := projectGame(t, 40, b.ID, int64(seed))
			requireLedgerFigures(t, g, g.ResponseTargets(), Sample{uint64(seed), lanes.Width + 5})
		}
	}
}

func TestThreadsChangeNoFigure(t *testing.T) {
	g := projectGame(t, 30, pb.PaymentBasis_PAYMENT_BASIS_MEASURED_WORK, 1)
	sample, detail := Sample{7, 1000}, Detail{MonthEnds: []int32{50, 100}}
	targets := g.ChooseTargets(Search{Sample: sample, Steps: 40, Threads: 1}, never)
	require.Equal(t, targets, g.ChooseTargets(Search{Sample: sample, Steps: 40, Threads: 3}, never))
	require.Equal(t, g.Audit(targets, sample, detail, 1, never), g.Audit(targets, sample, detail, 3, never))
}

func TestAStoppedAuditHasTheFirstDraws(t *testing.T) {
	g := projectGame(t, 30, pb.PaymentBasis_PAYMENT_BASIS_STAGES, 2)
	detail := Detail{MonthEnds: []int32{50}}
	for _, polls := range []int64{0, 3} {
		var asked atomic.Int64
		part := g.Audit(nil, Sample{7, 5000}, detail, 2, func() bool { return asked.Add(1) > polls })
		require.NotEmpty(t, part.Finish)
		require.Less(t, len(part.Finish), 1000)
		require.Equal(t, g.Audit(nil, Sample{7, len(part.Finish)}, detail, 1, never), part)
	}
}

func TestDetailsAreKeptForABoundedNumberOfDraws(t *testing.T) {
	require.Equal(t, maxDetailed, newAudit(50_000, Detail{MonthEnds: make([]int32, 3)}).Detailed)
	many := newAudit(50_000, Detail{MonthEnds: make([]int32, 1000), Payments: make([]network.Payment, 3000)})
	require.Equal(t, maxDetails, len(many.PaidBy[0])*4000)
}

func TestDrawsAreCutAtTheHorizon(t *testing.T) {
	chain := &pb.Instance{
		Uncertainty: &pb.Uncertainty{Spread: new(2.0), Correlation: new(1.0)},
		Terms:       &pb.Terms{Deadline: 100_000, Basis: pb.PaymentBasis_PAYMENT_BASIS_MEASURED_WORK, ValuationTimes: []int32{100_000}, PaymentRatio: 1, SpreadCosts: true},
		Activities: []*pb.Activity{
			{Id: "A", EarnedValue: 10, Modes: []*pb.Mode{{Duration: 40_000, Cost: 7}}},
			{Id: "B", EarnedValue: 10, Modes: []*pb.Mode{{Duration: 40_000, Cost: 7}}, Predecessors: []*pb.Link{{Activity: "A", Lag: 5}}},
			{Id: "C", Modes: []*pb.Mode{{}}, Predecessors: []*pb.Link{{Activity: "B"}, {Activity: "A", Lag: -100_000_000}}},
		},
	}
	g := newTestGame(t, chain, rand.New(rand.NewPCG(1, 1)))
	sample := Sample{1, 40}
	audit := g.Audit(g.ChooseTargets(Search{Sample: sample, Steps: 1}, never), sample, Detail{}, 1, never)
	require.EqualValues(t, Horizon, slices.Max(audit.Finish))
	for _, npv := range audit.Contractor {
		require.InDelta(t, 6, npv, 1e-6, "without discounting, time changes nothing")
	}
}
