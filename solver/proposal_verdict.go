package solver

import (
	"fmt"
	"math"
	"strings"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/wording"
)

// This file says what a proposal recommends, and why.

// contractName is an offer's title, such as "Monthly, measured work, 10% advance".
func contractName(o offer, instance *pb.Instance) string {
	var name string
	switch {
	case o.kind == kindDraft:
		name = "Your draft"
	case o.kind == kindStages && len(o.terms.Milestones) == 0:
		name = "One payment at the end"
	case o.kind == kindStages:
		name = wording.Count(len(o.terms.Milestones)+1, "stage payment")
	case len(instance.Terms.ValuationTimes) > 0:
		name = "Valuations, " + basis.Of(o.terms).Name
	default:
		name = "Monthly, " + basis.Of(o.terms).Name
	}
	if o.terms.AdvanceRatio > 0 {
		name += ", " + wording.Percent(o.terms.AdvanceRatio) + " advance"
	}
	return name
}

// inSentence is a bid's name in the middle of a sentence.
func inSentence(b *bid) string { return "“" + b.row.Name + "”" }

// reasons words an analysis.
type reasons struct {
	*brief
	*analysis
	words             wording.Project
	reference, winner *bid
}

func (b *brief) verdict(found *analysis, ended *pb.Result) *pb.Verdict {
	r := reasons{brief: b, analysis: found, words: wording.For(b.instance), reference: found.standings[kindReference], winner: b.winner(found.standings)}
	switch {
	case ended.Status == pb.Status_STATUS_DEADLINE_INFEASIBLE:
		return ended.Verdict
	case r.reference == nil:
		return &pb.Verdict{Tone: pb.Tone_TONE_BAD, Headline: "No contract was priced", Sentences: []string{stoppedEarly(ended) + " before it had priced one."}}
	case r.winner == nil:
		return r.withoutWinner(ended)
	}
	return &pb.Verdict{
		Tone:      pb.Tone_TONE_CAUTION,
		Headline:  fmt.Sprintf("Recommended: %s, at a price of %s", lowerFirst(r.winner.row.Name), r.words.ExactMoney(r.winner.price)),
		Sentences: withoutBlanks(r.aboutGain(), r.aboutParts(), r.aboutPlannedDates(), r.aboutExposure(), r.aboutTies()),
		Advice:    withoutBlanks(r.aboutSpreads(), r.aboutMarkup(), r.aboutReturn(), r.aboutStop(ended)),
	}
}

// lowerFirst is for names of our own, which start with a digit or an ASCII letter.
func lowerFirst(name string) string { return strings.ToLower(name[:1]) + name[1:] }

func withoutBlanks(sentences ...string) (kept []string) {
	for _, sentence := range sentences {
		if sentence != "" {
			kept = append(kept, sentence)
		}
	}
	return kept
}

func stoppedEarly(ended *pb.Result) string {
	if ended.StopReason == pb.StopReason_STOP_REASON_CANCELLED {
		return "The search was cancelled"
	}
	return "The search used up its budget"
}

func (r reasons) withoutWinner(ended *pb.Result) *pb.Verdict {
	v := &pb.Verdict{Tone: pb.Tone_TONE_BAD, Headline: "No contract was found that passes the rules"}
	for _, b := range r.standings.bids() {
		if misses := b.row.Result.Plan.RuleMisses; r.allows(b.kind) && len(misses) > 0 {
			v.Sentences = append(v.Sentences, fmt.Sprintf("Under %s, %s.", inSentence(b), r.words.Miss(misses[0])))
		}
	}
	if len(v.Sentences) == 0 {
		v.Sentences = append(v.Sentences, stoppedEarly(ended)+" before it had priced a contract of the kind that was asked for.")
	}
	v.Sentences = append(v.Sentences, "That is no proof that there is none.")
	return v
}

// share is a sum as a signed share of the reference's price: "+1.25%".
func (r reasons) share(sum float64) string {
	digits := wording.Number(100*sum/r.reference.price, 2)
	if strings.HasPrefix(digits, "-") || digits == "0.00" {
		return digits + "%"
	}
	return "+" + digits + "%"
}

// estimate leaves out the cents of a sum that the draws give only roughly.
func (r reasons) estimate(sum float64) string {
	const centsMatterBelow = 10_000
	if r.reference.price < centsMatterBelow {
		return r.words.Money(sum)
	}
	return strings.TrimSuffix(r.words.Money(math.Round(sum)), ".00")
}

