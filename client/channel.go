package client

import (
	"context"
	"fmt"
	"sync/atomic"

	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/peer"
	"google.golang.org/protobuf/proto"
)

const maxMessageBytes = 32 << 20

// channel puts the API key and the message limits on every call. Doing so here
// and not in dial options lets it work on a connection that the caller made.
type channel struct {
	conn   grpc.ClientConnInterface
	apiKey string
	// reached says that some call has had a connection to the server.
	reached atomic.Bool
}

func (c *channel) Invoke(ctx context.Context, method string, request, response any, options ...grpc.CallOption) error {
	if err := checkSize(request); err != nil {
		return err
	}
	var server peer.Peer
	err := c.conn.Invoke(c.authorize(ctx), method, request, response, withLimits(append(options, grpc.Peer(&server)))...)
	if server.Addr != nil {
		c.reached.Store(true)
	}
	return err
}

func (c *channel) NewStream(ctx context.Context, desc *grpc.StreamDesc, method string, options ...grpc.CallOption) (grpc.ClientStream, error) {
	stream, err := c.conn.NewStream(c.authorize(ctx), desc, method, withLimits(options)...)
	if err == nil {
		c.reached.Store(true)
	}
	return stream, err
}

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

func withLimits(options []grpc.CallOption) []grpc.CallOption {
	return append(options, grpc.MaxCallSendMsgSize(maxMessageBytes), grpc.MaxCallRecvMsgSize(maxMessageBytes))
}

// checkSize calls an oversized request bad input. gRPC would give it the code of
// a busy server.
func checkSize(request any) error {
	if size := proto.Size(request.(proto.Message)); size > maxMessageBytes {
		return invalid("", fmt.Sprintf("the request takes %.1f MiB, and a message may take at most 32 MiB", float64(size)/(1<<20)))
	}
	return nil
}
