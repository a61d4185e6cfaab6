package rpc

import (
	"context"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/mem"
	"google.golang.org/grpc/peer"
	"google.golang.org/grpc/stats"

	"github.com/paysched/paysched/server/internal/memory"
	"github.com/paysched/paysched/server/internal/runs"
)

// outbox follows one call's large answers until they have left. gRPC queues a whole
// message and returns, and keeps it after the call has ended, for as long as the caller
// neither reads it nor hangs up.
type outbox struct {
	link     *link
	patience time.Duration
	// moved is when a piece of any of the answers last left.
	moved atomic.Pointer[time.Time]
}

func newOutbox(ctx context.Context, patience time.Duration) *outbox {
	caller, _ := peer.FromContext(ctx)
	return &outbox{link: caller.LocalAddr.(linkAddr).link, patience: patience}
}

// post returns what to send in a message's place.
func (o *outbox) post(message runs.Message, claim *memory.Claim) any {
	if claim == nil {
		return message
	}
	o.moved.CompareAndSwap(nil, new(time.Now()))
	gone, markGone := context.WithCancel(o.link.open)
	go o.await(gone, claim)
	return &parcel{message: message, outbox: o, markGone: markGone}
}

// await closes the connection of a stalled caller, since a server has no other way to
// take an answer back. That ends the connection's other calls too, so it is done only
// while another call waits for the memory.
func (o *outbox) await(gone context.Context, claim *memory.Claim) {
	defer claim.Release()
	posted := time.Now()
	check := time.NewTicker(o.patience / 20)
	defer check.Stop()
	for {
		select {
		case <-gone.Done():
			return
		case <-check.C:
			still := min(time.Since(posted), time.Since(*o.moved.Load()))
			if still > o.patience && claim.Wanted() {
				_ = o.link.Close()
			}
		}
	}
}

// parcel is a large answer. It poses as the pool of its pieces, to hear when gRPC has
// written or dropped each.
type parcel struct {
	message  runs.Message
	outbox   *outbox
	markGone func()
	unsent   atomic.Int64
}

func (p *parcel) pieces() (pieces mem.BufferSlice) {
	for rest := []byte(p.message); len(rest) > 0; {
		piece := rest
		if len(rest) >= 2*memory.Piece { // gRPC would not return a tiny last piece
			piece = rest[:memory.Piece]
		}
		rest = rest[len(piece):]
		pieces = append(pieces, mem.NewBuffer(&piece, p))
	}
	p.unsent.Store(int64(len(pieces)))
	return pieces
}

func (*parcel) Get(size int) *[]byte { return new(make([]byte, size)) }

func (p *parcel) Put(*[]byte) {
	p.outbox.moved.Store(new(time.Now()))
	if p.unsent.Add(-1) == 0 {
		p.markGone()
	}
}

// lostParcels notices a parcel that was queued just as its caller hung up, which gRPC
// may drop without returning its pieces.
type lostParcels struct{}

func (lostParcels) HandleRPC(ctx context.Context, event stats.RPCStats) {
	if sent, isPayload := event.(*stats.OutPayload); isPayload && ctx.Err() != nil {
		if p, isParcel := sent.Payload.(*parcel); isParcel {
			p.markGone()
		}
	}
}

func (lostParcels) TagRPC(ctx context.Context, _ *stats.RPCTagInfo) context.Context   { return ctx }
func (lostParcels) TagConn(ctx context.Context, _ *stats.ConnTagInfo) context.Context { return ctx }
func (lostParcels) HandleConn(context.Context, stats.ConnStats)                       {}

// link is a connection that its calls can find, through its local address.
type link struct {
	net.Conn
	open  context.Context
	close func() error
}

type linkAddr struct {
	net.Addr
	link *link
}

func (l *link) LocalAddr() net.Addr { return linkAddr{l.Conn.LocalAddr(), l} }
func (l *link) Close() error        { return l.close() }

// linking makes a link of each connection. A listener could too, but gRPC would then
// not see a TCP connection, and could not set its timeout.
type linking struct {
	credentials.TransportCredentials
}

func (c linking) ServerHandshake(raw net.Conn) (net.Conn, credentials.AuthInfo, error) {
	conn, info, err := c.TransportCredentials.ServerHandshake(raw)
	if err != nil {
		return nil, nil, err
	}
	open, markClosed := context.WithCancel(context.Background())
	return &link{Conn: conn, open: open, close: sync.OnceValue(func() error {
		defer markClosed()
		return conn.Close()
	})}, info, nil
}
