package staging

import (
	"math"
	"math/rand/v2"
	"slices"
)

// mover makes small random changes to a layout.
type mover struct {
	random *rand.Rand
	// most is the number of names that a stage may have.
	most int
}

// change edits one stage, or two that follow each other. It reports false if the move that
// it drew did not apply.
func (m *mover) change(l *Layout) bool {
	k := m.random.IntN(len(l.stages))
	switch draw := m.random.IntN(100); {
	case draw < 30:
		place := m.random.IntN(len(l.stages[k]))
		return m.replace(l, k, place, m.near(l, l.stages[k][place]))
	case draw < 50:
		return m.replace(l, k, m.random.IntN(len(l.stages[k])), m.before(l, k))
	case draw < 68:
		return m.add(l, k, m.before(l, k))
	case draw < 78:
		return m.remove(l, k, m.random.IntN(len(l.stages[k])))
	case draw < 90:
		return m.handOver(l, k)
	case draw < 96:
		return m.restart(l, k, m.near(l, slices.Max(l.stages[k])))
	default:
		return m.restart(l, k, name(m.random.IntN(l.catalogue.size())))
	}
}

// stride is a distance in the catalogue. Each order of magnitude is as likely as another.
func (m *mover) stride(l *Layout) name {
	return name(math.Pow(float64(l.catalogue.size()), m.random.Float64()))
}

// near returns a name that is complete at about the same time. It may lie outside the catalogue.
func (m *mover) near(l *Layout, n name) name {
	if m.random.IntN(2) == 0 {
		return n - m.stride(l)
	}
	return n + m.stride(l)
}

// before returns a name that would add to a stage's amount without delaying it.
func (m *mover) before(l *Layout, k int) name {
	latest := slices.Max(l.stages[k])
	if m.random.IntN(2) == 0 {
		return latest - m.stride(l)
	}
	return name(m.random.IntN(int(latest) + 1))
}

func (m *mover) isNew(l *Layout, k int, n name) bool {
	return n >= 0 && int(n) < l.catalogue.size() && !slices.Contains(l.stages[k], n)
}

func (m *mover) replace(l *Layout, k, place int, n name) bool {
	if !m.isNew(l, k, n) {
		return false
	}
	l.stages[k][place] = n
	return true
}

func (m *mover) add(l *Layout, k int, n name) bool {
	if len(l.stages[k]) >= m.most {
		return m.replace(l, k, m.random.IntN(len(l.stages[k])), n)
	}
	if !m.isNew(l, k, n) {
		return false
	}
	l.stages[k] = append(l.stages[k], n)
	return true
}

func (m *mover) remove(l *Layout, k, place int) bool {
	if len(l.stages[k]) == 1 {
		return false
	}
	l.stages[k] = slices.Delete(l.stages[k], place, place+1)
	return true
}

// handOver gives one of a stage's names to the stage before or after it.
func (m *mover) handOver(l *Layout, k int) bool {
	other := k - 1 + 2*m.random.IntN(2)
	if other < 0 || other >= len(l.stages) {
		return false
	}
	place := m.random.IntN(len(l.stages[k]))
	n := l.stages[k][place]
	if len(l.stages[k]) == 1 {
		m.replace(l, k, place, m.near(l, n))
	} else {
		m.remove(l, k, place)
	}
	return m.add(l, other, n)
}

// restart makes a stage name one thing alone.
func (m *mover) restart(l *Layout, k int, n name) bool {
	l.stages[k] = l.stages[k][:0]
	return m.add(l, k, n)
}
