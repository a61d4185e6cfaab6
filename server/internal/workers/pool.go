// Package workers shares one replica's workers and memory among its searches.
//
// A search applies for a place. Once it has entered, it stays in memory and takes
// turns with the others, so it keeps its caches and the work in hand. This package
// only decides; the searches pause, resume and leave by themselves.
package workers

import (
	"cmp"
	"runtime/metrics"
	"slices"
	"sync"
	"time"
)

const (
	// There is room for another search while both of these are kept.
	mostResidents = 32
	mostHeap      = 1 << 30
	// Applicants may be short, so they go first, but only this often in a row.
	mostApplicantsInARow = 3
)

// Pool is safe for concurrent use.
type Pool struct {
	size int
	turn time.Duration
	heap func() uint64

	mu sync.Mutex
	// places are in the order in which they began to wait.
	places []*Place
	owners map[string]*owner
	// granted counts the turns given.
	granted int64
}

type owner struct {
	working int
	// lastTurn is the pool's count of turns at this owner's latest.
	lastTurn         int64
	applicantsInARow int
}

// NewPool returns a pool of so many workers, whose turns last at least so long.
func NewPool(size int, turn time.Duration) *Pool {
	return &Pool{size: size, turn: turn, heap: liveHeap, owners: map[string]*owner{}}
}

func liveHeap() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// Idle reports whether a worker has nothing to do.
func (p *Pool) Idle() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.count((*Place).isWorking) < p.size
}

func (p *Pool) count(matches func(*Place) bool) (count int) {
	for _, place := range p.places {
		if matches(place) {
			count++
		}
	}
	return count
}

// hasRoomFor reports whether a search may stay in memory beside the others. Each owner
// may always keep one run and one call, so that nobody is shut out.
func (p *Pool) hasRoomFor(place *Place) bool {
	if place.chore {
		return true
	}
	regular := func(other *Place) bool { return other != place && other.entered && !other.guest && !other.chore }
	alike := func(other *Place) bool {
		return regular(other) && other.Owner == place.Owner && other.Call == place.Call
	}
	regulars := p.count(regular)
	return regulars < p.size || regulars < mostResidents && p.heap() < mostHeap || p.count(alike) == 0
}

func (p *Pool) behindSuspect(place *Place) bool {
	return place.Suspect && !place.entered && p.count(func(other *Place) bool { return other.entered && other.Suspect }) > 0
}

// barred reports whether a search must wait for another to leave.
func (p *Pool) barred(place *Place) bool {
	switch {
	case place.entered:
		return false
	case p.behindSuspect(place):
		return true
	case p.hasRoomFor(place):
		return false
	}
	return !place.New || p.count(func(other *Place) bool { return other.guest }) >= p.size
}

// next returns the search whose turn it is, or nil. Owners take turns first, whatever
// each has waiting.
func (p *Pool) next() *Place {
	waiting := slices.DeleteFunc(slices.Clone(p.places), func(place *Place) bool { return place.isWorking() || p.barred(place) })
	if len(waiting) == 0 {
		return nil
	}
	rank := func(place *Place) int {
		if place.entered == (place.owner.applicantsInARow >= mostApplicantsInARow) {
			return 0
		}
		return 1
	}
	return slices.MinFunc(waiting, func(a, b *Place) int {
		return cmp.Or(cmp.Compare(a.owner.working, b.owner.working), cmp.Compare(a.owner.lastTurn, b.owner.lastTurn), cmp.Compare(rank(a), rank(b)))
	})
}

// dispatch gives out the free workers.
func (p *Pool) dispatch() {
	for free := p.size - p.count((*Place).isWorking); free > 0; free-- {
		place := p.next()
		if place == nil {
			return
		}
		place.owner.applicantsInARow++
		if place.entered {
			place.owner.applicantsInARow = 0
		}
		if !place.entered || place.guest {
			place.guest = !p.hasRoomFor(place)
		}
		p.granted++
		place.owner.working++
		place.owner.lastTurn = p.granted
		place.entered, place.since = true, time.Now()
		place.granted <- struct{}{}
	}
}
