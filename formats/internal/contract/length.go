package contract

import (
	"cmp"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func shortestMode(a *pb.Activity) int32 {
	if len(a.GetModes()) == 0 {
		return 0
	}
	return slices.MinFunc(a.GetModes(), func(a, b *pb.Mode) int { return cmp.Compare(a.GetDuration(), b.GetDuration()) }).GetDuration()
}

func firstMode(a *pb.Activity) *pb.Mode {
	if len(a.GetModes()) == 0 {
		return nil
	}
	return a.GetModes()[0]
}

func isArrow(instance *pb.Instance) bool {
	return slices.ContainsFunc(instance.GetActivities(), func(a *pb.Activity) bool { return a.GetStartEvent() != "" || a.GetEndEvent() != "" })
}

// length is that of the earliest schedule with the given durations. It passes
// over the faults of a network, which are for the solver to report.
func length(instance *pb.Instance, duration func(*pb.Activity) int32) int64 {
	g := graph{nodes: make(map[string]int)}
	activities := instance.GetActivities()
	if isArrow(instance) {
		for _, a := range activities {
			g.join(g.node(a.GetStartEvent()), g.node(a.GetEndEvent()), int64(duration(a)))
		}
		return g.longestPath()
	}
	// A rigid activity is one node, its start.
	for _, a := range activities {
		n := g.node(a.GetId())
		g.lasts[n] = int64(duration(a))
	}
	for _, a := range activities {
		for _, link := range a.GetPredecessors() {
			before, after := g.node(link.GetActivity()), g.node(a.GetId())
			gap := int64(link.GetLag())
			if !FromStart(link.GetType()) {
				gap += g.lasts[before]
			}
			if ToFinish(link.GetType()) {
				gap -= g.lasts[after]
			}
			g.join(before, after, gap)
		}
	}
	return g.longestPath()
}

// FromStart reports whether a link leaves its predecessor's start.
func FromStart(t pb.LinkType) bool {
	return t == pb.LinkType_LINK_TYPE_START_TO_START || t == pb.LinkType_LINK_TYPE_START_TO_FINISH
}

// ToFinish reports whether a link holds its successor's finish.
func ToFinish(t pb.LinkType) bool {
	return t == pb.LinkType_LINK_TYPE_FINISH_TO_FINISH || t == pb.LinkType_LINK_TYPE_START_TO_FINISH
}

type graph struct {
	nodes   map[string]int
	lasts   []int64
	waiting []int
	edges   [][]edge
}

type edge struct {
	to  int
	gap int64
}

func (g *graph) node(id string) int {
	n, ok := g.nodes[id]
	if !ok {
		n = len(g.nodes)
		g.nodes[id] = n
		g.lasts, g.waiting, g.edges = append(g.lasts, 0), append(g.waiting, 0), append(g.edges, nil)
	}
	return n
}

func (g *graph) join(from, to int, gap int64) {
	g.edges[from] = append(g.edges[from], edge{to, gap})
	g.waiting[to]++
}

func (g *graph) longestPath() (longest int64) {
	var ready []int
	for n, count := range g.waiting {
		if count == 0 {
			ready = append(ready, n)
		}
	}
	times := make([]int64, len(g.nodes))
	for ; len(ready) > 0; ready = ready[1:] {
		n := ready[0]
		longest = max(longest, times[n]+g.lasts[n])
		for _, e := range g.edges[n] {
			times[e.to] = max(times[e.to], times[n]+e.gap)
			if g.waiting[e.to]--; g.waiting[e.to] == 0 {
				ready = append(ready, e.to)
			}
		}
	}
	return longest
}
