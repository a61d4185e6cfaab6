package tuning

// Penalties are what both walks take off the client's NPV for a miss (large, search).
type Penalties struct {
	// TabuFloor and AnnealingFloor are for each unit by which the contractor misses its floor.
	// They must exceed what the client gains from the miss. Much more keeps a walk from the
	// floor's edge, where the best plans lie.
	TabuFloor      float64 `range:"1 1000"`
	AnnealingFloor float64 `range:"1 1000"`
	// A shortfall against the rules costs (Rule·shortfall + RuleToll)·price. With less, a walk
	// stays just outside the rules.
	Rule     float64 `range:"0.01 1000"`
	RuleToll float64 `range:"0 1"`
	// MostSurplus bounds the penalty for each unit that the contractor gets above its floor,
	// which each cooling draws anew. More steers round sets whose client NPV will not hold, and
	// away from some that would.
	MostSurplus float64 `range:"0 1000"`
	// FloorPerSurplus times that penalty is added to the floor's, or a chain would settle just
	// below the floor.
	FloorPerSurplus float64 `range:"0 100"`
}

var defaultPenalties = Penalties{
	TabuFloor:       4,
	AnnealingFloor:  2.5,
	Rule:            1.5,
	RuleToll:        0.002,
	MostSurplus:     15,
	FloorPerSurplus: 3,
}

// Tabu sets the tabu search (large).
type Tabu struct {
	// Off leaves all walking to the annealer, and none before a quick proof.
	Off bool
	// Tenure is for how many moves an event that has left the set stays out. It is the paper's.
	Tenure int `range:"1 1000"`
	// LooksPerMove is how many neighbours get a response before the walk moves.
	LooksPerMove int `range:"1 1000"`
	// Patience is how many looks without gain lead to a restart.
	Patience int `range:"1 1e4"`
	// LooksBeforeQuickProof is how many end the walk when the proof will not take long (table1).
	LooksBeforeQuickProof int `range:"1 1e4"`
	// MaxLeaving and MaxEntering bound the events sampled from a large neighbourhood.
	MaxLeaving  int `range:"1 1e5"`
	MaxEntering int `range:"1 1e5"`
	// MaxSwaps is the most events that one move changes.
	MaxSwaps int `range:"1 1e4"`
	// ShiftYield is the share of the gain from moving a payment's event that is taken to be
	// left after the cost of moving it.
	ShiftYield float64 `range:"0 1"`
}

var defaultTabu = Tabu{
	Tenure:                10,
	LooksPerMove:          3,
	Patience:              24,
	LooksBeforeQuickProof: 4,
	MaxLeaving:            12,
	MaxEntering:           160,
	MaxSwaps:              24,
	ShiftYield:            0.8,
}

// Annealing sets the simulated annealing over payment sets (search, stages).
type Annealing struct {
	// Off leaves all walking to the tabu search.
	Off bool
	// FirstHeat is the loss, in stakes, that a cooling typically accepts at first. More leaves
	// poor regions, and takes longer to settle.
	FirstHeat float64 `range:"0 1000"`
	// A cooling from a fresh set starts at up to HottestStart times that, and one from a leader
	// at down to CoolestStart times. Each ends at LastHeatShare of its start.
	HottestStart  float64 `range:"1 1000"`
	CoolestStart  float64 `range:"0.001 1"`
	LastHeatShare float64 `range:"1e-6 1"`
	// FirstRuleShare, times the project's discounting, is the part of the penalty for the rules
	// that a cooling on stages starts with. That is a little less than a miss gains.
	FirstRuleShare float64 `range:"0 1000"`
	// FreshChance is how often a cooling starts from a fresh set, not from a leader.
	FreshChance float64 `range:"0 1"`
	// BackLoadedChance is how often a fresh set is back-loaded, not a longest path, and
	// BackLoadedChanceUnderRules the same where there are rules.
	BackLoadedChance           float64 `range:"0 1"`
	BackLoadedChanceUnderRules float64 `range:"0 1"`
	// MaxPathEvents bounds the events of the longest path, whose work grows with their square.
	// It must leave room for the most payments that terms may have.
	MaxPathEvents int `range:"500 1e4"`
	// CriticalShare of the project's time is the float up to which an event is near-critical.
	// Payments there leave the contractor little choice, so their responses are quick to find.
	CriticalShare float64 `range:"0 1"`
	// CriticalChance is how often a move is to a near-critical event.
	CriticalChance float64 `range:"0 1"`
	// GuidedChance is how often a move on stages must first look good on the earliest schedule,
	// which is quick to ask but blind to a stage's delay.
	GuidedChance float64 `range:"0 1"`
	// TaskWork is one task's. Shorter ones report sooner, and wait more for each other.
	TaskWork float64 `range:"1 1e12"`
	// VerifyingShare is how much of the walk's work the verifier gets before the closing.
	VerifyingShare float64 `range:"0 10"`
	// WalkPerVerification is the walk's work so far over the effort of one verification.
	WalkPerVerification float64 `range:"1 1e6"`
}

var defaultAnnealing = Annealing{
	FirstHeat:                  3,
	HottestStart:               3,
	CoolestStart:               0.1,
	LastHeatShare:              0.02,
	FirstRuleShare:             0.2,
	FreshChance:                0.4,
	BackLoadedChance:           0.9,
	BackLoadedChanceUnderRules: 0.55,
	MaxPathEvents:              800,
	CriticalShare:              0.04,
	CriticalChance:             0.25,
	GuidedChance:               0.3,
	TaskWork:                   1e7,
	VerifyingShare:             0.15,
	WalkPerVerification:        30,
}

// Audits sets the annealer's delayed acceptance (search, search-rules). Shares are of the
// effort for a first look.
type Audits struct {
	// Off makes a chain trust every glance.
	Off bool
	// TripShare is the longest trip between two audits. Longer ones need fewer audits, and fail
	// more of them.
	TripShare float64 `range:"0.001 1000"`
	// An audit doubles its effort from FirstShare to LastShare. More underrates the contractor
	// less, and moves the anchor less often.
	FirstShare float64 `range:"0.001 1000"`
	LastShare  float64 `range:"0.001 1000"`
	// AgainAfter is how many undone trips get the anchor another audit.
	AgainAfter int `range:"1 1e6"`
	// CoolingFactor lengthens a cooling, as audits take much of it.
	CoolingFactor float64 `range:"1 100"`
}

var defaultAudits = Audits{
	TripShare:     0.25,
	FirstShare:    1.0 / 16,
	LastShare:     1.0 / 4,
	AgainAfter:    8,
	CoolingFactor: 1.5,
}
