package rpc

import (
	"google.golang.org/grpc/encoding"
	protocodec "google.golang.org/grpc/encoding/proto"
	"google.golang.org/grpc/mem"

	"github.com/paysched/paysched/server/internal/runs"
)

// codec is the protobuf codec, but sends what is encoded already as it is. So a plan is
// encoded and held once, however many watch.
type codec struct{ encoding.CodecV2 }

func newCodec() codec { return codec{encoding.GetCodecV2(protocodec.Name)} }

func (c codec) Marshal(value any) (mem.BufferSlice, error) {
	switch answer := value.(type) {
	case runs.Message:
		return mem.BufferSlice{mem.SliceBuffer(answer)}, nil
	case *parcel:
		return answer.pieces(), nil
	}
	return c.CodecV2.Marshal(value)
}
