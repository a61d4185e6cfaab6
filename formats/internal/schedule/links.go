package schedule

import (
	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/source"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// ends are the activities under a summary that can be first to start and last
// to finish. Links among them imply the rest.
type ends struct{ entries, exits []*Task }

// expandLinks returns the links into each activity, by its number.
func (b *builder) expandLinks(tasks []*Task) [][]*pb.Link {
	incoming := make([][]*pb.Link, len(b.work))
	for _, task := range tasks {
		for _, link := range task.Links {
			from, to := b.linkEnds(link, task)
			if len(from)*len(to) == 0 {
				b.file.Warn(source.DroppedLinks, task.Label())
				continue
			}
			if b.links += len(from) * len(to); b.links > source.MaxLinks {
				b.file.Fault(task.Place, "the links, with those on summaries passed to their activities, are above the limit of %d", source.MaxLinks)
				return incoming
			}
			if link.Lag.Percent != 0 {
				b.file.Warn(source.PercentLags, task.Label())
			}
			lag := b.whole(task, link.Lag, b.periods(link.From.Modes[0].Duration, 0), source.RoundedLags)
			if link.Type == pb.LinkType_LINK_TYPE_FINISH_TO_START {
				link.Type = pb.LinkType_LINK_TYPE_UNSPECIFIED // the same, and shorter to write
			}
			for _, after := range to {
				for _, before := range from {
					incoming[after.first] = append(incoming[after.first], &pb.Link{Activity: before.ID, Type: link.Type, Lag: lag})
				}
			}
		}
	}
	return incoming
}

// linkEnds returns the activities that stand for each end of a link.
func (b *builder) linkEnds(link Link, task *Task) (from, to []*Task) {
	from, to = b.endsOf(link.From).exits, b.endsOf(task).entries
	if link.From.Role != Summary && task.Role != Summary {
		return from, to
	}
	if len(from)*len(to) == 0 || link.From.first < task.last && task.first < link.From.last {
		return nil, nil
	}
	b.file.Warn(source.SummaryLinks, task.Label())
	// "Whichever starts first" and "whichever finishes last" are no links of the
	// model. Naming one activity is never looser than the file.
	approximate := false
	if contract.FromStart(link.Type) {
		entries := b.endsOf(link.From).entries
		from, approximate = entries[:1], len(entries) > 1
	}
	if contract.ToFinish(link.Type) {
		exits := b.endsOf(task).exits
		to, approximate = exits[len(exits)-1:], approximate || len(exits) > 1
	}
	if approximate {
		b.file.Warn(source.SummaryStarts, task.Label())
	}
	return from, to
}

func (b *builder) endsOf(task *Task) ends {
	under := b.work[task.first:task.last]
	if task.Role == Work {
		return ends{under, under}
	}
	if found, ok := b.ends[task]; ok || task.Role != Summary {
		return found
	}
	startsLater, endsSooner := make([]bool, len(under)), make([]bool, len(under))
	for i, after := range under {
		for _, link := range after.Links {
			before := link.From
			if before.Role != Work || before.first < task.first || before.first >= task.last || b.periods(link.Lag, 1) < 0 {
				continue
			}
			startsLater[i] = startsLater[i] || !contract.ToFinish(link.Type)
			if !contract.FromStart(link.Type) {
				endsSooner[before.first-task.first] = true
			}
		}
	}
	found := ends{without(under, startsLater), without(under, endsSooner)}
	b.ends[task] = found
	return found
}

// without keeps every task if all are marked, which takes a cycle that is
// reported later.
func without(tasks []*Task, marked []bool) (kept []*Task) {
	for i, task := range tasks {
		if !marked[i] {
			kept = append(kept, task)
		}
	}
	if kept == nil {
		return tasks
	}
	return kept
}
