package schedule

import (
	"math"

	"github.com/paysched/paysched/formats/internal/source"
)

// money is a task's cost and earned value.
type money [2]float64

// shareMoney gives the activities what a summary holds beyond its children, and
// leaves each with the share of its money that is still to come.
func (b *builder) shareMoney(roots []*Task) {
	for _, root := range roots {
		b.settle(root)
	}
	b.anchorEfforts()
	for _, task := range b.work {
		left := b.left(task)
		task.Value *= left
		for i := range task.Modes {
			task.Modes[i].Cost *= left
		}
	}
}

// settle returns the money at and under a task.
func (b *builder) settle(task *Task) money {
	own := money{task.Modes[0].Cost, task.Value}
	if task.Role == Work {
		rest := b.holdCredit(task, own, nil)
		task.Modes[0].Cost, task.Value = rest[0], rest[1]
		return own
	}
	var total, extra money
	for _, child := range task.children {
		for i, amount := range b.settle(child) {
			total[i] += amount
		}
	}
	if task.Role == Omitted {
		return total
	}
	short := false
	for i := range own {
		tolerance := 0.005*float64(len(task.children)) + 1e-9*math.Abs(own[i])
		// A fixed cost counts if the file has no total, or one that bears it out.
		hasFixed := i == 0 && task.FixedCost != 0 && (own[i] == 0 || math.Abs(own[i]-total[i]-task.FixedCost) <= tolerance)
		switch {
		case hasFixed:
			extra[i] = task.FixedCost
		case own[i] == 0:
		case own[i] > total[i]+tolerance, len(task.children) == 0:
			extra[i] = own[i] - total[i]
		case own[i] < total[i]-tolerance:
			short = true
		}
		total[i] += extra[i]
	}
	extra = b.holdCredit(task, extra, b.work[task.first:task.last])
	if short {
		b.file.Warn(source.SummaryShort, task.Label())
	}
	if extra == (money{}) {
		return total
	}
	b.file.Warn(source.SpreadCosts, task.Label())
	if task.first < task.last {
		share(extra, b.work[task.first:task.last], b.length)
	} else {
		b.efforts = append(b.efforts, effort{Task: task, money: extra})
	}
	return total
}

func (b *builder) length(task *Task) float64 { return b.days(task.Modes[0].Duration) }

// share divides money by weight, or equally if nothing has any.
func share(amount money, among []*Task, weight func(*Task) float64) {
	total := 0.0
	for _, task := range among {
		total += weight(task)
	}
	for _, task := range among {
		part := 1 / float64(len(among))
		if total > 0 {
			part = weight(task) / total
		}
		task.Value += part * amount[1]
		for i := range task.Modes {
			task.Modes[i].Cost += part * amount[0]
		}
	}
}
