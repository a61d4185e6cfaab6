// Package risk values a contract when durations are uncertain.
//
// The contractor fixes a target for each start before it knows the durations, and every
// event then occurs as early as its target, links and earliest date allow (Wiesemann,
// Kuhn and Rustem, 2010). A [Game] chooses such targets, and values them on draws.
//
// Draws are handled in blocks of lanes.Width, side by side. A duration is a hash of the
// seed, the draw and the activity, so nothing is stored, and any thread can take any
// block. Money comes from tables by time. They are a faster copy of network.Ledger, and
// a property test holds them to it.
//
// Targets are found by stochastic gradient ascent: see climb.go.
package risk
