package solver

import (
	"time"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/parallel"
	"github.com/paysched/paysched/solver/internal/risk"
)

const (
	// The contractor's targets, the choice between contracts and the figures that are reported
	// each have draws of their own, so that no choice flatters a figure.
	choiceStream = 0x63686f6963650000
	choiceDraws  = 2048

	// hopelessShare is how far, as a share of the price, a first quote may lie below the best
	// of its kind and still be refined.
	hopelessShare = 5e-4
	// Between these shares of a time limit is kept for the analysis.
	leastClosingShare, mostClosingShare = 0.15, 0.6
)

// tender is the course of a proposal's search. It prices the agenda's offers and then ever
// more lists of stages, and closes with an analysis of the best.
type tender struct {
	*ProposalSearch
	pricer   *pricer
	feasible network.Schedule
	threads  int
	offers   []*offer
	stages   *stageSearch

	table standings
	next  int
	// The analysis is timed by how long the reference took to quote, and to describe as a row.
	quoteTime, rowTime time.Duration
	// longestRound is the longest that it took to price an offer on each thread.
	longestRound time.Duration
}

func (s *ProposalSearch) newPricer(stopped func() bool) *pricer {
	seed := uint64(s.options.Seed)
	return &pricer{
		instance: s.instance, uncertainty: s.uncertainty, stopped: stopped,
		targetSample: risk.Sample{Seed: seed ^ targetStream, Draws: choiceDraws / 2},
		sample:       risk.Sample{Seed: seed ^ choiceStream, Draws: choiceDraws},
	}
}

func (s *ProposalSearch) newTender(feasible network.Schedule) *tender {
	// Each thread holds a response's tables, which are large on a large project.
	const activitiesInAll = 20_000
	t := &tender{ProposalSearch: s, pricer: s.newPricer(s.control.Stopped), feasible: feasible, offers: s.agenda()}
	t.threads = max(1, min(int(s.options.Threads), activitiesInAll/len(s.instance.Activities)))
	s.mu.Lock()
	t.table, t.next = s.standings, s.taken
	s.mu.Unlock()
	if s.searchesStages() {
		t.stages = newStageSearch(s.brief, t.pricer, s.options.Seed, feasible)
	}
	return t
}

func (t *tender) run() *analysis {
	if !t.priceReference() {
		return &analysis{standings: t.table}
	}
	for {
		for t.mayGoOn(1) {
			t.priceNext()
		}
		t.control.SetPhase(pb.Phase_PHASE_VERIFY)
		found := t.analyse()
		// A caller may have raised the budget in the meantime.
		if !t.mayGoOn(2) {
			t.stop()
			return found
		}
		t.control.SetPhase(pb.Phase_PHASE_SEARCH)
	}
}

func (t *tender) hasOffers() bool { return t.next < len(t.offers) || t.stages != nil }

// mayGoOn reports whether there is more to price, and time for that and for some analyses.
func (t *tender) mayGoOn(analyses float64) bool {
	if t.control.Stopped() || !t.hasOffers() || t.control.Room() == 0 {
		return false
	}
	state, limits, _ := t.control.Snapshot()
	if limits.Time == control.Unlimited.Time {
		return true
	}
	limit := limits.Time.Seconds()
	reserve := max(leastClosingShare*limit, (t.longestRound + t.analysisTime()).Seconds())
	reserve = min(reserve, mostClosingShare*limit)
	return limit-state.Elapsed.Seconds() > analyses*reserve
}

// stop gives the reason why the search has ended, unless the control has one.
func (t *tender) stop() {
	if t.hasOffers() && !t.control.Exhausted() {
		t.control.Stop(pb.StopReason_STOP_REASON_TIME_LIMIT)
	}
}

func (t *tender) elapsed() time.Duration {
	state, _, _ := t.control.Snapshot()
	return state.Elapsed
}

// priceReference takes no iteration, so that any budget gives at least monthly payment. A
// restored search keeps the reference that it has, and prices it only to time that.
func (t *tender) priceReference() bool {
	began := t.elapsed()
	terms, price := t.reference.instance.Terms, t.reference.net.Price
	first := t.pricer.quote(terms, price, t.feasible)
	t.quoteTime = t.elapsed() - began
	if first != nil && t.table[kindReference] == nil {
		// Every contract's targets get a second look, so these do too.
		second := t.pricer.aimed(first, first.targets)
		began = t.elapsed()
		t.table[kindReference] = t.pricer.bid(offer{kind: kindReference, terms: terms}, second, second)
		t.rowTime = t.elapsed() - began
		t.record(t.table, t.next)
		t.announce(t.table)
	}
	return t.table[kindReference] != nil
}

// priceNext prices an offer on each thread.
func (t *tender) priceNext() {
	want := t.threads
	if t.stages == nil {
		want = min(want, len(t.offers)-t.next)
	}
	began := t.elapsed()
	bids := parallel.Map(t.threads, t.control.Claim(want), func(i int) *bid { return t.price(t.offerAt(t.next + i)) })
	t.longestRound = max(t.longestRound, t.elapsed()-began)
	if !t.control.Stopped() { // a resumed search prices these again
		t.next += len(bids)
	}
	for _, b := range bids {
		if b != nil {
			t.table.enter(b)
		}
	}
	t.record(t.table, t.next)
	t.announce(t.table)
}

// offerAt returns nil for an attempt at stages that has found nothing new.
func (t *tender) offerAt(place int) *offer {
	if place < len(t.offers) && t.offers[place] != nil {
		return t.offers[place]
	}
	attempt := place
	for _, o := range t.offers[:min(place, len(t.offers))] {
		if o != nil {
			attempt--
		}
	}
	return t.stages.attempt(attempt, t.table)
}

// price returns nil for an offer that cannot be the best of its kind.
func (t *tender) price(o *offer) *bid {
	if o == nil {
		return nil
	}
	reference, held := t.table[kindReference], t.table[o.kind]
	// The price of its like is the best first guess.
	near := reference
	if held != nil && held.terms.AdvanceRatio == o.terms.AdvanceRatio {
		near = held
	}
	first := t.pricer.quote(o.terms, near.net.Price, near.response.Schedule)
	if first == nil {
		return nil
	}
	if held != nil && held.passes() && first.gainOver(reference.quote) < held.row.Gain-hopelessShare*reference.net.Price {
		return nil
	}
	return t.pricer.bid(*o, t.pricer.refined(o.terms, first, reference.contractor()), reference.quote)
}
