// Package neighbourhood is the heuristic for projects with several modes: iterated large
// neighbourhood search, for models on which branch and bound would not get far.
//
// A move frees the times in one region of a schedule, by a few strides each. Counted in strides
// that is a small timing model (nearby.go), which branch and bound solves. A descent sweeps the
// project with such moves until they gain little (improve.go). A kick then leaves that local
// optimum, for better or worse (kicks.go), and another descent follows.
//
// It proves nothing. Every schedule that it accepts goes to the game's answers.
package neighbourhood
