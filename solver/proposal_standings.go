package solver

import (
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/risk"
)

const (
	// Two gains tie if they differ by at most tieErrors standard errors, and tieShare of the
	// price on top. That share stands for the chance in the contractor's choice of targets.
	tieErrors = 2
	tieShare  = 1e-4
)

// bid is an offer at its break-even price. It is never changed once it is shared.
type bid struct {
	offer
	*quote
	row *pb.ProposalRow
}

func (b *bid) passes() bool { return b.net.Accepts(b.response) }

// standings hold a bid or nil for each kind, from the simplest on.
type standings [kindStages + 1]*bid

func (t *standings) bids() (bids []*bid) {
	for _, b := range t {
		if b != nil {
			bids = append(bids, b)
		}
	}
	return bids
}

// enter keeps a bid if it is the best of its kind.
func (t *standings) enter(b *bid) {
	if held := t[b.kind]; held == nil || outbids(b, held) {
		t[b.kind] = b
	}
}

// outbids prefers what passes the rules, then the higher gain, and in a tie the smaller advance.
func outbids(b, held *bid) bool {
	switch {
	case !b.passes() && !held.passes() && b.kind == kindStages:
		return b.net.Distance(b.response) < held.net.Distance(held.response)
	case b.passes() != held.passes():
		return b.passes()
	case b.terms.AdvanceRatio != held.terms.AdvanceRatio && ties(b, held, b.row.Gain-held.row.Gain):
		return b.terms.AdvanceRatio < held.terms.AdvanceRatio
	}
	return b.row.Gain > held.row.Gain
}

// ties reports whether a difference between two bids' gains is within sampling error.
func ties(a, b *bid, difference float64) bool {
	margin := tieErrors*gainError(a.quote, b.quote) + tieShare*a.net.Price
	return difference <= margin && -difference <= margin
}

// gainError is the standard error of the difference between two gains. The break-even
// prices come from the same draws, so what the contractor gains in a draw counts too: the
// client gets it back through the price.
func gainError(a, b *quote) float64 {
	rate := 1.0
	if received := risk.Mean(a.outcomes.Received); received > 0 {
		rate = risk.Mean(a.outcomes.Paid) / received
	}
	differences := make([]float64, len(a.outcomes.Client))
	for d := range differences {
		differences[d] = a.outcomes.Client[d] - b.outcomes.Client[d] + rate*(a.outcomes.Contractor[d]-b.outcomes.Contractor[d])
	}
	return risk.StandardError(differences)
}

func (b *brief) isEligible(candidate *bid) bool {
	return b.allows(candidate.kind) && candidate.passes()
}

// isTied reports whether another bid gains as much as the winner, within sampling error.
func isTied(winner, other *bid) bool {
	return other != winner && ties(winner, other, winner.row.Gain-other.row.Gain)
}

// winner is nil if no bid may be recommended.
func (b *brief) winner(table standings) *bid {
	return b.winnerBy(table, func(b *bid) float64 { return b.row.Gain })
}

// winnerBy returns the simplest bid that ties with the best by some measure of gain.
func (b *brief) winnerBy(table standings, gain func(*bid) float64) *bid {
	var eligible []*bid
	var best *bid
	for _, candidate := range table.bids() {
		if !b.isEligible(candidate) {
			continue
		}
		eligible = append(eligible, candidate)
		if best == nil || gain(candidate) > gain(best) {
			best = candidate
		}
	}
	for _, candidate := range eligible {
		if ties(best, candidate, gain(best)-gain(candidate)) {
			return candidate
		}
	}
	return nil
}
