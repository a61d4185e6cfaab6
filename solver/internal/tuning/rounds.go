package tuning

import "math"

// Rounds sets how much work a round of the search gets. Large projects get more, as their
// responses take more to find.
type Rounds struct {
	// The first look at a set gets ScreenPerVariable for each time that the contractor chooses,
	// and at least LeastScreen. Less takes up more sets, and underrates more of them (large).
	ScreenPerVariable float64 `range:"1 1e9"`
	LeastScreen       float64 `range:"1e3 1e12"`
	// The very first look gets at least LeastFirstPlan and at most MostFirstPlan, which keeps
	// the wait for a first plan short (huge).
	LeastFirstPlan float64 `range:"1e3 1e12"`
	MostFirstPlan  float64 `range:"1e3 1e12"`
	// A verification in the first round gets VerifyPerVariable for each such time, from
	// LeastVerify to MostVerify. The round's other efforts are multiples of that (large).
	VerifyPerVariable float64 `range:"1 1e9"`
	LeastVerify       float64 `range:"1e3 1e12"`
	MostVerify        float64 `range:"1e3 1e12"`
	// CoolingShare is the length of a cooling, in verifications. Longer ones end nearer the
	// best, and shorter ones give a good plan sooner (search).
	CoolingShare float64 `range:"0.001 100"`
	// LastDoubling is the round after which efforts stay the same.
	LastDoubling int `range:"1 20"`
	// MaxIdle rounds without a new set end a search that would otherwise never spend its
	// iteration budget, or has no plan to work on.
	MaxIdle int `range:"1 100"`
}

var defaultRounds = Rounds{
	ScreenPerVariable: 3e4,
	LeastScreen:       4e6,
	LeastFirstPlan:    4e7,
	MostFirstPlan:     1.5e8,
	VerifyPerVariable: 8e5,
	LeastVerify:       1.5e8,
	MostVerify:        1.2e9,
	CoolingShare:      0.4,
	LastDoubling:      16,
	MaxIdle:           4,
}

// Efforts are one round's, in work.
type Efforts struct {
	// Screen is for a first look at a set, and FirstPlan for the very first of those.
	Screen, FirstPlan int64
	// Verify is the most that a plan must withstand in order to lead.
	Verify int64
	// Deepen is spent against the best plan, if that is unproven, once a round.
	Deepen int64
	// Phase is a thread's quota for the walk, and at most for the proof.
	Phase float64
	// Cooling is the length of one cooling of the annealer.
	Cooling float64
}

// Efforts returns those of a round, counted from 0, for a contractor with so many times to choose.
func (r Rounds) Efforts(variables, round int) Efforts {
	size := float64(variables)
	doubling := math.Pow(2, float64(min(round, r.LastDoubling)))
	verify := min(max(r.LeastVerify, r.VerifyPerVariable*size), r.MostVerify)
	return Efforts{
		Screen:    int64(max(r.LeastScreen, r.ScreenPerVariable*size)),
		FirstPlan: int64(min(max(r.LeastFirstPlan, r.ScreenPerVariable*size), r.MostFirstPlan)),
		Verify:    int64(verify * math.Sqrt(doubling)),
		Deepen:    int64(verify * doubling),
		Phase:     2 * verify * doubling,
		Cooling:   r.CoolingShare * verify * math.Sqrt(doubling),
	}
}

// Verification sets the effort against plans whose response is unproven (search).
type Verification struct {
	// Escalation is the factor by which a verification raises its effort. A plan that falls
	// early then costs little.
	Escalation int64 `range:"2 100"`
	// ClosingShare is the end of a time limit that goes to the contractor, and LastShare the
	// end that goes to the best plan alone. More makes NPVs hold better, and leaves less time
	// to find them.
	ClosingShare float64 `range:"0 0.9"`
	LastShare    float64 `range:"0 0.9"`
	// If the best plan is then FarFall stakes below a less tried one, that takes its place,
	// but not in the last FallBackShare. Less of either gives better NPVs that hold less.
	FarFall       float64 `range:"0 1000"`
	FallBackShare float64 `range:"0 1"`
	// HardEffort is the work that a response must defy for the proof to count as out of reach.
	HardEffort int64 `range:"1 1e15"`
	// MaxContenders is how many plans wait for verification, and MaxFrontierContenders how
	// many on a frontier.
	MaxContenders         int `range:"1 1000"`
	MaxFrontierContenders int `range:"1 1000"`
	// MaxReserves is how many of the best plans of past coolings are kept, and MaxDoubtful how
	// many former leaders with unproven responses, both to fall back on.
	MaxReserves int `range:"0 1000"`
	MaxDoubtful int `range:"1 1000"`
}

var defaultVerification = Verification{
	Escalation:            6,
	ClosingShare:          0.3,
	LastShare:             0.15,
	FarFall:               3,
	FallBackShare:         0.02,
	HardEffort:            1.5e8,
	MaxContenders:         6,
	MaxFrontierContenders: 64,
	MaxReserves:           16,
	MaxDoubtful:           8,
}

// Proof sets the enumeration of payment sets (table1, real).
type Proof struct {
	// FewSets is how many it takes on without leaving a walk more than a moment.
	FewSets float64 `range:"0 1e15"`
	// Beyond ManySets it will hardly end. A frontier then lists only ReadableFrontier plans,
	// which a person can read and the verifier can keep up with.
	ManySets         float64 `range:"1 1e30"`
	ReadableFrontier int     `range:"3 1000"`
	// WelfareEffort is the work for each finish time of the welfare bound. More prunes better,
	// and delays every proof.
	WelfareEffort int64 `range:"0 1e12"`
	// BatchSize is the most sets in one task, and BatchEvents the most sets times events.
	// Larger tasks share their set-up, and learn later of each other's schedules.
	BatchSize   int `range:"1 1e4"`
	BatchEvents int `range:"1 1e9"`
	// Depth is the least number of tasks in flight. It is the same for few threads and for
	// one, so that they do the same work.
	Depth int `range:"1 1000"`
	// TrialShare is the part of its quota that the proof gets at first. It gets no more if it
	// then seems to need over Hopeless quotas.
	TrialShare float64 `range:"0.001 1"`
	Hopeless   float64 `range:"1 1e9"`
}

var defaultProof = Proof{
	FewSets:          2e5,
	ManySets:         1e8,
	ReadableFrontier: 40,
	WelfareEffort:    2e6,
	BatchSize:        16,
	BatchEvents:      16_000,
	Depth:            16,
	TrialShare:       1.0 / 8,
	Hopeless:         200,
}
