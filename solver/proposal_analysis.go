package solver

import (
	"time"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/parallel"
	"github.com/paysched/paysched/solver/internal/risk"
)

// The spreads at which the advice is tried again.
var otherSpreads = [...]float64{0.2, 0.6}

// The markups at which it is, where the markup was a guess.
var otherMarkups = [...]float64{0.05, 0.25}

// analysis is what is known of the best contracts. A stop leaves its later parts out.
type analysis struct {
	standings standings
	// fresh says that the figures come from draws that played no part in the choice.
	fresh bool
	// atSpread and atMarkup have the gains under each other assumption, or nil.
	atSpread [len(otherSpreads)]gains
	atMarkup [len(otherMarkups)]gains
	clauses  []*pb.ClausePrice
	// complete says that nothing was left out.
	complete bool
}

// gains has one for each kind in the standings.
type gains map[pb.ProposalKind]float64

// analysisTime is an estimate, from the number of quotes that an analysis takes.
func (t *tender) analysisTime() time.Duration {
	const quotesForClauses, caution = 16, 1.3
	quotesPerRow := len(otherSpreads)
	if t.guessed("markup") {
		quotesPerRow += len(otherMarkups)
	}
	// A row on fresh draws has some five times as many, and is valued twice more.
	perRow := time.Duration(quotesPerRow)*t.quoteTime + 7*t.rowTime
	work := quotesForClauses*t.quoteTime + time.Duration(len(t.table.bids()))*perRow
	return t.quoteTime + time.Duration(caution*float64(work)/float64(t.threads))
}

// analyse takes the parts in the order of their worth to a reader.
func (t *tender) analyse() *analysis {
	found := &analysis{standings: t.table}
	fresh := *t.pricer
	fresh.sample = risk.Sample{Seed: uint64(t.options.Seed), Draws: defaultDraws}
	table, done := t.onFreshDraws(&fresh)
	if !done {
		return found
	}
	found.standings, found.fresh = table, true
	t.announce(table)

	if winner := t.winner(table); winner != nil {
		found.clauses = t.priceClauses(winner, table[kindReference])
	}
	for i, spread := range otherSpreads {
		other := *t.pricer
		other.uncertainty = t.uncertainty.AtSpread(spread)
		found.atSpread[i] = t.gainsUnder(&other, table, 1)
	}
	if t.guessed("markup") {
		for i, markup := range otherMarkups {
			found.atMarkup[i] = t.gainsUnder(t.pricer, table, (1+markup)/(1+t.markup()))
		}
	}
	found.complete = !t.control.Stopped()
	return found
}

// onFreshDraws values the standings again, and finds their break-even prices on those draws.
func (t *tender) onFreshDraws(fresh *pricer) (table standings, done bool) {
	reference := fresh.valued(t.table[kindReference].quote, t.table[kindReference].targets)
	if reference == nil {
		return table, false
	}
	bids := t.table.bids()
	again := parallel.Map(t.threads, len(bids), func(i int) *bid {
		b, q := bids[i], reference
		if b.kind != kindReference {
			q = fresh.atPar(b.terms, fresh.valued(b.quote, b.targets), reference.contractor())
		}
		return fresh.bid(b.offer, q, reference)
	})
	for _, b := range again {
		if b != nil {
			table[b.kind] = b
		}
	}
	return table, !t.control.Stopped()
}

// gainsUnder prices the same contracts under other assumptions, with all prices times a
// factor. It returns nil if it is stopped.
func (t *tender) gainsUnder(other *pricer, table standings, priceFactor float64) gains {
	bids := table.bids()
	quotes := parallel.Map(t.threads, len(bids), func(i int) *quote {
		b := bids[i]
		if priceFactor == 1 { // the response stands
			return other.aimed(b.quote, nil)
		}
		return other.quote(b.terms, priceFactor*b.net.Price, b.response.Schedule)
	})
	found := gains{}
	for i, q := range quotes {
		if q == nil {
			return nil
		}
		found[bids[i].kind] = q.gainOver(quotes[0])
	}
	return found
}

// guessed reports whether an import has noted that a term took a default.
func (b *brief) guessed(term string) bool {
	for _, note := range b.instance.Notes {
		if note.GetCode() == "default."+term {
			return term != "markup" || b.plannedCost() > 0
		}
	}
	return false
}

func (b *brief) plannedCost() (cost float64) {
	for _, activity := range b.reference.net.Activities {
		cost += activity.Modes[0].Cost
	}
	return cost
}

func (b *brief) markup() float64 { return b.reference.net.Price/b.plannedCost() - 1 }
