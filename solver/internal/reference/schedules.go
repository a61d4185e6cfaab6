package reference

import (
	"iter"
	"math"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Fastest is the length of the shortest schedule that keeps the activities' dates,
// whatever the deadline, if any schedule does.
func Fastest(instance *pb.Instance) (length int32, found bool) {
	p, shortest := newProject(instance), math.MaxInt32
	for modes := range p.modeChoices() {
		if paths := p.longestPaths(p.gaps(modes)); paths != nil {
			shortest, found = min(shortest, paths[p.start][p.end]), true
		}
	}
	return int32(shortest), found
}

// earliestSchedule has first modes, and everything as early as links and earliest
// dates allow.
func (p *project) earliestSchedule() *schedule {
	modes, times := make([]int, len(p.activities)), make([]int, len(p.events))
	gaps := slices.DeleteFunc(p.pushes(modes), func(g gap) bool { return g.head == g.tail })
	for moved := true; moved; {
		moved = false
		for _, g := range gaps {
			if times[g.head] < times[g.tail]+g.periods {
				times[g.head], moved = times[g.tail]+g.periods, true
			}
		}
	}
	return p.newSchedule(modes, times)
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

// longestPaths gives the least time from each event to each other (Floyd–Warshall),
// or nil if the gaps contradict each other.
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
			if paths[from][from] > 0 {
				return nil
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
			if paths == nil {
				continue
			}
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
					earliest = max(earliest, time+paths[other][event])
					latest = min(latest, time-paths[event][other])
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
