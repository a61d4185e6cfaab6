package schedule

import (
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
	"github.com/paysched/paysched/internal/wording"
)

// credit is negative money, such as a discount. No activity may have any, so it is taken
// off the others.
type credit struct {
	from   *Task
	amount money
	// among is nil for the whole project.
	among []*Task
}

// holdCredit keeps the negative part of a task's money for later, and returns the rest.
func (b *builder) holdCredit(task *Task, own money, among []*Task) (rest money) {
	held := credit{from: task, among: among}
	for i, amount := range own {
		rest[i] = max(0, amount)
		held.amount[i] = max(0, -amount)
	}
	if held.amount != (money{}) {
		b.credits = append(b.credits, held)
	}
	return rest
}

// takeCredits lowers each activity's money by the same proportion.
func (b *builder) takeCredits() {
	var whole credit
	for _, c := range b.credits {
		b.file.Warn(source.Credits, c.from.Label())
		if len(c.among) > 0 {
			b.take(c)
			continue
		}
		whole.from = c.from
		whole.amount[0] += c.amount[0]
		whole.amount[1] += c.amount[1]
	}
	if whole.from != nil {
		whole.among = b.work
		b.take(whole)
	}
}

func (b *builder) take(c credit) {
	var total, kept money
	for _, task := range c.among {
		total[0] += task.Modes[0].Cost
		total[1] += task.Value
	}
	for i := range total {
		if c.amount[i] > total[i] {
			b.file.Fault(c.from.Place, "the credit of %s on %s is more than the %s of the work that it is taken off",
				wording.Amount(c.amount[i]), text.Quote(c.from.Label()), wording.Amount(total[i]))
			return
		}
		kept[i] = 1
		if c.amount[i] > 0 {
			kept[i] -= c.amount[i] / total[i]
		}
	}
	for _, task := range c.among {
		task.Value *= kept[1]
		for i := range task.Modes {
			task.Modes[i].Cost *= kept[0]
		}
	}
}
