// Package memory bounds what the calls in flight take, for each owner and in all. A call
// claims an estimate of its need, and waits while there is no room for it.
//
// A request holds its size of the uploads' budget while it arrives, and until it has its
// need of the projects' or the runs' budget. That claim then shrinks to the answer, and
// lasts until the answer has left. Nothing waits for a budget while it holds a part of
// the same one or a later one, so no two calls wait for each other.
package memory

import "errors"

const (
	// budgetBytes is the capacity of each of the three budgets.
	budgetBytes = 256 << 20
	// mostCalls is the capacity for open calls, of which one owner may have half.
	mostCalls = 8192

	// Piece is the largest request or answer that is not counted. Flow control lets any
	// open call buffer that much anyway.
	Piece = 64 << 10
	// trifle is the least need that is counted. It is that of a request of one Piece.
	trifle = 1 << 20
)

// These refuse a call, which may be tried again.
var (
	ErrTooManyCalls = errors.New("too many calls are open; try again when some have ended")
	ErrNoRoom       = errors.New("there is no room for the answer while earlier ones are unread; try again shortly")
)

// Need estimates what it takes to decode, check and answer a message of a size whose
// lists have so many entries. An answer repeats each id up to six times.
func Need(bytes, entries int) int64 { return 16*int64(bytes) + 256*int64(entries) }

// Use picks a budget for work. There are two, so that no run waits behind bulk work.
type Use int

const (
	// Projects is for calls that bring a project: checking it, imports and exports.
	Projects Use = iota
	// Runs is for reading, steering and ending runs, and for the messages of streams.
	Runs
)

// Budgets is one replica's memory for calls. It is safe for concurrent use.
type Budgets struct {
	calls, uploads *budget
	work           map[Use]*budget
}

// NewBudgets returns budgets of which nothing is held.
func NewBudgets() *Budgets {
	return &Budgets{
		calls: newBudget(mostCalls), uploads: newBudget(budgetBytes),
		work: map[Use]*budget{Projects: newBudget(budgetBytes), Runs: newBudget(budgetBytes)},
	}
}

// Enter counts an open call until its claim is released, or gives ErrTooManyCalls.
func (b *Budgets) Enter(owner string) (*Claim, error) {
	call := b.calls.claim(owner, 1)
	if !call.Granted() {
		call.Release()
		return nil, ErrTooManyCalls
	}
	return call, nil
}

// Claim asks for the memory of some work.
func (b *Budgets) Claim(use Use, owner string, need int64) *Claim {
	if need < trifle {
		return nil
	}
	return b.work[use].claim(owner, need)
}
