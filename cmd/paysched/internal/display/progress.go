package display

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

// Meter shows a run's progress.
type Meter interface {
	Update(*pb.Progress)
	// Close leaves the terminal ready for other output.
	Close()
}

// NewMeter gives a live bar if w is a terminal, and plain lines if it is not.
func NewMeter(w io.Writer) Meter {
	if !canRedraw(w) {
		return &lines{w: w}
	}
	return &bar{w: w, columns: func() int { return Width(w) }}
}

func canRedraw(w io.Writer) bool { return IsTerminal(w) && os.Getenv("TERM") != "dumb" }

const quietFor = 2 * time.Second

// lines prints every improvement and change of course, and few heartbeats.
type lines struct {
	w       io.Writer
	printed *pb.Progress
}

func (l *lines) Update(p *pb.Progress) {
	last, note := l.printed, ""
	switch {
	case p.GetLeader() != nil && p.GetPlan() != nil:
	case p.GetCorrected():
		note = "corrected: the contractor has a better response"
	case p.GetPlan() != nil:
		note = "new best plan"
	case last == nil:
	case !proto.Equal(p.GetBudget(), last.GetBudget()):
		note = "budget now " + limits(p.GetBudget())
	case stage(p) == stage(last) && p.GetElapsed().AsDuration()-last.GetElapsed().AsDuration() < quietFor:
		return
	}
	if last == nil {
		fmt.Fprintf(l.w, "Run %s, budget %s\n", Clean(p.GetRunId()), limits(p.GetBudget()))
	}
	l.printed = p
	line := fmt.Sprintf("%7s  %-9s  iteration %s  %s  %s", elapsed(p.GetElapsed().AsDuration()), stage(p), wording.Whole(p.GetIteration()), standing(p), note)
	fmt.Fprintln(l.w, strings.TrimRight(line, " "))
}

func (l *lines) Close() {}

func stage(p *pb.Progress) string {
	if p.GetState() != pb.RunState_RUN_STATE_RUNNING {
		return enumWord(p.GetState())
	}
	switch p.GetPhase() {
	case pb.Phase_PHASE_SEARCH:
		return "searching"
	case pb.Phase_PHASE_PROOF:
		return "proving"
	case pb.Phase_PHASE_VERIFY:
		return "verifying"
	case pb.Phase_PHASE_DONE:
		return "finishing"
	}
	return "starting"
}

// standing gives the best plan's NPVs and the bound.
func standing(p *pb.Progress) string {
	text := "no plan yet"
	switch {
	case p.ClientNpv != nil:
		text = "client " + wording.Amount(p.GetClientNpv()) + "  contractor " + wording.Amount(p.GetContractorNpv())
	case p.GetResult() != nil:
		text = "no plan"
	}
	if leader := p.GetLeader(); leader != nil {
		text += "  " + Clean(leader.GetName())
	}
	if p.ClientBound != nil {
		text += "  bound " + wording.Amount(p.GetClientBound())
	}
	return text
}
