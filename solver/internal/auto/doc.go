// Package auto is the default algorithm: a search over payment sets that judges each by the
// contractor's true response, and a proof that no other set is better. The game is that of He,
// Liu and Hu (2014), whose own algorithms are in package paper.
//
// Three jobs take turns, with twice the effort each round. Each has a package:
//
//	walk    proposes payment sets, and finds a quick response to each
//	verify  spends effort for the contractor against the plans that would lead
//	proof   rules out all other sets
//
// They share three more:
//
//	standings  knows the best plans, and tells the control
//	pool       holds recent schedules, which give any set a quick estimate
//	crew       runs tasks on threads
//
// Effort is counted in work, not time, and results are merged in the order that tasks were
// issued, so a run is repeatable on any number of cores. The parameters are in package tuning.
package auto
