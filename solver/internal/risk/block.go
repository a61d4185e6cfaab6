package risk

import (
	"slices"
	"sync/atomic"

	"github.com/paysched/paysched/internal/cores"
	"github.com/paysched/paysched/solver/internal/lanes"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/parallel"
)

// block holds the schedules of lanes.Width draws. It serves one goroutine.
//
// Every time lies between 0 and that of the end event, which is at most Horizon. The
// tables' look-ups rely on that.
type block struct {
	*Game
	throw throw
	// shift is the number of binary places in a time.
	shift uint64
	// times has a row for each event, and due one for each gate.
	times, due []lanes.Row
	// These are allocated on their own, which aligns them for vector instructions.
	scratch *lanes.Row
	sums    *lanes.Sums
}

func (g *Game) newBlock(shift uint64) *block {
	return &block{
		Game: g, throw: throw{dice: g.dice}, shift: shift,
		times: make([]lanes.Row, len(g.net.Events)), due: make([]lanes.Row, len(g.gates)),
		scratch: new(lanes.Row), sums: new(lanes.Sums),
	}
}

func (b *block) finish() *lanes.Row { return &b.times[len(b.times)-1] }

// latestFinish is in whole periods.
func (b *block) latestFinish() int32 { return slices.Max(b.finish()[:]) >> b.shift }

// schedule puts every event of the throw as early as its floor and links allow.
func (b *block) schedule(floors []int32) {
	filled := int32(0)
	// Rows are filled just before their first use, so that they are still in the cache.
	fillThrough := func(event int32) {
		for ; filled <= event; filled++ {
			lanes.Fill(&b.times[filled], floors[filled])
		}
	}
	durations := b.scratch
	for k := range b.work {
		w := &b.work[k]
		fillThrough(w.head)
		b.follow(w.links)
		b.throw.draw(durations, &w.law, b.shift)
		tail, head := &b.times[w.tail], &b.times[w.head]
		lanes.Follow(head, tail, durations, Horizon<<b.shift)
		if b.net.Rigid {
			lanes.Subtract(tail, head, durations)
		}
	}
	fillThrough(b.net.End())
	b.follow(b.last)
	b.findDueTimes()
}

func (b *block) follow(links []network.Link) {
	for _, l := range links {
		lanes.Raise(&b.times[l.Head], &b.times[l.Tail], l.Lag<<b.shift)
	}
}

func (b *block) findDueTimes() {
	for k := range b.gates {
		due := &b.due[k]
		if b.gates[k].chained {
			*due = b.due[k-1]
		} else {
			lanes.Fill(due, 0)
		}
		for _, event := range b.gates[k].Events {
			lanes.Raise(due, &b.times[event], 0)
		}
	}
}

// eachBlock schedules a sample, and hands its blocks to visitors, one for each thread.
// A visitor gets the block's first draw, and how many of its lanes are in the sample.
// Unless it is stopped, eachBlock returns the sample's size. The draws before that count
// are done, and the first block always is.
func (g *Game) eachBlock(targets Targets, sample Sample, threads int, stopped func() bool, newVisitor func(*block) func(first, count int)) (done int) {
	floors := g.floors(targets)
	blocks := (sample.Draws + lanes.Width - 1) / lanes.Width
	var taken atomic.Int64
	// Threads beyond the number of cores would only take memory.
	threads = max(1, min(threads, blocks, cores.Count()))
	parallel.Map(threads, threads, func(int) struct{} {
		b := g.newBlock(0)
		visit := newVisitor(b)
		for taken.Load() == 0 || !stopped() {
			first := int(taken.Add(1)-1) * lanes.Width
			if first >= sample.Draws {
				break
			}
			b.throw.cast(sample.Seed, first, false)
			b.schedule(floors)
			visit(first, min(lanes.Width, sample.Draws-first))
		}
		return struct{}{}
	})
	return min(int(taken.Load())*lanes.Width, sample.Draws)
}
