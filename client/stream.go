package client

import (
	"context"
	"errors"
	"io"
	"iter"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"
)

// streamCall is a generated method that opens a server stream.
type streamCall[Request, Response any] = func(context.Context, Request, ...grpc.CallOption) (grpc.ServerStreamingClient[Response], error)

// receive opens a stream and yields its messages, then its typed error if it has
// one. Leaving the loop hangs up.
func receive[Request proto.Message, Response any](ctx context.Context, c *Client, open streamCall[Request, Response], request Request) iter.Seq2[*Response, error] {
	return func(yield func(*Response, error) bool) {
		admitted, needed, err := c.channel.admit(ctx, request)
		if err != nil {
			yield(nil, typed(err))
			return
		}
		ctx, hangUp := context.WithCancel(ctx)
		defer hangUp()
		stream, err := open(ctx, admitted.(Request))
		for first := true; err == nil; first = false {
			var response *Response
			response, err = stream.Recv()
			if err == nil && first {
				headers, _ := stream.Header() // They came before the message.
				err = c.channel.confirm(needed, headers)
			}
			if err == nil && !yield(response, nil) {
				return
			}
		}
		if !errors.Is(err, io.EOF) {
			yield(nil, typed(err))
		}
	}
}
