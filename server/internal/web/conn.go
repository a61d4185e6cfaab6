package web

import (
	"context"
	"errors"
	"io"
	"math"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"

	"github.com/paysched/paysched/server/internal/rpc"
)

// gatewayConn leaves limits on the size of messages to the server, and frees each
// request as soon as it is sent, since the answer may take hours.
type gatewayConn struct{ conn *grpc.ClientConn }

func (c gatewayConn) Invoke(ctx context.Context, method string, request, response any, options ...grpc.CallOption) error {
	stream, err := c.NewStream(ctx, &grpc.StreamDesc{}, method, options...)
	if err != nil {
		return err
	}
	if err := stream.SendMsg(request); err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	return stream.RecvMsg(response)
}

func (c gatewayConn) NewStream(ctx context.Context, description *grpc.StreamDesc, method string, options ...grpc.CallOption) (grpc.ClientStream, error) {
	// Without a buffer for retries, gRPC does not keep the request either.
	stream, err := c.conn.NewStream(ctx, description, method, append(options, grpc.MaxCallRecvMsgSize(math.MaxInt32), grpc.MaxRetryRPCBufferSize(0))...)
	return &freeingStream{ClientStream: stream, relay: callerOf(ctx).relay}, err
}

type freeingStream struct {
	grpc.ClientStream
	relay    *rpc.Relay
	received bool
}

func (s *freeingStream) SendMsg(request any) error {
	defer proto.Reset(request.(proto.Message))
	return s.ClientStream.SendMsg(request)
}

// RecvMsg knows that the gateway asks for an answer only when it has written the last.
func (s *freeingStream) RecvMsg(response any) error {
	if s.received {
		s.relay.NoteWritten()
	}
	s.received = true
	return s.ClientStream.RecvMsg(response)
}
