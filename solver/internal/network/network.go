// Package network holds a validated instance on plain indices, and the model's
// equations: what a schedule is worth to each party under a payment set.
package network

import (
	"math"
	"slices"
)

// Start is the index of the start event.
const Start = 0

// Mode is one way to do an activity.
type Mode struct {
	Duration int32
	Cost     float64
}

// Activity runs from its Tail event to its Head event.
type Activity struct {
	ID         string
	Tail, Head int32
	Modes      []Mode
}

// Link says time(Head) ≥ time(Tail) + Lag.
type Link struct {
	Tail, Head, Lag int32
}

// Network is an instance in either form. It is never changed once built.
type Network struct {
	// Rigid marks the precedence form, where an activity fills the time between
	// its events exactly. Its Head is then always Tail+1.
	Rigid bool
	// Events holds the ids in topological order: every activity and link leads
	// from a lower index to a higher one, Start is first and End() is last.
	Events []string
	// Value is the earned value of each event.
	Value []float64
	// Activities are in the instance's order.
	Activities []Activity
	// Links are sorted by Head. They include the ones that keep every activity
	// between start and end, and are empty in arrow form.
	Links []Link
	// ByHead lists activity indices in order of Head.
	ByHead []int32
	// Payable lists, ascending, the events other than End() that may carry a payment.
	Payable []int32

	Payments   int // the end event's included
	Ratio      float64
	Rate       float64
	StartShare float64
	Return     float64
	Deadline   int32
	Floor      float64 // -Inf when there is none
	Price      float64

	// Discount[t] is exp(-Rate·t), for t up to Deadline.
	Discount []float64
	// Tolerance is the difference in NPV below which two responses tie.
	Tolerance float64

	index map[string]int32
}

// Schedule is a contractor's choice of event times and modes (numbered from 0).
type Schedule struct {
	Times []int32 `json:"times"`
	Modes []uint8 `json:"modes"`
}

// Clone returns a copy that shares no memory.
func (s Schedule) Clone() Schedule {
	return Schedule{Times: slices.Clone(s.Times), Modes: slices.Clone(s.Modes)}
}

// Finish is the time of the end event.
func (s Schedule) Finish() int32 { return s.Times[len(s.Times)-1] }

// End is the index of the end event.
func (n *Network) End() int32 { return int32(len(n.Events) - 1) }

// Event finds an event's index by its id.
func (n *Network) Event(id string) (int32, bool) {
	event, ok := n.index[id]
	return event, ok
}

// IsPayable reports whether an event may carry a payment.
func (n *Network) IsPayable(event int32) bool {
	_, listed := slices.BinarySearch(n.Payable, event)
	return listed || event == n.End()
}

// MeetsFloor reports whether a contractor NPV reaches the floor.
func (n *Network) MeetsFloor(contractor float64) bool {
	return contractor >= n.Floor-n.Tolerance
}

// DiscountAt is the discount factor at any time, also outside the horizon.
func (n *Network) DiscountAt(t int32) float64 {
	if t >= 0 && t <= n.Deadline {
		return n.Discount[t]
	}
	return math.Exp(-n.Rate * float64(t))
}
