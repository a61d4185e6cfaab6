package reference

import (
	"iter"
	"math"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Fastest is the length of the shortest schedule, whatever the deadline.
func Fastest(instance *pb.Instance) int32 {
	p, shortest := newProject(instance), math.MaxInt
	for modes := range p.modeChoices() {
		shortest = min(shortest, p.longestPaths(p.gaps(modes))[p.start][p.end])
	}
	return int32(shortest)
}

// modeChoices yields every choice of modes, in one slice that it reuses.
func (p *project) modeChoices() iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		modes := make([]int, len(p.activities))
		for yield(modes) {
			i := 0
			for ; i < len(modes) && modes[i] == len(p.activities[i].GetModes())-1; i++ {
				modes[i] = 0
			}
			if i == len(modes) {
				return
			}
			modes[i]++
		}
	}
}

const noPath = math.MinInt32

// longestPaths gives the least time from each event to each other (Floyd–Warshall).
func (p *project) longestPaths(gaps []gap) [][]int {
	paths := make([][]int, len(p.events))
	for from := range paths {
		paths[from] = slices.Repeat([]int{noPath}, len(paths))
		paths[from][from] = 0
	}
	for _, g := range gaps {
		paths[g.tail][g.head] = max(paths[g.tail][g.head], g.periods)
	}
	for via := range paths {
		for from := range paths {
			for to := range paths {
				if paths[from][via] != noPath && paths[via][to] != noPath {
					paths[from][to] = max(paths[from][to], paths[from][via]+paths[via][to])
				}
			}
		}
	}
	return paths
}

// schedules yields the modes and times of every valid schedule, in slices that
// it reuses.
func (p *project) schedules() iter.Seq2[[]int, []int] {
	return func(yield func(modes, times []int) bool) {
		times, deadline := make([]int, len(p.events)), int(p.terms.GetDeadline())
		for modes := range p.modeChoices() {
			paths := p.longestPaths(p.gaps(modes))
			var place func(event int) bool
			place = func(event int) bool {
				if event == len(times) {
					return yield(modes, times)
				}
				earliest, latest := paths[p.start][event], deadline-paths[event][p.end]
				if event == p.start {
					latest = min(latest, 0)
				}
				for other, time := range times[:event] {
					earliest, latest = max(earliest, time+paths[other][event]), min(latest, time-paths[event][other])
				}
				for times[event] = earliest; times[event] <= latest; times[event]++ {
					if !place(event + 1) {
						return false
					}
				}
				return true
			}
			if !place(0) {
				return
			}
		}
	}
}
