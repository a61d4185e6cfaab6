package solver

import (
	"fmt"
	"strings"

	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

var wayNames = map[pb.ComparisonKind]string{
	pb.ComparisonKind_COMPARISON_KIND_LUMP_SUM:            "Lump sum at the end",
	pb.ComparisonKind_COMPARISON_KIND_COMPLETED_WORK:      "Monthly, completed work",
	pb.ComparisonKind_COMPARISON_KIND_MEASURED_WORK:       "Monthly, measured work",
	pb.ComparisonKind_COMPARISON_KIND_EVEN_STAGES:         "Evenly spaced stages",
	pb.ComparisonKind_COMPARISON_KIND_DRAFT:               "Your draft",
	pb.ComparisonKind_COMPARISON_KIND_BEST_AT_FIXED_PRICE: "Best at the fixed price",
	pb.ComparisonKind_COMPARISON_KIND_BEST_REPRICED:       "Best if repriced",
}

const certainDurations = "This assumes certain durations: each activity takes exactly its planned time."

// conclude names the winner. Of rows that tie, the first and plainest wins.
func (c *comparison) conclude() *pb.Comparison {
	out := &pb.Comparison{ContractPrice: c.par.net.Price}
	// highest gives the client the most, whether or not it passes the rules.
	var winner, highest *way
	beats := func(w, other *way) bool { return other == nil || w.even.beats(other.even) }
	for _, w := range c.ways() {
		out.Rows = append(out.Rows, &pb.ComparisonRow{Kind: w.kind, Name: c.name(w), Terms: w.instance.Terms, Result: w.result})
		if w.even == nil {
			continue
		}
		w.shown().BreakEven = w.even.breakEven()
		if w.result.Plan == nil {
			continue
		}
		if beats(w, highest) {
			highest = w
		}
		if w.even.passes() && beats(w, winner) {
			winner = w
		}
	}
	if winner != nil {
		out.Winner = winner.kind
		out.Contract = proto.CloneOf(winner.even.instance)
		out.Result = winner.even.resultOf(winner.even.response, pb.StopReason_STOP_REASON_UNSPECIFIED)
	}
	out.Conclusion = c.conclusion(winner, highest, out.Result.GetPlan())
	return out
}

func (c *comparison) name(w *way) string {
	name := wayNames[w.kind]
	if c.ownValuations {
		name = strings.Replace(name, "Monthly", "Valuations", 1)
	}
	if w.isDraft {
		name += " (your draft)"
	}
	return name
}

// conclusion takes the winner's plan at its break-even price.
func (c *comparison) conclusion(winner, highest *way, plan *pb.Plan) string {
	words := wording.For(c.par.instance)
	switch {
	case c.par.result.Status == pb.Status_STATUS_DEADLINE_INFEASIBLE:
		return "No schedule keeps the deadline and the dates, so there is nothing to compare."
	case highest == nil:
		return "No row has a break-even price, so none wins."
	case winner == nil && !c.par.net.MeetsFloor(c.par.result.Plan.ContractorNpv):
		return fmt.Sprintf("No row wins: every break-even price leaves the contractor the %s of “%s”, which is below its floor of %s. "+
			"Rules aside, “%s” would give the client the most: %s. %s",
			words.Money(c.par.result.Plan.ContractorNpv), c.name(c.par), words.Money(c.par.net.Floor), c.name(highest), c.worth(highest), certainDurations)
	case winner == nil:
		return "No row passes the rules at its break-even price, so none wins. " + c.ruledOut(highest, "the most") + " " + certainDurations
	}
	sentences := []string{c.win(winner, plan)}
	if highest.even.beats(winner.even) {
		sentences = append(sentences, c.ruledOut(highest, "more"))
	}
	return strings.Join(append(sentences, certainDurations), " ")
}

func (c *comparison) worth(w *way) string {
	words := wording.For(c.par.instance)
	return fmt.Sprintf("an NPV of %s at a price of %s", words.Money(w.even.response.Client), words.Money(w.even.net.Price))
}

func (c *comparison) win(winner *way, plan *pb.Plan) string {
	words, par := wording.For(c.par.instance), c.par.result.Plan
	text := fmt.Sprintf("Once the contractor prices in when it is paid, “%s” gives the client the most of these: %s", c.name(winner), c.worth(winner))
	if gain := plan.ClientNpv - par.ClientNpv; gain > c.par.net.Margin() {
		text += fmt.Sprintf(", %s more than “%s”", words.Money(gain), c.name(c.par))
	}
	var doubts []string
	if words.PaidAhead(plan) != "" {
		doubts = append(doubts, "pays ahead of the work done")
	}
	if !plan.ResponseProven || !par.ResponseProven {
		doubts = append(doubts, "rests on a response that is not proven")
	}
	if len(doubts) > 0 {
		text += ", though it " + wording.List(doubts, len(doubts))
	}
	return text + "."
}

func (c *comparison) ruledOut(w *way, howMuch string) string {
	var rules []string
	for _, miss := range w.result.Plan.BreakEven.RuleMisses {
		rules = append(rules, "the "+wording.Rule(miss.Rule))
	}
	return fmt.Sprintf("“%s” would give the client %s, %s, but misses %s there.", c.name(w), howMuch, c.worth(w), wording.List(rules, len(rules)))
}
