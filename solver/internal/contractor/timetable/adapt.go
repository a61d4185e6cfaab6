package timetable

import (
	"math"
	"slices"

	"github.com/paysched/paysched/solver/internal/network"
)

// Guess is a time for a payment event.
type Guess struct{ Event, Time int32 }

// Adapt follows Begin where the schedule is the response to a similar set. It puts the new
// payments at their likely times, and decodes only what lies around the change. It returns their
// pins, each as often as it should be tried elsewhere, or false if the project is too large.
func (t *Search) Adapt(from *network.Plan, guesses []Guess) (unsettled []int, fits bool) {
	set, changed := t.Valuer.Set, never
	for _, event := range from.Set {
		if !set.Has(event) {
			changed = changed.including(from.Schedule.Times[event])
		}
	}
	t.resetNext()
	for _, guess := range guesses {
		k, _ := slices.BinarySearch(set, guess.Event)
		changed = changed.including(t.at[k])
		t.place(k, t.room(k).clamp(guess.Time))
		tries := int(t.tuning.SettlingSteps * t.weight(k))
		unsettled = append(unsettled, slices.Repeat([]int{k}, tries)...)
	}
	free := t.around(t.includingMoves(changed))
	if len(guesses) == 0 {
		free = always
	}
	return unsettled, t.try(math.Inf(-1), free)
}

// Settle tries a new payment near its place or, if anywhere, any payment in the waits that are left.
func (t *Search) Settle(pin int, anywhere bool) {
	t.resetNext()
	if anywhere {
		t.relocate()
	} else {
		t.draw(pin, false)
	}
	t.tryNear(t.value)
}
