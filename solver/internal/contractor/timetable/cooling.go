package timetable

import (
	"math"
	"slices"
)

// Anneal runs coolings, each longer than the last, until the work reaches a limit or so
// many of them in a row have gained nothing.
func (t *Search) Anneal(limit int64, patience int) {
	steps := 8 + int(t.tuning.StepsPerLooseness*t.Looseness())
	idle := 0
	for idle < patience && t.Work < limit && !t.Stopped() {
		before := t.Answers.Top
		afresh := t.chance(t.tuning.RestartChance)
		if afresh {
			t.restart()
		}
		t.cool(limit, steps)
		steps = steps * 3 / 2
		idle++
		if t.Answers.Top > before+t.Net.Margin() {
			idle = 0
		}
	}
}

// cool runs one cooling, and returns to the best times.
func (t *Search) cool(limit int64, steps int) {
	start, finish := t.Work, t.at[t.endPin()]
	stake := t.Net.Progress * (1 - t.Discount[finish]) / float64(len(t.pins)*len(t.pins))
	heat := t.tuning.FirstHeat * stake * math.Pow(t.tuning.CoolestStart, t.random.Float64())
	t.probeEnds(func() bool { return 2*(t.Work-start) < limit-start && !t.Stopped() })
	for i := range steps {
		done := max(float64(i)/float64(steps), float64(t.Work-start)/float64(limit-start))
		if done >= 1 || t.Stopped() {
			break
		}
		t.Step(heat * math.Pow(t.tuning.LastHeatShare, done) * t.random.ExpFloat64())
	}
	t.returnToBest()
	t.Reschedule()
}

// Step tries a random move, and takes it unless it loses the given sum.
func (t *Search) Step(loss float64) {
	const exchangeChance = 0.1
	t.resetNext()
	k := t.pick()
	j := t.pick()
	lot := t.random.Float64()
	switch {
	case lot < t.tuning.RelocationChance:
		t.relocate()
	case lot < t.tuning.RelocationChance+t.tuning.FinishChance:
		t.shiftFinish()
	case lot >= 1-exchangeChance && j != k && max(j, k) != t.endPin():
		t.exchange(j, k)
	default:
		t.draw(k, t.oneIn(8))
	}
	t.tryNear(t.value - loss)
}

// probeEnds tries the times that small moves seldom reach: each payment at either end of
// its room, where it holds back the least work or the most, and the earliest and the latest
// finish, with all or the later half of the payments following.
func (t *Search) probeEnds(goOn func() bool) {
	for _, k := range t.random.Perm(len(t.Payers)) {
		room := t.room(k)
		for _, time := range [...]int32{room.last, room.first} {
			if goOn() {
				t.resetNext()
				t.place(k, time)
				t.tryNear(t.value)
			}
		}
	}
	end := t.endPin()
	for _, finish := range [...]int32{t.window(end).first, t.window(end).last} {
		median := slices.Sorted(slices.Values(t.at))[end/2]
		for _, from := range [...]int32{0, median} {
			if goOn() {
				t.resetNext()
				t.shift(from, finish-t.at[end], true)
				t.tryNear(t.value)
			}
		}
	}
}

// restart forgets the present times. A search over payment sets is drawn to times from
// which no single move gains, however poor they are, and a fresh start does not share that bias.
func (t *Search) restart() {
	for k := range t.pins {
		t.at[k] = t.window(k).first
	}
	t.resetNext()
	late := t.chance(t.tuning.LateRestartChance)
	if late {
		t.shiftFinish()
		copy(t.at, t.next)
	}
	for k := range t.Payers {
		delayed := t.oneIn(3)
		if delayed {
			room := t.room(k)
			t.place(k, room.first+t.random.Int32N((room.last-room.first)/2+1))
		}
	}
	moved := t.try(math.Inf(-1), always)
	if !moved {
		t.returnToBest()
	}
}

func (t *Search) returnToBest() {
	t.present = t.Times(t.Answers.Best().Schedule, t.present)
	t.value = t.Answers.Top
	for k, v := range t.pins {
		t.at[k] = t.present[v]
	}
}
