package memory

import (
	"context"
	"slices"
	"sync"
)

// budget shares some bytes between owners, by the dynamic threshold that switches use
// for their buffers: an owner may hold as much as it leaves free. So one owner gets at
// most half, two at most three quarters, and there is room for whoever comes next.
//
// A claim that would not fit even if its owner held nothing is oversize. One such is
// granted at a time, beside the capacity, and owners take turns at that.
type budget struct {
	capacity int64

	mu sync.Mutex
	// held is the sum of the owners' holdings, which leave out the oversize claim.
	held   int64
	owners map[string]*holding
	// waiting is in the order of arrival.
	waiting  []*Claim
	oversize *Claim
	// oversizeTurns counts the oversize claims granted.
	oversizeTurns int64
}

type holding struct {
	bytes int64
	// lastOversize is the budget's count of oversize turns at this owner's latest.
	lastOversize int64
}

func newBudget(capacity int64) *budget {
	return &budget{capacity: capacity, owners: map[string]*holding{}}
}

// Claim is some bytes of a budget, granted or waited for. It must end with Release. A
// nil Claim stands for too few bytes to count, and is granted. Claims are safe for
// concurrent use.
type Claim struct {
	budget  *budget
	owner   *holding
	granted chan struct{}

	// The budget's lock guards these.
	bytes int64
	// counted says that the bytes are in the owner's holding.
	counted bool
}

func (b *budget) claim(owner string, bytes int64) *Claim {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.owners[owner] == nil {
		b.owners[owner] = &holding{} // the operator makes owners, so they are few
	}
	c := &Claim{budget: b, owner: b.owners[owner], granted: make(chan struct{}), bytes: bytes}
	b.waiting = append(b.waiting, c)
	b.dispatch()
	return c
}

// fits reports whether an owner who holds so much may take a claim too.
func (b *budget) fits(c *Claim, own int64) bool {
	others := b.held - c.owner.bytes
	after := own + c.bytes
	return after <= b.capacity-others-after
}

// dispatch grants what there is room for. An owner's claims go in order, but small ones
// may pass, so that a few stalled transfers do not stop all of that owner's work.
func (b *budget) dispatch() {
	blocked := map[*holding]bool{}
	var nextOversize *Claim
	for _, c := range b.waiting {
		small := c.bytes <= b.capacity/32
		// An owner must not fill its half and then keep the oversize turn too.
		modest := c.owner.bytes <= b.capacity/4
		switch {
		case blocked[c.owner] && !small:
		case b.fits(c, c.owner.bytes):
			c.count()
			close(c.granted)
		case b.fits(c, 0) || !modest:
			blocked[c.owner] = true
		case nextOversize == nil || c.owner.lastOversize < nextOversize.owner.lastOversize:
			nextOversize = c
		}
	}
	if nextOversize != nil && b.oversize == nil {
		b.oversizeTurns++
		b.oversize, nextOversize.owner.lastOversize = nextOversize, b.oversizeTurns
		close(nextOversize.granted)
	}
	b.waiting = slices.DeleteFunc(b.waiting, (*Claim).Granted)
}

func (c *Claim) count() {
	c.counted = true
	c.owner.bytes += c.bytes
	c.budget.held += c.bytes
}

func (c *Claim) uncount() {
	if c.counted {
		c.counted = false
		c.owner.bytes -= c.bytes
		c.budget.held -= c.bytes
	}
}

// Granted reports whether the wait is over.
func (c *Claim) Granted() bool {
	if c == nil {
		return true
	}
	select {
	case <-c.granted:
		return true
	default:
		return false
	}
}

// Wait returns once the claim is granted, or with the context's error.
func (c *Claim) Wait(ctx context.Context) error {
	if c.Granted() {
		return nil
	}
	select {
	case <-c.granted:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Release gives the bytes back, or stops waiting for them. It may be called again.
func (c *Claim) Release() {
	if c == nil {
		return
	}
	b := c.budget
	b.mu.Lock()
	defer b.mu.Unlock()
	c.uncount()
	if b.oversize == c {
		b.oversize = nil
	}
	b.waiting = slices.DeleteFunc(b.waiting, func(other *Claim) bool { return other == c })
	b.dispatch()
}

// Wanted reports whether any call waits for the claim's budget.
func (c *Claim) Wanted() bool {
	c.budget.mu.Lock()
	defer c.budget.mu.Unlock()
	return len(c.budget.waiting) > 0
}

// covers reports whether the claim is granted, and is for at least so many bytes of a budget.
func (c *Claim) covers(b *budget, bytes int64) bool {
	if c == nil || c.budget != b || !c.Granted() {
		return false
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	return bytes <= c.bytes
}

// resize corrects a granted claim. It never waits, since the bytes are in use already.
func (c *Claim) resize(bytes int64) {
	b := c.budget
	b.mu.Lock()
	defer b.mu.Unlock()
	wasCounted := c.counted
	c.uncount()
	c.bytes = bytes
	if wasCounted {
		c.count()
	} else if b.oversize == c && b.fits(c, c.owner.bytes) {
		b.oversize = nil
		c.count()
	}
	b.dispatch()
}
