package auto

import "math"

// efforts are in the work units of package timing, of which a core does about 300
// million a second. Large projects get more, as their responses take more to settle.
type efforts struct {
	// screen is for a first look at a set.
	screen int64
	// firstPlan keeps the wait for the first plan short.
	firstPlan int64
	// verify is what a would-be leader must withstand.
	verify int64
	// deepen is spent against the best plan, if unproven, once a round.
	deepen int64
	// phase is the quota of the tabu search, and at most of the proof, in a round.
	phase float64
}

const (
	// welfareEffort is for each finish time of the welfare bound.
	welfareEffort = 2e6
	// lastDoubling is the round after which efforts stay the same.
	lastDoubling = 16
)

func effortsFor(variables, round int) efforts {
	size, doubling := float64(variables), math.Pow(2, float64(min(round, lastDoubling)))
	verify := min(max(1.5e8, 8e5*size), 1.2e9)
	return efforts{
		screen:    int64(max(4e6, 3e4*size)),
		firstPlan: int64(min(max(4e7, 3e4*size), 1.5e8)),
		verify:    int64(verify * math.Sqrt(doubling)),
		deepen:    int64(verify * doubling),
		phase:     2 * verify * doubling,
	}
}
