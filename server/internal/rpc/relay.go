package rpc

import (
	"context"
	"sync"

	"github.com/google/uuid"
	"google.golang.org/grpc/metadata"

	"github.com/paysched/paysched/server/internal/memory"
)

const relayKey = "paysched-relay"

// Relays joins the HTTP gateway's requests to the calls that they become, so that each
// pair has one account, from the body's first byte to the answer's last. The zero value
// is ready.
type Relays struct{ unclaimed sync.Map }

// Relay is one such pair. It is safe for concurrent use.
type Relay struct {
	relays  *Relays
	id      string
	account *memory.Account

	mu sync.Mutex
	// unwritten has a claim for each answer that the gateway has yet to write, in order.
	unwritten []*memory.Claim
	closed    bool
}

// Open offers an account to the call that has the relay's metadata. The gateway must
// not use the account again, and must end with Close.
func (rs *Relays) Open(account *memory.Account) *Relay {
	r := &Relay{relays: rs, id: uuid.NewString(), account: account}
	rs.unclaimed.Store(r.id, r)
	return r
}

// take returns nil unless the call is the gateway's.
func (rs *Relays) take(ctx context.Context) *Relay {
	for _, id := range metadata.ValueFromIncomingContext(ctx, relayKey) {
		if r, found := rs.unclaimed.LoadAndDelete(id); found {
			return r.(*Relay)
		}
	}
	return nil
}

// Metadata goes with the call.
func (r *Relay) Metadata() metadata.MD { return metadata.Pairs(relayKey, r.id) }

func (r *Relay) noteSent(claim *memory.Claim) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.closed {
		claim.Release()
		return
	}
	r.unwritten = append(r.unwritten, claim)
}

// NoteWritten says that the gateway is done with the next answer.
func (r *Relay) NoteWritten() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.unwritten) > 0 {
		r.unwritten[0].Release()
		r.unwritten = r.unwritten[1:]
	}
}

// Close releases the answers, and the account unless a call has taken it.
func (r *Relay) Close() {
	if _, unclaimed := r.relays.unclaimed.LoadAndDelete(r.id); unclaimed {
		r.account.Close()
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, claim := range r.unwritten {
		claim.Release()
	}
	r.unwritten, r.closed = nil, true
}
