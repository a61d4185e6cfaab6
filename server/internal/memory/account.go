package memory

import "context"

// Account is what one call holds. One goroutine uses it at a time.
type Account struct {
	budgets *Budgets
	owner   string
	// answerFactor is the memory that an answer takes for each of its encoded bytes.
	answerFactor int64

	upload, work *Claim
}

// Open returns an account that holds nothing yet. It must end with Close.
func (b *Budgets) Open(owner string, answerFactor int64) *Account {
	return &Account{budgets: b, owner: owner, answerFactor: answerFactor}
}

type accountKey struct{}

// With returns the context of a call that has an account.
func With(ctx context.Context, a *Account) context.Context {
	return context.WithValue(ctx, accountKey{}, a)
}

// Of returns the account of a call's context.
func Of(ctx context.Context) *Account {
	return ctx.Value(accountKey{}).(*Account)
}

// HoldUpload waits until there is room for a request to arrive.
func (a *Account) HoldUpload(ctx context.Context, size int64) error {
	if size > Piece {
		a.upload = a.budgets.uploads.claim(a.owner, size)
	}
	return a.upload.Wait(ctx)
}

// ReleaseUpload says that the request's bytes are garbage.
func (a *Account) ReleaseUpload() {
	a.upload.Release()
	a.upload = nil
}

// Ask replaces what the call holds for its work, and reports whether there is room. If
// not, the call has lost what it held, and must let go of that memory before it waits.
func (a *Account) Ask(use Use, need int64) bool {
	if need < trifle {
		a.Release()
		return true
	}
	return a.ask(a.budgets.work[use], need)
}

// AskForAnswer is Ask for an encoded answer of some size.
func (a *Account) AskForAnswer(size int) bool {
	if size <= Piece {
		a.Release()
		return true
	}
	return a.ask(a.budgets.work[Runs], a.answerFactor*int64(size))
}

func (a *Account) ask(b *budget, bytes int64) bool {
	if a.work.covers(b, bytes) {
		a.work.resize(bytes)
		return true
	}
	a.Release()
	a.work = b.claim(a.owner, bytes)
	return a.work.Granted()
}

// Wait returns once there is room for what was asked.
func (a *Account) Wait(ctx context.Context) error { return a.work.Wait(ctx) }

// Hold is Ask and Wait. The holder must not wait for a search or a caller.
func (a *Account) Hold(ctx context.Context, use Use, need int64) error {
	a.Ask(use, need)
	return a.Wait(ctx)
}

// HandOver turns what the call holds into a claim for its answer, which the receiver
// releases once that has left. A call that held nothing, since it expected a small
// answer, gets ErrNoRoom where it would have to wait.
func (a *Account) HandOver(size int) (*Claim, error) {
	if a.work != nil && size > Piece {
		a.work.resize(a.answerFactor * int64(size))
	} else if !a.AskForAnswer(size) {
		a.Release()
		return nil, ErrNoRoom
	}
	claim := a.work
	a.work = nil
	return claim, nil
}

// Release gives up what the call holds for its work.
func (a *Account) Release() {
	a.work.Release()
	a.work = nil
}

// Close gives up everything.
func (a *Account) Close() {
	a.ReleaseUpload()
	a.Release()
}
