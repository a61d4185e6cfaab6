package wording

import (
	"fmt"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
)

// Tie says whether a result's claims are about the instance at hand.
type Tie int

const (
	// Tied is a result of this instance, with its own figures.
	Tied Tie = iota
	// NoClaims is a plan that came without a result.
	NoClaims
	// NoFingerprint is a result that does not say which instance it is of.
	NoFingerprint
	// OtherInstance is a result with another instance's fingerprint.
	OtherInstance
	// OtherFigures is a result whose figures are not those of its plan.
	OtherFigures
)

const (
	unproven         = "A valid plan, not proven best"
	unprovenResponse = "A valid plan, with an unproven response"
)

var stopReasons = map[pb.StopReason]string{
	pb.StopReason_STOP_REASON_ITERATION_LIMIT: "The search used up its iterations.",
	pb.StopReason_STOP_REASON_TIME_LIMIT:      "The search reached its time limit.",
	pb.StopReason_STOP_REASON_NO_IMPROVEMENT:  "The search stopped finding better plans.",
	pb.StopReason_STOP_REASON_CANCELLED:       "The search was cancelled.",
	pb.StopReason_STOP_REASON_FAILED:          "The search failed.",
}

// Verdict words a result that is known to be this instance's, as one fresh from a
// search is.
func Verdict(instance *pb.Instance, result *pb.Result) *pb.Verdict {
	return Judge(instance, result, Tied, &pb.Evaluation{Plan: result.GetPlan()})
}

// Judge words a result from elsewhere. The evaluation has its plan recomputed for
// this instance, if it has a plan, and what that plan breaks. Only a result that is
// Tied gets a claim of proof or a bound.
func Judge(instance *pb.Instance, result *pb.Result, tie Tie, evaluation *pb.Evaluation) *pb.Verdict {
	p, plan := For(instance), evaluation.GetPlan()
	var v *pb.Verdict
	switch {
	case len(evaluation.GetViolations()) > 0 || len(plan.GetRuleMisses()) > 0:
		v = p.broken(evaluation)
		switch tie {
		case Tied:
			v.Sentences = append(v.Sentences, p.aboutResponse(result))
		case OtherInstance:
			v.Sentences = append(v.Sentences, untied(tie, result))
		}
	case tie != Tied && plan == nil:
		v = verdict(pb.Tone_TONE_BAD, "No plan, and nothing known under these terms", untied(tie, result))
	case tie != Tied && !hasChoice(instance.GetTerms()):
		v = verdict(pb.Tone_TONE_CAUTION, unprovenResponse, untied(tie, result))
	case tie != Tied:
		v = verdict(pb.Tone_TONE_CAUTION, unproven, untied(tie, result))
	case plan == nil:
		v = p.withoutPlan(result)
	default:
		v = p.withPlan(result)
	}
	v.Sentences = slices.DeleteFunc(v.Sentences, func(sentence string) bool { return sentence == "" })
	if instance.GetTerms() != nil {
		v.Advice = append(v.Advice, p.advice(plan)...)
	}
	return v
}

func verdict(tone pb.Tone, headline string, sentences ...string) *pb.Verdict {
	return &pb.Verdict{Tone: tone, Headline: headline, Sentences: sentences}
}

func sentence(clause string) string { return Capital(clause) + "." }

func untied(tie Tie, result *pb.Result) string {
	switch {
	case tie == NoClaims:
		return "It keeps the terms. Nothing is claimed about better payments, or about the contractor's best response."
	case tie == NoFingerprint:
		return "The result does not record which terms it was solved for, so its claim cannot be tied to these terms. Solve again to renew it."
	case tie == OtherFigures:
		return "The result's own figures do not match this project, so its claims are left out and every figure here is recomputed."
	case result.GetPlan() == nil:
		return "The result was solved for other terms or another network, so its claims are left out."
	}
	return "The result was solved for other terms or another network, so its claims are left out and every figure here is recomputed."
}

func (p Project) broken(evaluation *pb.Evaluation) *pb.Verdict {
	const most = 5
	// The violations, where there are any, end with the misses.
	violations := evaluation.GetViolations()
	misses := evaluation.GetPlan().GetRuleMisses()
	faults := slices.Clone(violations[:max(0, len(violations)-len(misses))])
	for _, miss := range misses {
		faults = append(faults, p.Miss(miss))
	}
	v := verdict(pb.Tone_TONE_BAD, "Not valid: this plan breaks the project's rules")
	for _, fault := range faults[:min(most, len(faults))] {
		v.Sentences = append(v.Sentences, sentence(fault))
	}
	if len(faults) > most {
		v.Sentences = append(v.Sentences, "It breaks "+Whole(len(faults)-most)+" more.")
	}
	return v
}

func (p Project) withPlan(result *pb.Result) *pb.Verdict {
	proven := result.GetPlan().GetResponseProven()
	stop := stopReasons[result.GetStopReason()]
	switch chosen := hasChoice(p.instance.GetTerms()); {
	case !chosen && proven:
		return verdict(pb.Tone_TONE_GOOD, "The contractor's response is proven",
			"The terms fix the payments, so nothing was searched for the client, and other payments may give it more. "+
				"No schedule gives the contractor more than this one.")
	case !chosen:
		return verdict(pb.Tone_TONE_CAUTION, unprovenResponse, stop, p.aboutResponse(result))
	case proven && result.GetStatus() == pb.Status_STATUS_OPTIMAL:
		return verdict(pb.Tone_TONE_GOOD, "Proven best for the client",
			"No other choice of "+p.choices()+" gives the client more under these terms, and the schedule is the contractor's best response.")
	}
	bound := ""
	if result.ClientBound != nil {
		bound = "No plan can give the client more than " + p.Money(result.GetClientBound()) + "."
	}
	return verdict(pb.Tone_TONE_CAUTION, unproven, stop, bound, p.aboutResponse(result))
}

// hasChoice reports whether the client has anything to decide. With one payment it has not.
func hasChoice(terms *pb.Terms) bool { return basis.Of(terms).Chosen() && terms.GetPayments() != 1 }

func (p Project) choices() string {
	if basis.Of(p.instance.GetTerms()).Fixed() {
		return "stages"
	}
	return "payment events"
}

func (p Project) aboutResponse(result *pb.Result) string {
	switch plan, truth := result.GetPlan(), result.GetTrueResponse(); {
	case plan.GetResponseProven():
		return "The schedule is the contractor's proven best response to these payments."
	case truth != nil:
		opening := "In the best response found"
		if truth.GetResponseProven() {
			opening = "In its proven best response"
		}
		return fmt.Sprintf("%s to these payments the contractor gets %s, which leaves the client %s.",
			opening, p.Money(truth.GetContractorNpv()), p.Money(truth.GetClientNpv()))
	case plan != nil && plan.ContractorBound != nil:
		return fmt.Sprintf("The contractor may have a better schedule, worth at most %s to it, which would change the client's NPV.",
			p.Money(plan.GetContractorBound()))
	}
	return "The contractor may have a better schedule, which would change the client's NPV."
}
