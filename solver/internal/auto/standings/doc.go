// Package standings holds what a search has learnt, decides which plans lead, and tells the
// control. It is the incumbent of branch and bound or, for a frontier, a Pareto archive.
//
// A plan is only as good as its response is true. So there are two lists of leaders: one of
// plans with proven responses, which is all that the proof may prune by, and one that also
// admits verified but unproven plans, which is what the caller sees. An unproven plan is
// doubtful: a better response may still correct it, and another plan then takes its place.
package standings
