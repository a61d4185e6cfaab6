// Package auto is the default algorithm: a tabu search over payment sets that
// judges each by the contractor's true response, and a proof that no other set is
// better.
//
// Both lean on a pool of schedules seen so far. Any schedule is open to the
// contractor under any payment set, so the pool gives every set a quick lower
// bound on the contractor's NPV, which can only rise as payments are added. The
// two NPVs add up to a welfare that no payment changes, so that lower bound is an
// upper bound for the client, on a set and on all its supersets.
//
// Effort is counted in work, not time, and results are merged in the order that
// tasks were issued, so a run is repeatable on any number of cores.
package auto
