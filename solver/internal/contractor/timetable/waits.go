package timetable

import "sort"

// wait is the span from one payment to the next, with the value that waits in it.
type wait struct {
	from, to int32
	value    float64
}

// findWaits lists the present waits in time order.
func (t *Search) findWaits() {
	t.waits = t.waits[:0]
	from := int32(-1)
	for _, to := range t.distinctTimes() {
		t.waits = append(t.waits, wait{from: from, to: to})
		from = to
	}
	for _, e := range t.Values {
		t.waits[t.waitOf(t.present[e.Variable])].value += e.Value
	}
	t.Work += int64(2 * len(t.Values))
}

func (t *Search) waitOf(time int32) int {
	return sort.Search(len(t.waits), func(i int) bool { return t.waits[i].to >= time })
}

// usefulness is about what the contractor would lose without a payment: the value that it
// covers, times how much longer that would wait.
func (t *Search) usefulness(k int) float64 {
	for j, time := range t.at {
		if j != k && time == t.at[k] {
			return 0
		}
	}
	i := t.waitOf(t.at[k])
	return t.waits[i].value * float64(t.waits[i+1].to-t.waits[i].to)
}

// relocate moves one payment into another wait: the likelier the more the wait holds that it
// can reach, and the less it does where it is.
func (t *Search) relocate() {
	t.findWaits()
	best, top, target := -1, 0.0, never
	for k := range t.Payers {
		room := t.room(k)
		if room.first == room.last {
			continue
		}
		usefulness := t.usefulness(k)
		for _, w := range t.waits {
			reach := span{max(w.from+1, room.first), min(w.to-1, room.last)}
			if reach.first > reach.last || w.to == t.at[k] || w.from == t.at[k] {
				continue
			}
			// The gain is that of splitting the wait, if its value were earned evenly.
			middle := reach.clamp((w.from + w.to) / 2)
			gain := w.value * float64(middle-w.from) * float64(w.to-middle) / float64(w.to-w.from)
			lot := gain * gain / (gain + usefulness) / t.random.ExpFloat64()
			if lot > top {
				best, top = k, lot
				target = t.drawTarget(w, reach)
			}
		}
	}
	if best >= 0 {
		t.place(best, t.drawWithin(target))
		t.snap(best)
	}
}

// drawTarget returns all of a wait that is within reach, or only its middle half.
func (t *Search) drawTarget(w wait, reach span) span {
	central := t.oneIn(2)
	if !central {
		return reach
	}
	quarter := (w.to - w.from) / 4
	return span{reach.clamp(w.from + quarter), reach.clamp(w.to - quarter)}
}
