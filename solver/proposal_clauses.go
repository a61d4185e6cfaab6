package solver

import (
	"fmt"

	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/solver/internal/parallel"
	"github.com/paysched/paysched/solver/internal/risk"
)

// The steps of the price list, as shares.
const (
	advanceStep   = 0.05
	retentionStep = 0.05
)

// clause is a contract with one term changed.
type clause struct {
	term, change string
	terms        *pb.Terms
}

// clausesOf lists the changes that are usual in a negotiation, where the terms leave room for them.
func clausesOf(terms *pb.Terms, words wording.Project) (clauses []clause) {
	const rounding = 1e-9
	ratio, advance := terms.PaymentRatio, terms.AdvanceRatio
	for _, other := range []float64{advance + advanceStep, max(0, advance-advanceStep)} {
		if other != advance && other < ratio-rounding {
			change := fmt.Sprintf("Advance of %s, not %s", wording.Percent(other), wording.Percent(advance))
			clauses = append(clauses, clause{"advance", change, withShares(terms, ratio, other)})
		}
	}

	if terms.PaymentDelay > 0 {
		quicker := proto.CloneOf(terms)
		quicker.PaymentDelay /= 2
		change := fmt.Sprintf("Payment in %s, not %s", words.Periods(quicker.PaymentDelay), wording.Whole(terms.PaymentDelay))
		clauses = append(clauses, clause{"payment_delay", change, quicker})
	}

	retention := 1 - ratio
	for _, other := range []float64{retention + retentionStep, retention / 2} {
		if other != retention && 1-other > advance+rounding {
			change := fmt.Sprintf("Retention of %s, not %s", wording.Percent(other), wording.Percent(retention))
			clauses = append(clauses, clause{"retention", change, withShares(terms, 1-other, advance)})
		}
	}

	if terms.DamagesPerPeriod > 0 {
		doubled, halved := proto.CloneOf(terms), proto.CloneOf(terms)
		doubled.DamagesPerPeriod *= 2
		halved.DamagesPerPeriod /= 2
		clauses = append(clauses, clause{"damages", "Twice the rate of damages", doubled}, clause{"damages", "Half the rate of damages", halved})
	}
	return clauses
}

// clauseFigures are a contract's at its break-even price.
type clauseFigures struct {
	price, client, exposure float64
	missed                  []pb.Rule
}

// priceClauses prices the unchanged contract in the same way as the changed ones, so that
// the method drops out of the differences. It leaves out those that a stop cuts short.
func (t *tender) priceClauses(winner, reference *bid) (prices []*pb.ClausePrice) {
	par := t.pricer.valued(reference.quote, reference.targets)
	if par == nil {
		return nil
	}
	clauses := append([]clause{{terms: winner.terms}}, clausesOf(winner.terms, wording.For(t.instance))...)
	figures := parallel.Map(t.threads, len(clauses), func(i int) *clauseFigures {
		return t.pricer.clauseFigures(clauses[i].terms, winner, par.contractor())
	})
	unchanged := figures[0]
	for i, changed := range figures[1:] {
		if unchanged == nil || changed == nil {
			continue
		}
		prices = append(prices, &pb.ClausePrice{
			Term: clauses[i+1].term, Change: clauses[i+1].change, MissedRules: changed.missed,
			PriceChange:    changed.price - unchanged.price,
			GainChange:     changed.client - unchanged.client,
			ExposureChange: changed.exposure - unchanged.exposure,
		})
	}
	return prices
}

func (p *pricer) clauseFigures(terms *pb.Terms, near *bid, par float64) *clauseFigures {
	const exposureDraws = 512
	q := p.refined(terms, p.quote(terms, near.net.Price, near.response.Schedule), par)
	if q == nil {
		return nil
	}
	sample := risk.Sample{Seed: p.sample.Seed, Draws: exposureDraws}
	audit := q.game(q.response, p.uncertainty).Audit(q.targets, sample, risk.Detail{}, 1, p.stopped)
	if p.stopped() {
		return nil
	}
	figures := &clauseFigures{price: q.net.Price, client: q.client(), exposure: risk.Mean(audit.Exposure)}
	for _, miss := range q.net.LedgerOf(q.response).Judge().Misses {
		figures.missed = append(figures.missed, miss.Rule)
	}
	return figures
}
