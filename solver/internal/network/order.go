package network

import (
	"fmt"
	"slices"
	"strings"
)

// topologicalOrder sorts the nodes of a graph given as predecessor lists,
// keeping the given order where it can. If there is a cycle it returns that
// instead, in the direction of the arcs.
func topologicalOrder(predecessors [][]int32) (order, cycle []int32) {
	const (
		unseen = iota
		open
		placed
	)
	state := make([]uint8, len(predecessors))
	next := make([]int, len(predecessors))
	for root := range predecessors {
		if state[root] != unseen {
			continue
		}
		state[root] = open
		for path := []int32{int32(root)}; len(path) > 0; {
			node := path[len(path)-1]
			if next[node] == len(predecessors[node]) {
				state[node] = placed
				order = append(order, node)
				path = path[:len(path)-1]
				continue
			}
			before := predecessors[node][next[node]]
			next[node]++
			switch state[before] {
			case unseen:
				state[before] = open
				path = append(path, before)
			case open:
				cycle = append(path[slices.Index(path, before):], before)
				slices.Reverse(cycle)
				return nil, cycle
			}
		}
	}
	return order, nil
}

// spell joins the names of nodes, leaving out the middle of a very long list.
func spell(nodes []int32, separator string, name func(int32) string) string {
	const shown = 40
	var parts []string
	for i, node := range nodes {
		switch {
		case i < shown-1 || i == len(nodes)-1:
			parts = append(parts, Quote(name(node)))
		case i == shown-1:
			parts = append(parts, fmt.Sprintf("(%d more)", len(nodes)-shown))
		}
	}
	return strings.Join(parts, separator)
}
