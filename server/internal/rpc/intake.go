package rpc

import (
	"context"
	"slices"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/encoding"
	"google.golang.org/protobuf/proto"

	"github.com/paysched/paysched/formats"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/access"
	"github.com/paysched/paysched/server/internal/memory"
	"github.com/paysched/paysched/server/internal/runs"
)

const (
	largestRequest = 32 << 20
	// A result is several times the size of its instance, and must be able to come back.
	largestRequestWithResult = 128 << 20
)

// intake reads the requests of callers that were admitted and sends their answers,
// within the memory of all calls together.
type intake struct {
	budgets  *memory.Budgets
	relays   *Relays
	patience time.Duration
}

// call is one call's part of that. It has a relay if it came over HTTP, and otherwise
// an outbox.
type call struct {
	ctx      context.Context
	account  *memory.Account
	patience time.Duration
	relay    *Relay
	outbox   *outbox
	// entry counts the call as open. The gateway keeps its own.
	entry    *memory.Claim
	answered bool
}

func (in intake) open(ctx context.Context) (_ *call, err error) {
	c := &call{patience: in.patience, relay: in.relays.take(ctx)}
	if c.relay != nil {
		c.account = c.relay.account
	} else {
		if c.entry, err = in.budgets.Enter(access.Owner(ctx)); err != nil {
			return nil, err
		}
		c.account, c.outbox = in.budgets.Open(access.Owner(ctx), 1), newOutbox(ctx, in.patience)
	}
	c.ctx = memory.With(ctx, c.account)
	// gRPC would keep a compressed copy of each answer, where no outbox can follow it.
	_ = grpc.SetSendCompressor(ctx, encoding.Identity)
	return c, nil
}

func (c *call) close() {
	c.account.Close()
	c.entry.Release()
}

func (c *call) reserve(size int64) error {
	if c.relay != nil {
		return nil // it holds the size of its JSON
	}
	return c.account.HoldUpload(c.ctx, size)
}

func (c *call) receive(request proto.Message) error {
	defer c.account.ReleaseUpload()
	descriptor := request.ProtoReflect().Descriptor()
	largest := largestRequest
	if descriptor.Fields().ByName("result") != nil {
		largest = largestRequestWithResult
	}
	sent, err := readUpload(c.ctx, largest, c.patience, c.reserve)
	if err != nil {
		return err
	}
	if sent.compressor != nil {
		if err := c.account.Hold(c.ctx, memory.Projects, int64(sent.size)); err != nil {
			return err
		}
	}
	var found survey
	found.walk(sent.content(), descriptor, false)
	if found.entries > MostEntries {
		return unreadable("its lists have more than %d entries, which is beyond the limits on activities, links and modes", MostEntries)
	}
	if err := found.unknown.err(); err != nil {
		return err
	}
	if err := c.decode(sent, request, memory.Need(sent.size, found.entries)); err != nil {
		return err
	}
	if descriptor.Fields().ByName("instance") == nil && descriptor.Fields().ByName("content") == nil {
		c.account.Release() // its handler may wait for a search
	}
	return nil
}

// decode leaves the call with the memory of all its work.
func (c *call) decode(sent *upload, request proto.Message, need int64) error {
	if err := c.account.Hold(c.ctx, memory.Projects, need); err != nil {
		return err
	}
	if err := unmarshal(sent, request); err != nil {
		return err
	}
	if c.account.Ask(memory.Projects, need+fileMemory(request)) {
		return nil
	}
	proto.Reset(request) // while it waits, only the upload is counted
	if err := c.account.Wait(c.ctx); err != nil {
		return err
	}
	return unmarshal(sent, request)
}

func unmarshal(sent *upload, request proto.Message) error {
	if err := (proto.UnmarshalOptions{DiscardUnknown: true}).Unmarshal(sent.content(), request); err != nil {
		return unreadable("%v", err)
	}
	return nil
}

// fileMemory is what an import or an export takes beyond its request.
func fileMemory(request proto.Message) int64 {
	switch request := request.(type) {
	case *pb.ImportProjectRequest:
		return formats.ImportMemory(request)
	case *pb.ExportPlanRequest:
		return formats.ExportMemory(request)
	}
	return 0
}

func unreadable(format string, args ...any) error {
	var f faults
	f.add("", "the request cannot be read: "+format, args...)
	return f.err()
}

// post returns what gRPC should send for an answer, which keeps its memory until it has left.
func (c *call) post(answer runs.Message) (any, error) {
	claim, err := c.account.HandOver(len(answer))
	if err != nil {
		return nil, err
	}
	if !c.answered {
		c.answered = true
		_ = grpc.SetHeader(c.ctx, revisionHeader) // it fails only if the caller has gone
	}
	if c.relay != nil {
		c.relay.noteSent(claim)
		return answer, nil
	}
	return c.outbox.post(answer, claim), nil
}

// withLateReading leaves reading a unary request to intake. gRPC would read and decode
// it before any interceptor, and so before the caller's key is checked.
func withLateReading(service grpc.ServiceDesc) *grpc.ServiceDesc {
	service.Methods = slices.Clone(service.Methods)
	for i, method := range service.Methods {
		service.Methods[i].Handler = func(server any, ctx context.Context, _ func(any) error, interceptor grpc.UnaryServerInterceptor) (any, error) {
			return method.Handler(server, ctx, func(any) error { return nil }, interceptor)
		}
	}
	return &service
}

func (in intake) unary(ctx context.Context, request any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	c, err := in.open(ctx)
	if err != nil {
		return nil, err
	}
	defer c.close()
	if err := c.receive(request.(proto.Message)); err != nil {
		return nil, err
	}
	response, err := handler(c.ctx, request)
	if err != nil {
		return nil, err
	}
	answer, err := runs.Encode(response.(proto.Message))
	if err != nil {
		return nil, err
	}
	return c.post(answer)
}

func (in intake) stream(service any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
	c, err := in.open(stream.Context())
	if err != nil {
		return err
	}
	defer c.close()
	return handler(service, intakeStream{stream, c})
}

type intakeStream struct {
	grpc.ServerStream
	call *call
}

func (s intakeStream) Context() context.Context { return s.call.ctx }

func (s intakeStream) RecvMsg(request any) error { return s.call.receive(request.(proto.Message)) }

func (s intakeStream) SendMsg(answer any) error {
	posted, err := s.call.post(answer.(runs.Message))
	if err != nil {
		return err
	}
	return s.ServerStream.SendMsg(posted)
}
