// Package tuning holds the parameters of the default search and of the contractor's
// response, as one set. They trade one kind of effort for another: under any valid set, a
// plan is feasible and what is called proven is so.
//
// Each number's tag gives its range, both ends included. Three units recur:
//
//   - Work counts the table entries visited. A core does about 300 million a second.
//   - A model's size counts the numbers that branch and bound holds for it.
//   - A stake is about what the place of one payment is worth: its amount, times the
//     discount over the time until the next.
//
// The names in brackets are the sections of `make bench` that a value was set by.
package tuning

// Parameters is the whole set. It is never changed once a search has it.
type Parameters struct {
	// The search over payment sets.
	Rounds       Rounds
	Penalties    Penalties
	Tabu         Tabu
	Annealing    Annealing
	Audits       Audits
	Verification Verification
	Proof        Proof

	// The response to one payment set.
	Sizes          Sizes
	Branching      Branching
	Neighbourhoods Neighbourhoods
	Timetables     Timetables
}

// Default returns the set that the product uses.
func Default() *Parameters {
	return &Parameters{
		Rounds:         defaultRounds,
		Penalties:      defaultPenalties,
		Tabu:           defaultTabu,
		Annealing:      defaultAnnealing,
		Audits:         defaultAudits,
		Verification:   defaultVerification,
		Proof:          defaultProof,
		Sizes:          defaultSizes,
		Branching:      defaultBranching,
		Neighbourhoods: defaultNeighbourhoods,
		Timetables:     defaultTimetables,
	}
}
