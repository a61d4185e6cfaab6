package timetable

import (
	"math"
	"slices"

	"github.com/paysched/paysched/solver/internal/timing"
)

// Every move changes next, and leaves it feasible. A pin is named by its place in pins.

// oneIn draws true once in so many times.
func (t *Search) oneIn(times int) bool { return t.random.IntN(times) == 0 }

// chance draws true with a probability.
func (t *Search) chance(probability float64) bool { return t.random.Float64() < probability }

func (t *Search) drawWithin(s span) int32 { return s.first + t.random.Int32N(s.last-s.first+1) }

// gap is the least time from one pin to another.
func (t *Search) gap(from, to int) int32 { return t.apart[from*len(t.pins)+to] }

// window is the span in which a pin can lie at all.
func (t *Search) window(k int) span { return span{t.Costs.Lo[t.pins[k]], t.Costs.Hi[t.pins[k]]} }

// room is the span in which a pin can lie without moving the end.
func (t *Search) room(k int) span {
	room, end := t.window(k), t.endPin()
	room.last = min(room.last, t.at[end]-t.gap(k, end))
	return room
}

// weight is the root of the share of the project's time in which a pin can move.
func (t *Search) weight(k int) float64 {
	room := t.room(k)
	return math.Sqrt(float64(room.last-room.first) / float64(t.at[t.endPin()]+1))
}

// Looseness adds up the payments' weights. It is 0 for a set whose times follow from the finish.
func (t *Search) Looseness() (total float64) {
	for k := range t.Payers {
		total += t.weight(k)
	}
	return total
}

// pick draws a pin, the likelier the looser it is.
func (t *Search) pick() int {
	const least = 0.02
	lot := t.random.Float64() * (t.Looseness() + least*float64(len(t.pins)+5))
	for k := range t.Payers {
		lot -= t.weight(k) + least
		if lot < 0 {
			return k
		}
	}
	return t.endPin()
}

// place puts one pin at a time in its window, and pushes the others out of its way.
func (t *Search) place(k int, time int32) {
	for j := range t.next {
		t.next[j] = max(t.next[j], time+t.gap(k, j))
		if gap := t.gap(j, k); gap != timing.Unrelated {
			t.next[j] = min(t.next[j], time-gap)
		}
	}
}

// snap moves a payment back to the last time at which more work could be ready for it.
func (t *Search) snap(k int) {
	was := t.next[k]
	t.next[k] = t.window(k).first
	t.setWindows(t.next)
	t.next[k] = t.lo[t.pins[k]]
	for _, e := range t.Values {
		if ready := t.lo[e.Variable]; ready <= was {
			t.next[k] = max(t.next[k], ready)
		}
	}
}

// draw moves one pin at random, near or far. Now and then it may push the end.
func (t *Search) draw(k int, far bool) {
	room := t.room(k)
	mayPushEnd := k == t.endPin() || room.first == room.last || t.oneIn(16)
	if mayPushEnd {
		room = t.window(k)
	}
	time := t.drawWithin(room)
	toAnEnd := far && t.oneIn(3)
	if toAnEnd {
		time = [...]int32{room.first, room.last}[t.random.IntN(2)]
	} else if !far {
		distance := int32(math.Pow(float64(room.last-room.first+1), math.Sqrt(t.random.Float64())))
		direction := 2*t.random.Int32N(2) - 1
		time = room.clamp(t.next[k] + direction*distance)
	}
	t.place(k, time)
	snaps := k != t.endPin() && time != room.last && !t.oneIn(8)
	if snaps {
		t.snap(k)
	}
}

// exchange puts one payment in another's place. That one takes the first's, or goes anywhere.
func (t *Search) exchange(j, k int) {
	t.place(j, t.room(j).clamp(t.at[k]))
	swaps := t.oneIn(2)
	if swaps {
		t.place(k, t.room(k).clamp(t.at[j]))
	} else {
		t.draw(k, true)
	}
}

// isLast reports whether a pin lies about as late as the finish allows.
func (t *Search) isLast(k int) bool { return t.room(k).last-t.at[k] <= 1 }

// shift moves the pins from a time on, as far as their windows allow: all of them, or only
// those that lie last.
func (t *Search) shift(from, by int32, all bool) {
	for k := range t.pins {
		if t.at[k] >= from && (all || t.isLast(k)) {
			t.place(k, t.window(k).clamp(t.at[k]+by))
		}
	}
}

// shiftFinish moves the end, and payments with it. A later finish pays where it lets a payment
// that was held by it just cover more work, so the move mostly aims at that.
func (t *Search) shiftFinish() {
	finish, window := t.at[t.endPin()], t.window(t.endPin())
	shifts := span{window.first - finish, window.last - finish}
	from := t.at[t.random.IntN(len(t.pins))]
	by := t.drawWithin(shifts)
	aimed := t.chance(t.tuning.AimedChance)
	if aimed {
		times, top := t.distinctTimes(), 0.0
		for i, time := range times[:len(times)-1] {
			if !t.isLast(slices.Index(t.at, time)) {
				continue
			}
			ready, value := t.drawReady(span{time + shifts.first, time + shifts.last}, time)
			// The highest weight over an exponential draw wins in proportion to the weights.
			lot := value * math.Sqrt(float64(times[i+1]-time)) / t.random.ExpFloat64()
			if lot > top {
				top = lot
				from, by = time, ready-time
			}
		}
	}
	onlyLater := t.oneIn(3)
	if !onlyLater {
		from = 0
	}
	t.shift(from, by, t.random.IntN(5) < 2)
}

// drawReady draws the earliest time of some work within a span, other than one time, the
// likelier the more it earns. It also returns what all such work earns.
func (t *Search) drawReady(s span, except int32) (time int32, total float64) {
	for _, e := range t.Values {
		ready := t.Costs.Lo[e.Variable]
		if ready < s.first || ready > s.last || ready == except {
			continue
		}
		total += e.Value
		lot := t.random.Float64() * total
		if lot < e.Value {
			time = ready
		}
	}
	t.Work += int64(len(t.Values))
	return time, total
}
