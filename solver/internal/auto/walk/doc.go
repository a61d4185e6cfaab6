// Package walk looks for good payment sets by local search. It proves nothing, and hands every
// plan to the verifier. Both walks climb the client's NPV, less penalties for missing the floor
// or a rule (aim.go).
//
// [Tabu] is tabu search, as in He, Liu and Hu (2014), for small projects with several modes. It ranks
// all swaps of one payment event by the pool, which costs next to nothing, and asks for
// responses only to the most promising.
//
// [Annealer] is simulated annealing with restarts, for all other projects, and wherever there
// are rules or stages. Each thread has a chain (chain.go) that moves a payment
// at a time (mover.go). A cooling starts from a leader, or from a set that is built afresh
// (start.go).
//
// On earned value with one mode, a quick response is only a guess. The chain then uses delayed
// acceptance with subchains, an idea from Monte Carlo sampling (Christen and Fox, 2005): see
// audit.go.
package walk
