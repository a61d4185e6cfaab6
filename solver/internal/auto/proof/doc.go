// Package proof shows that no payment set beats the best plan with a proven response.
//
// It is implicit enumeration: a depth-first walk over all sets in lexicographic order, which
// skips the branches that a bound rules out. The bound rests on three facts.
//
//  1. Any schedule is open to the contractor under any set. So the pool gives each set an NPV
//     that the contractor is sure of, and its response gives it at least that.
//  2. What the contractor gets, the client cannot: see package welfare. So a set under which
//     the contractor is sure of too much cannot beat the best plan.
//  3. One more payment only brings money forward, on every schedule. So the contractor is sure
//     of as much under every superset, and the whole branch goes.
//
// A set that survives gets a challenge, which is a search for its response among only those
// schedules that could beat the best plan.
//
// The rules do not bind the contractor: they only take plans away from the client. So the
// three facts hold under any rule. Nothing here assumes that a rule grows easier or harder
// with more payments, except where package network says so of its own rule.
package proof
