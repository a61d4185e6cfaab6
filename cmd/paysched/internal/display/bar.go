package display

import (
	"fmt"
	"io"
	"strings"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

const (
	clearLine     = "\r\x1b[K"
	clearTwoLines = clearLine + "\x1b[A" + clearLine
)

// bar redraws two lines of a terminal: the budget used, and the best plan.
type bar struct {
	w       io.Writer
	columns func() int
	drawn   bool
	// announced is the client's NPV in the message before.
	announced float64
}

func (b *bar) Update(p *pb.Progress) {
	var frame strings.Builder
	if b.drawn {
		frame.WriteString(clearTwoLines)
	} else {
		fmt.Fprintf(&frame, "Run %s\n", Clean(p.GetRunId()))
	}
	if p.GetCorrected() && p.GetLeader() == nil {
		fmt.Fprintf(&frame, "Corrected: a better contractor response lowers the client's NPV from %s to %s\n", wording.Amount(b.announced), wording.Amount(p.GetClientNpv()))
	}
	// A line that wrapped could not be cleared, and Ctrl-C echoes two more columns.
	room := max(b.columns()-3, 1)
	frame.WriteString(shorten(budgetUsed(p, room), room) + "\n" + shorten(standing(p), room))
	b.drawn, b.announced = true, p.GetClientNpv()
	fmt.Fprint(b.w, frame.String())
}

func (b *bar) Close() {
	if b.drawn {
		fmt.Fprint(b.w, clearTwoLines)
		b.drawn = false
	}
}

// budgetUsed fills the bar by whichever limit is nearer.
func budgetUsed(p *pb.Progress, room int) string {
	spent, share := p.GetElapsed().AsDuration(), 0.0
	clock, iterations := elapsed(spent), "iteration "+wording.Whole(p.GetIteration())
	if limit := p.GetBudget().GetTimeLimit().AsDuration(); limit > 0 {
		share = spent.Seconds() / limit.Seconds()
		clock += "/" + limit.String()
	}
	if limit := p.GetBudget().GetIterations(); limit > 0 {
		share = max(share, float64(p.GetIteration())/float64(limit))
		iterations += "/" + wording.Whole(limit)
	}
	share = min(max(share, 0), 1)
	cells := min(room/4, 30)
	full := int(share * float64(cells))
	return fmt.Sprintf("%s%s %3d%%  %s  %s  %s", strings.Repeat("█", full), strings.Repeat("░", cells-full), int(100*share), stage(p), clock, iterations)
}
