package client

import (
	"context"
	"fmt"
	"math"
	"sync/atomic"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/peer"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

const maxRequestBytes = 32 << 20

// channel puts the API key, the message limits and the check of the server's
// revision on every call. Doing so here and not in dial options lets it work on a
// connection that the caller made.
type channel struct {
	conn   grpc.ClientConnInterface
	apiKey string
	// reached says that some call has had a connection to the server.
	reached atomic.Bool
	// revision is the API revision that the server was last seen to have, or 0.
	revision atomic.Int32
}

func (c *channel) Invoke(ctx context.Context, method string, request, response any, options ...grpc.CallOption) error {
	admitted, needed, err := c.admit(ctx, request.(proto.Message))
	if err != nil {
		return err
	}
	var server peer.Peer
	var headers metadata.MD
	err = c.conn.Invoke(c.authorize(ctx), method, admitted, response, append(options, anyAnswer, grpc.Peer(&server), grpc.Header(&headers))...)
	if server.Addr != nil {
		c.reached.Store(true)
	}
	if err != nil {
		return err
	}
	return c.confirm(needed, headers)
}

// NewStream does not see the request, so [receive] admits and confirms a stream.
func (c *channel) NewStream(ctx context.Context, desc *grpc.StreamDesc, method string, options ...grpc.CallOption) (grpc.ClientStream, error) {
	stream, err := c.conn.NewStream(c.authorize(ctx), desc, method, append(options, anyAnswer)...)
	if err == nil {
		c.reached.Store(true)
	}
	return stream, err
}

// anyAnswer lifts gRPC's limit, since an answer can be far larger than its request.
var anyAnswer = grpc.MaxCallRecvMsgSize(math.MaxInt32)

func (c *channel) authorize(ctx context.Context) context.Context {
	if c.apiKey == "" {
		return ctx
	}
	// Set, not append: a proxy's context may already carry its own caller's token.
	headers, ok := metadata.FromOutgoingContext(ctx)
	if !ok {
		headers = metadata.MD{}
	}
	headers.Set("authorization", "Bearer "+c.apiKey)
	return metadata.NewOutgoingContext(ctx, headers)
}

// admit returns a request as the server can take it. It refuses one that is too large,
// or whose answer depends on something that the server does not know.
func (c *channel) admit(ctx context.Context, request proto.Message) (proto.Message, need, error) {
	if err := checkSize(request); err != nil {
		return nil, need{}, err
	}
	needed := needOf(request)
	if needed.whole <= max(c.revision.Load(), 1) {
		return request, needed, nil
	}
	info, err := pb.NewSolverServiceClient(c).GetServerInfo(ctx, &pb.GetServerInfoRequest{})
	if err != nil && status.Code(err) != codes.Unimplemented {
		return nil, needed, err
	}
	revision := max(info.GetApiRevision(), 1)
	c.revision.Store(revision)
	if err := needed.check(revision); err != nil {
		return nil, needed, err
	}
	if revision < needed.whole {
		request = withoutDispensable(request, revision)
	}
	return request, needed, nil
}

// confirm refuses an answer from an older replica than the one that admit asked.
func (c *channel) confirm(needed need, headers metadata.MD) error {
	revision := revisionIn(headers)
	c.revision.Store(revision)
	return needed.check(revision)
}

// checkSize spares the upload of a request that no server takes. One that carries a
// result may be larger, by as much as the server allows.
func checkSize(request proto.Message) error {
	switch request.(type) {
	case *pb.EvaluateRequest, *pb.ExportPlanRequest:
		return nil
	}
	if size := proto.Size(request); size > maxRequestBytes {
		return invalid("", fmt.Sprintf("the request takes %.1f MiB, and may take at most 32 MiB", float64(size)/(1<<20)))
	}
	return nil
}
