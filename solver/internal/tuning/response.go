package tuning

// Sizes decides which method finds a response, and bounds its memory.
type Sizes struct {
	// Direct is the size of model up to which branch and bound finds good schedules sooner
	// than a heuristic does (real-responses).
	Direct int `range:"1 1e9"`
	// FinishFirst is the size from which a proof with one mode fixes the finish first. On
	// smaller models that repeats more work than it saves (release, search).
	FinishFirst int `range:"1 1e9"`
	// Exact is the largest that is searched at all. It bounds a thread's memory, and the time
	// between two looks at the stop switch (huge, load).
	Exact int `range:"1e4 1e9"`
	// Candidates is the most pairs of earned value and payment in a model. It bounds the same
	// for wide projects, whose models are large even to build (load).
	Candidates int `range:"1e3 1e9"`
	// CutCells is the most pairs of variable and time in one minimum cut, at about 60 bytes
	// each. More saves rounds of widening (bases).
	CutCells int `range:"1e3 1e9"`
	// Breakpoints is the same for a timetable. Beyond it neighbourhoods take over.
	Breakpoints int `range:"1 1e9"`
	// AllThreads is how many numbers the threads of a search may hold together.
	AllThreads int `range:"1 1e12"`
}

var defaultSizes = Sizes{
	Direct:      40_000,
	FinishFirst: 160_000,
	Exact:       4 << 20,
	Candidates:  1 << 18,
	CutCells:    3 << 20,
	Breakpoints: 1 << 19,
	AllThreads:  80 << 20,
}

// Branching sets branch and bound (real-responses). A pass is as much work as the model's size.
type Branching struct {
	// RootPasses is about how many passes it needs to be of any use.
	RootPasses int64 `range:"1 1e6"`
	// ProofPasses is about how many it needs to have a chance at a proof. With less effort, a
	// search of timetables gets nearly all of it (search).
	ProofPasses int64 `range:"1 1e6"`
	// MaxChains is how many chains get ranks, and LeastLinks how many events a chain must
	// have. More ranks tighten the bound, and slow every pass.
	MaxChains  int `range:"0 100"`
	LeastLinks int `range:"2 1000"`
	// StepsPerLink is how many of a chain's events the wait of one is counted over.
	StepsPerLink int `range:"2 100"`
	// LeastUnsure is how many of them a payment must float along to get a rank.
	LeastUnsure int `range:"1 1000"`
}

var defaultBranching = Branching{
	RootPasses:   40,
	ProofPasses:  400,
	MaxChains:    3,
	LeastLinks:   4,
	StepsPerLink: 5,
	LeastUnsure:  3,
}

// Neighbourhoods sets the large neighbourhood search (large).
type Neighbourhoods struct {
	// A radius is how many strides a time may move: in a region by single periods (fine) or by
	// longer strides (coarse), around one payment that may go anywhere (relocation), and in the
	// whole project at once. Wider ones see more, and take longer.
	FineRadius       int32 `range:"1 1000"`
	CoarseRadius     int32 `range:"1 1000"`
	RelocationRadius int32 `range:"1 1000"`
	WholeRadius      int32 `range:"1 1000"`
	// MaxRelocations is how many payments one step of a descent tries to move afar.
	MaxRelocations int `range:"1 1000"`
	// ShiftChance is how often a move takes all that follows it along.
	ShiftChance float64 `range:"0 1"`
	// WorthwhileGain, a share of the price, is what keeps a descent going.
	WorthwhileGain float64 `range:"0 1"`
	// PassesPerMove bounds the search of one neighbourhood. More finishes the hard ones, and
	// fewer leaves time for others.
	PassesPerMove int64 `range:"1 1e6"`
	// ReplanPasses is about what a dive on the whole project costs.
	ReplanPasses int64 `range:"1 1e6"`
}

var defaultNeighbourhoods = Neighbourhoods{
	FineRadius:       12,
	CoarseRadius:     24,
	RelocationRadius: 8,
	WholeRadius:      6,
	MaxRelocations:   32,
	ShiftChance:      0.7,
	WorthwhileGain:   5e-5,
	PassesPerMove:    150,
	ReplanPasses:     80,
}

// Timetables sets the simulated annealing over payment times (search).
type Timetables struct {
	// FirstHeat is the most loss, in stakes, that a cooling typically accepts at first. More
	// escapes deeper optima, and needs more steps to settle. A cooling starts at down to
	// CoolestStart times that, and ends at LastHeatShare of its start.
	FirstHeat     float64 `range:"0 1000"`
	CoolestStart  float64 `range:"0.001 1"`
	LastHeatShare float64 `range:"1e-6 1"`
	// StepsPerLooseness is the length of the first cooling, for each payment that can be anywhere.
	StepsPerLooseness float64 `range:"0 1e6"`
	// SettlingSteps is how often a glance tries such a payment elsewhere, if it is new.
	SettlingSteps float64 `range:"0 1000"`
	// RelocationChance is how often a step moves a payment to another wait, FinishChance how
	// often it moves the finish, and RestartChance how often a cooling starts afresh. All three
	// see further than a small move, and cost more.
	RelocationChance float64 `range:"0 0.45"`
	FinishChance     float64 `range:"0 0.45"`
	RestartChance    float64 `range:"0 1"`
	// AimedChance is how often a move of the finish aims at some work, not at any time, and
	// LateRestartChance how often a fresh start has such a move. A later finish is the response
	// that small moves miss most.
	AimedChance       float64 `range:"0 1"`
	LateRestartChance float64 `range:"0 1"`
}

var defaultTimetables = Timetables{
	FirstHeat:         0.2,
	CoolestStart:      0.1,
	LastHeatShare:     0.02,
	StepsPerLooseness: 20,
	SettlingSteps:     4,
	RelocationChance:  0.2,
	FinishChance:      0.12,
	RestartChance:     0.5,
	AimedChance:       0.8,
	LateRestartChance: 0.4,
}
