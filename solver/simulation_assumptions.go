package solver

import (
	"fmt"
	"strings"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/solver/internal/risk"
)

// simulationAssumptions says what a simulation's figures rest on.
func (p project) simulationAssumptions(s *pb.Simulation, audit *risk.Audit) []string {
	sentences := p.uncertaintyInWords(s)
	addf := func(format string, args ...any) { sentences = append(sentences, fmt.Sprintf(format, args...)) }
	if s.Replayed {
		addf("This is one outcome, on the given durations. The contractor chose its start dates under that uncertainty, without knowing them.")
	} else {
		addf("The contractor sets its start dates for its highest mean NPV before it knows the durations, and does not speed up when it is late.")
	}
	addf("Each activity costs what was planned, however long it takes.")
	if !s.Plan.ResponseProven {
		addf("The plan under certain durations, whose modes the contractor keeps, is the best that a short search found.")
	}
	if audit.Detailed < int(s.Draws) {
		addf("The dates of payments and the sums by month come from the first %s.", wording.Count(audit.Detailed, "draw"))
	}
	if cut := risk.Share(audit.Finish, func(finish int32) bool { return finish >= risk.Horizon }); cut > 0 {
		addf("%s of the draws would run past period %s, and were cut off there.", wording.Percent(cut), wording.Whole(risk.Horizon))
	}
	if s.Replayed {
		addf("Nothing here is proven: the contractor may find better start dates.")
	} else {
		addf("Nothing here is proven: the figures are estimates from %s, and the contractor may find better start dates.", wording.Count(s.Draws, "draw"))
	}
	return sentences
}

func (p project) uncertaintyInWords(s *pb.Simulation) []string {
	spread, correlation := s.Uncertainty.GetSpread(), s.Uncertainty.GetCorrelation()
	ranged, all := int(s.RangedActivities), len(p.net.Activities)
	var sentences, defaults []string
	subject := "Durations"
	if ranged > 0 {
		sentences = append(sentences, fmt.Sprintf("The planner's own range of durations is used for %s of %s activities.", wording.Whole(ranged), wording.Whole(all)))
		subject = "The other durations"
	}
	switch {
	case ranged == all:
	case spread == 0:
		sentences = append(sentences, subject+" are as planned, since the spread is 0.")
	default:
		sentences = append(sentences, fmt.Sprintf("%s have a spread of %s: one in ten takes over %s times as long as planned.",
			subject, wording.Trimmed(spread, 3), wording.Trimmed(risk.LateFactor(spread), 2)))
		if spread == risk.DefaultSpread {
			defaults = append(defaults, "spread")
		}
	}
	if ranged == 0 && spread == 0 {
		return sentences
	}
	sentences = append(sentences, fmt.Sprintf("Activities run late together with a correlation of %s.", wording.Trimmed(correlation, 3)))
	if correlation == risk.DefaultCorrelation {
		defaults = append(defaults, "correlation")
	}
	if len(defaults) > 0 {
		sentences = append(sentences, fmt.Sprintf("That is the default %s, which comes from other projects, not from this one: 61 construction projects that Ghent University tracked.",
			strings.Join(defaults, " and ")))
	}
	return sentences
}
