package workers

import (
	"runtime"
	"slices"
	"time"
)

// Search is what the pool knows of a search.
type Search struct {
	Owner string
	// Call marks a search without a checkpoint, which loses its work if it leaves.
	Call bool
	// New marks a search that has had no turn. Where there is no room it enters as a
	// guest, since it may be short, and leaves again for the next new one.
	New bool
	// Suspect marks a search that may have crashed its process. Only one enters at a
	// time, so that a crash is not laid to the others too.
	Suspect bool
	// chore marks the work of Do. Its memory is counted with its call's, so it needs no room here.
	chore bool
}

// Place is one search's standing in a pool.
type Place struct {
	Search
	pool    *Pool
	owner   *owner
	granted chan struct{}

	// The pool's lock guards the rest, and Suspect.
	entered, guest bool
	// since is when the present turn began, and zero between turns.
	since time.Time
	// earlier is the length of the turns that have ended.
	earlier time.Duration
}

// Apply asks for a first turn. The place must end with Leave.
func (p *Pool) Apply(search Search) *Place {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.owners[search.Owner] == nil {
		p.owners[search.Owner] = &owner{} // the operator makes owners, so they are few
	}
	place := &Place{Search: search, pool: p, owner: p.owners[search.Owner], granted: make(chan struct{}, 1)}
	p.places = append(p.places, place)
	p.dispatch()
	return place
}

// Granted delivers each turn, which must be received before GiveWay.
func (p *Place) Granted() <-chan struct{} { return p.granted }

// Barred reports whether the search cannot enter until another has left.
func (p *Place) Barred() bool {
	p.pool.mu.Lock()
	defer p.pool.mu.Unlock()
	return p.pool.barred(p)
}

// BehindSuspect reports whether it is barred by another suspect, which may last long.
func (p *Place) BehindSuspect() bool {
	p.pool.mu.Lock()
	defer p.pool.mu.Unlock()
	return p.pool.behindSuspect(p)
}

// Worked is the length of all the search's turns.
func (p *Place) Worked() time.Duration {
	p.pool.mu.Lock()
	defer p.pool.mu.Unlock()
	if p.isWorking() {
		return p.earlier + time.Since(p.since)
	}
	return p.earlier
}

// Acquit makes way for the next suspect.
func (p *Place) Acquit() {
	p.pool.mu.Lock()
	defer p.pool.mu.Unlock()
	p.Suspect = false
	p.pool.dispatch()
}

// Demand is what other searches want of one that has had its turn.
type Demand struct {
	// Worker asks it to give way.
	Worker bool
	// Room asks it to leave, if it can keep what it has gained.
	Room bool
	// Eviction tells a guest to leave in any case.
	Eviction bool
}

// Demand is empty during a turn. Between turns, only a guest is asked anything.
func (p *Place) Demand() (demand Demand) {
	p.pool.mu.Lock()
	defer p.pool.mu.Unlock()
	// A search that has yet to receive its turn has not had it, however long ago it came.
	if len(p.granted) > 0 && p.isWorking() || !p.isWorking() && !p.guest {
		return demand
	}
	for _, other := range p.pool.places {
		switch {
		case other.isWorking(), p.hasTurnLeftBefore(other):
		case !p.pool.barred(other):
			deserving := other.owner == p.owner || other.owner.working < p.owner.working
			demand.Worker = demand.Worker || p.isWorking() && deserving
		case p.pool.behindSuspect(other):
		case other.New:
			demand.Eviction = p.guest
		case !other.Call:
			demand.Room = !p.guest
		}
	}
	return demand
}

func (p *Place) hasTurnLeftBefore(other *Place) bool {
	turn := p.pool.turn
	if p.chore && other.chore {
		turn = min(turn, choreTurn)
	}
	return p.isWorking() && time.Since(p.since) < turn
}

// GiveWay ends the turn, and asks for another.
func (p *Place) GiveWay() {
	p.pool.mu.Lock()
	defer p.pool.mu.Unlock()
	p.withdraw()
	p.pool.places = append(p.pool.places, p)
	p.pool.dispatch()
}

// Leave gives up the place, once the search's memory is garbage.
func (p *Place) Leave() {
	if !p.chore && p.Worked() > 0 && p.pool.heap() >= mostHeap {
		runtime.GC() // or the room that it leaves would not show
	}
	p.pool.mu.Lock()
	defer p.pool.mu.Unlock()
	p.withdraw()
	p.pool.dispatch()
}

func (p *Place) isWorking() bool { return !p.since.IsZero() }

func (p *Place) withdraw() {
	if p.isWorking() {
		p.since, p.earlier = time.Time{}, p.earlier+time.Since(p.since)
		p.owner.working--
	}
	p.pool.places = slices.DeleteFunc(p.pool.places, func(other *Place) bool { return other == p })
}
