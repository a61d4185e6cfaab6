// Package network holds a validated instance on plain indices, and the model's
// equations. The [Ledger] says what a plan is worth and whether it is acceptable.
// The searches read the same terms as coefficients (see [Party]), and tests hold
// each of their valuations against the ledger.
package network

import (
	"cmp"
	"slices"
)

const (
	// Start is the index of the start event.
	Start = 0
	// NoEvent stands in where a payment has no event of its own.
	NoEvent = -1
)

// Mode is one way to do an activity.
type Mode struct {
	Duration int32
	Cost     float64
	// Its present cost is AtStart and AtEnd, discounted from its two events.
	AtStart, AtEnd float64
}

// Activity runs from its Tail event to its Head event.
type Activity struct {
	ID         string
	Tail, Head int32
	Modes      []Mode
	Value      float64
	// Package holds it directly. It may be NoPackage.
	Package int32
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

	// Packages are the work breakdown, in the instance's order.
	Packages []Package
	// PayablePackages and PayableActivities list, ascending, what a stage may name. They
	// are filled on every basis. No payable package is empty.
	PayablePackages, PayableActivities []int32

	// Dates lists the activities' own bounds on their events.
	Dates []Date
	// Baseline holds each event's time with first modes, and everything as early as
	// links and earliest dates allow.
	Baseline []int64

	Terms
	Price float64
	// Progress is the sum of the payments, or parts of payments, whose times do not
	// follow from the finish alone.
	Progress           float64
	Client, Contractor Party
	// Tolerance is the difference in NPV below which two responses tie.
	Tolerance float64

	index, packageIndex map[string]int32
	activityIndex       map[string]int
	// faultyBreakdown is true only in a network that Build refuses.
	faultyBreakdown bool
	stages          stageOrder
	// laterTerms are those that the first fingerprints did not cover.
	laterTerms []laterTerm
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

// ActivityEndingAt finds the first activity whose end event this is.
func (n *Network) ActivityEndingAt(event int32) (int32, bool) {
	byHead := func(i, event int32) int { return cmp.Compare(n.Activities[i].Head, event) }
	k, found := slices.BinarySearchFunc(n.ByHead, event, byHead)
	if !found {
		return 0, false
	}
	return n.ByHead[k], true
}

// IsPayable reports whether an event may carry a payment.
func (n *Network) IsPayable(event int32) bool {
	_, listed := slices.BinarySearch(n.Payable, event)
	return listed || event == n.End()
}
