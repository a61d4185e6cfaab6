package rpc

import (
	"google.golang.org/grpc/encoding"
	"google.golang.org/grpc/encoding/proto"
	"google.golang.org/grpc/mem"

	"github.com/paysched/paysched/server/internal/runs"
)

// sharingCodec is the protobuf codec, except that it sends a runs.Message as it is.
// A plan is then encoded and held once, however many watch.
type sharingCodec struct{ encoding.CodecV2 }

func newCodec() sharingCodec { return sharingCodec{encoding.GetCodecV2(proto.Name)} }

func (c sharingCodec) Marshal(value any) (mem.BufferSlice, error) {
	if message, encoded := value.(runs.Message); encoded {
		return mem.BufferSlice{mem.SliceBuffer(message)}, nil
	}
	return c.CodecV2.Marshal(value)
}