func (r reasons) aboutGain() string {
	if r.winner == r.reference {
		if len(r.standings.bids()) == 1 {
			return "No other contract was priced."
		}
		return "No other contract that was found passes the rules and clearly gains more, once the contractor has priced it into its bid."
	}
	gain, verb := r.winner.row.Gain, "gains"
	if gain < 0 {
		verb = "loses"
	}
	return fmt.Sprintf("At that price the contractor is as well off as under %s at %s, and the client %s %s (%s of the price).",
		inSentence(r.reference), r.words.Money(r.reference.price), verb, r.estimate(math.Abs(gain)), r.share(gain))
}

func (r reasons) aboutParts() string {
	if r.winner == r.reference {
		return ""
	}
	parts := r.winner.row.GainParts
	return fmt.Sprintf("Of that, %s is from the parties' different costs of money, %s from work that the contractor moves, and %s from the finish.",
		r.share(parts.CheaperMoney), r.share(parts.MovedWork), r.share(parts.Finish))
}

func (r reasons) aboutPlannedDates() string {
	if r.winner == r.reference {
		return ""
	}
	return fmt.Sprintf("If the contractor simply keeps the planner's dates, the gain is %s.", r.share(r.winner.row.GainOnPlannedDates))
}

func (r reasons) aboutExposure() string {
	ours, theirs := r.winner.row.Simulation.Exposure.Mean, r.reference.row.Simulation.Exposure.Mean
	if ours <= theirs+tieShare*r.reference.price {
		return ""
	}
	return fmt.Sprintf("The client pays up to %s ahead of the work, which the gain does not count as a cost.", r.estimate(ours))
}

func (r reasons) aboutTies() string {
	var names []string
	for _, b := range r.standings.bids() {
		if isTied(r.winner, b) && r.isEligible(b) {
			names = append(names, inSentence(b))
		}
	}
	if len(names) == 0 {
		return ""
	}
	return fmt.Sprintf("It ties with %s, within sampling error, and wins as the simpler contract.", wording.List(names, len(names)))
}

// change is another assumption, with the gains under it.
type change struct {
	words string
	gains gains
}

// under says what the advice is under other assumptions, or nothing if none was tried.
func (r reasons) under(changes ...change) string {
	var holds, gained, reversals []string
	for _, c := range changes {
		if c.gains == nil {
			continue
		}
		winner := r.winnerBy(r.standings, func(b *bid) float64 { return c.gains[b.kind] })
		if winner == r.winner {
			holds = append(holds, c.words)
			gained = append(gained, r.share(c.gains[winner.kind]))
			continue
		}
		lead := c.gains[winner.kind] - c.gains[r.winner.kind]
		reversals = append(reversals, fmt.Sprintf("The advice changes %s: %s then wins (%s of the price against this one).", c.words, inSentence(winner), r.share(lead)))
	}
	if len(holds) == 0 {
		return strings.Join(reversals, " ")
	}
	holding := "The advice holds " + strings.Join(holds, " and ")
	if r.winner != r.reference {
		holding += ", where the gain is " + strings.Join(gained, " and ")
	}
	return strings.Join(append(reversals, holding+"."), " ")
}

func (r reasons) aboutSpreads() string {
	return r.under(
		change{"at a low spread of durations", r.atSpread[0]},
		change{"at a high spread", r.atSpread[1]})
}

func (r reasons) aboutMarkup() string {
	if !r.guessed("markup") {
		return ""
	}
	var changes []change
	for i, markup := range otherMarkups {
		changes = append(changes, change{"at " + wording.Percent(markup), r.atMarkup[i]})
	}
	guess := fmt.Sprintf("The markup of %s is a guess; set it with --price or --markup.", wording.Percent(r.markup()))
	return strings.Join(withoutBlanks(guess, r.under(changes...)), " ")
}

// aboutReturn needs no new pricing: the contractor does not see the client's return, so a
// gain is linear in it.
func (r reasons) aboutReturn() string {
	if !r.guessed("client_return") {
		return ""
	}
	times := func(factor float64) gains {
		found := gains{}
		for _, b := range r.standings.bids() {
			found[b.kind] = b.row.Gain + (factor-1)*(b.returned()-r.reference.returned())
		}
		return found
	}
	const guess = "The client's return is a guess; set it with --client-return."
	return guess + " " + r.under(change{"at half of it", times(0.5)}, change{"at twice it", times(2)})
}

func (r reasons) aboutStop(ended *pb.Result) string {
	switch {
	case !r.fresh:
		return stoppedEarly(ended) + " before its analysis, so the figures come from the draws that chose the contract, and may flatter it."
	case !r.complete:
		return stoppedEarly(ended) + " during its analysis, so some of that is left out."
	}
	return ""
}
