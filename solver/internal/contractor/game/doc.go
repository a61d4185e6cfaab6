// Package game states the contractor's problem in the form that every method shares.
//
// The contractor chooses a time for each variable, which is about one for each event. Modes
// need no variables: an activity takes the cheapest mode that fits between its events. Its NPV is
//
//	AtFinish(finish) + the progress payments' present value − the activities' present cost
//
// A [Problem] holds the first and the last term, which no payment set changes. A [Game] adds
// the set in hand. Its [Modeller] writes all three terms as a model for package timing, and its
// [Answers] take in the schedules that a method finds, and break ties in the client's favour.
package game
