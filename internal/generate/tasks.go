package generate

import (
	"math"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// task is an activity whose times are yet to be scaled to periods.
type task struct {
	size, cost float64
	// saving and premium are the shares of duration and cost that the fastest
	// mode takes off and adds.
	saving, premium float64
	links           []link
}

type link struct {
	before int
	kind   pb.LinkType
	wait   float64
}

// duration runs from the normal mode, at haste 0, to the fastest, at 1.
func (t task) duration(scale, haste float64) int32 {
	return max(1, periods(scale*t.size*(1-t.saving*haste)))
}

func (l link) lag(scale float64) int32 { return periods(scale * l.wait) }

// drawTasks links each task to a few recent ones, so that a project of n tasks
// has about √n of them under way at a time. Sizes and costs are log-normal: a few
// tasks carry much of the price, as in real projects.
func drawTasks(d dice, count int) []task {
	reach := int(math.Ceil(1.5 * math.Sqrt(float64(count))))
	tasks, followed := make([]task, count), make([]bool, count)
	join := func(before, after int) {
		if !slices.ContainsFunc(tasks[after].links, func(l link) bool { return l.before == before }) {
			tasks[after].links = append(tasks[after].links, drawLink(d, before, tasks[before].size, tasks[after].size))
			followed[before] = true
		}
	}
	for i := range tasks {
		size := math.Exp(0.6 * d.NormFloat64())
		tasks[i] = task{
			size:    size,
			cost:    math.Round(30_000 * size * math.Exp(0.9*d.NormFloat64())),
			saving:  d.between(0.15, 0.3),
			premium: d.between(0.02, 0.1),
		}
		for range int(d.oneOf(1, 1, 1, 1, 2, 2)) {
			if before := i - d.whole(1, reach); before >= 0 {
				join(before, i)
			}
		}
	}
	for i := range count - 1 {
		if !followed[i] {
			join(i, min(count-1, i+d.whole(1, reach)))
		}
	}
	return tasks
}

func drawLink(d dice, before int, sizeBefore, sizeAfter float64) link {
	shorter := min(sizeBefore, sizeAfter)
	switch roll := d.IntN(100); {
	case roll < 76:
		return link{before: before}
	case roll < 82:
		return link{before: before, wait: d.between(0.1, 0.4)}
	case roll < 86:
		return link{before: before, wait: -d.between(0.1, 0.4) * shorter}
	case roll < 94:
		return link{before, pb.LinkType_LINK_TYPE_START_TO_START, d.between(0, 0.6) * sizeBefore}
	case roll < 99:
		return link{before, pb.LinkType_LINK_TYPE_FINISH_TO_FINISH, d.between(0, 0.6) * sizeAfter}
	}
	return link{before, pb.LinkType_LINK_TYPE_START_TO_FINISH, d.between(1, 1.5) * sizeAfter}
}

// length is that of the earliest schedule with every task at the same haste.
func length(tasks []task, scale, haste float64) int32 {
	starts, finishes := make([]int32, len(tasks)), make([]int32, len(tasks))
	for i, t := range tasks {
		duration := t.duration(scale, haste)
		for _, l := range t.links {
			earliest := finishes[l.before]
			switch l.kind {
			case pb.LinkType_LINK_TYPE_START_TO_START:
				earliest = starts[l.before]
			case pb.LinkType_LINK_TYPE_FINISH_TO_FINISH:
				earliest -= duration
			case pb.LinkType_LINK_TYPE_START_TO_FINISH:
				earliest = starts[l.before] - duration
			}
			starts[i] = max(starts[i], earliest+l.lag(scale))
		}
		finishes[i] = starts[i] + duration
	}
	return slices.Max(finishes)
}
