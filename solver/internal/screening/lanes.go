package screening

import "math"

// lanes holds one time for each draw.
type lanes [Draws]int32

func (l *lanes) notBefore(time int32) {
	for d := range Draws {
		l[d] = max(l[d], time)
	}
}

// follow keeps each time at least a lag after another.
func (l *lanes) follow(other *lanes, lag int32) {
	for d := range Draws {
		l[d] = max(l[d], other[d]+lag)
	}
}

// precede keeps each time at least a lag before another.
func (l *lanes) precede(other *lanes, lag int32) {
	for d := range Draws {
		l[d] = min(l[d], other[d]-lag)
	}
}

func (l *lanes) mean() float64 {
	sum := int64(0)
	for _, time := range l {
		sum += int64(time)
	}
	return float64(sum) / Draws
}

// fifthEarliest passes each time down a sorted row of five, which needs no branch.
func (l *lanes) fifthEarliest() int32 {
	var a, b, c, d, e int32 = math.MaxInt32, math.MaxInt32, math.MaxInt32, math.MaxInt32, math.MaxInt32
	for _, time := range l {
		a, time = min(a, time), max(a, time)
		b, time = min(b, time), max(b, time)
		c, time = min(c, time), max(c, time)
		d, time = min(d, time), max(d, time)
		e = min(e, time)
	}
	return e
}

// lastOf is when all of some events have occurred.
func lastOf(times []lanes, events []int32) (last lanes) {
	for _, event := range events {
		last.follow(&times[event], 0)
	}
	return last
}
