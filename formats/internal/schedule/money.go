package schedule

import (
	"github.com/paysched/paysched/formats/internal/source"
)

// money is a task's cost and earned value.
type money [2]float64

// shareMoney gives the activities the money of rows that are not activities:
// what a summary holds beyond its children, and all of an overhead row.
func (b *builder) shareMoney(roots []*Task) {
	var unplaced money
	for _, root := range roots {
		b.settle(root, &unplaced)
	}
	b.share(unplaced, b.work)
}

// settle returns the money at and under a task.
func (b *builder) settle(task *Task, unplaced *money) money {
	own := money{task.Modes[0].Cost, task.Value}
	if task.Role == Work {
		return own
	}
	var total, extra money
	for _, child := range task.children {
		for i, amount := range b.settle(child, unplaced) {
			total[i] += amount
		}
	}
	if task.Role == Omitted {
		return total
	}
	short := false
	for i := range own {
		switch tolerance := 0.005*float64(len(task.children)) + 1e-9*own[i]; {
		case own[i] > total[i]+tolerance:
			extra[i], total[i] = own[i]-total[i], own[i]
		case own[i] != 0 && own[i] < total[i]-tolerance:
			short = true
		}
	}
	if short {
		b.file.Warn(source.SummaryShort, task.Label())
	}
	if extra == (money{}) {
		return total
	}
	b.file.Warn(source.SpreadCosts, task.Label())
	if task.first < task.last {
		b.share(extra, b.work[task.first:task.last])
	} else {
		unplaced[0], unplaced[1] = unplaced[0]+extra[0], unplaced[1]+extra[1]
	}
	return total
}

// share divides money by duration, or equally among milestones.
func (b *builder) share(amount money, among []*Task) {
	total := 0.0
	for _, task := range among {
		total += b.periods(task.Modes[0].Duration, 0)
	}
	for _, task := range among {
		part := 1 / float64(len(among))
		if total > 0 {
			part = b.periods(task.Modes[0].Duration, 0) / total
		}
		task.Value += part * amount[1]
		for i := range task.Modes {
			task.Modes[i].Cost += part * amount[0]
		}
	}
}
