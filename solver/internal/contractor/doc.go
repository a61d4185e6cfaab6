// Package contractor finds the contractor's best response to a payment set: the schedule with
// its highest NPV and, among ties, the client's best. That is the lower level of the game of He,
// Liu and Hu (2014).
//
// A [Problem] holds what no payment set changes. A [Solver] picks the method:
//
//	closure        one mode, and payments whose amounts or times are fixed: exact and quick
//	prove.go       everything else, by branch and bound: exact, but only within reach on small models
//	timetable      earned value with one mode: a heuristic, which goes first on large models
//	neighbourhood  several modes: a heuristic, which does the same
//
// They all work on package game, which states the problem, values schedules and breaks ties.
// Package welfare bounds what any response can leave for the client.
package contractor
