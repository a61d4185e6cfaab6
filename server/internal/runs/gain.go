package runs

import "time"

// gain tells when a search has done enough to be worth loading again. Its checkpoint
// lacks the iteration in hand, so one that left sooner would stand still for good.
type gain struct {
	iteration int32
	rises     int
	// after is how long the search had worked when it first finished an iteration.
	after time.Duration
}

// note takes the search's latest state, and reports whether it has gained for at
// least as long as it took to begin to.
func (g *gain) note(iteration int32, worked time.Duration) bool {
	if iteration > g.iteration {
		// An iteration counts when it is taken up, so the first rise is no gain yet.
		g.iteration, g.rises = iteration, g.rises+1
		if g.rises == 2 {
			g.after = worked
		}
	}
	return g.rises >= 2 && worked >= 2*g.after
}
