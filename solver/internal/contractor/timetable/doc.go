// Package timetable is the heuristic for earned value where every activity has one mode:
// simulated annealing with an exact decoder.
//
// A timetable gives a time to each payment and to the end, which are its pins. Once those are
// fixed, each activity's worth depends on its own time alone, and the best schedule is a maximum
// closure (see lattice.Stairs). So only the dozen pins are searched, and not the hundreds of
// activities. Most steps decode only the span of time around the pins that they have moved.
//
// It proves nothing. Every schedule that it accepts goes to the game's answers.
package timetable
