package rpc

import (
	"bytes"
	"context"
	"fmt"

	"google.golang.org/grpc"
	"google.golang.org/grpc/encoding"
	protocodec "google.golang.org/grpc/encoding/proto"
	"google.golang.org/grpc/mem"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/paysched/paysched/server/internal/runs"
)

// mostElements is about twice what the largest valid request holds in its lists.
// Two bytes can encode an element that takes 200 in memory, so the limit on
// a request's size alone would allow one that takes gigabytes.
const mostElements = 2_000_000

// codec is the protobuf codec with two changes. It sends a runs.Message as it is, so
// that a plan is encoded and held once however many watch. And it leaves a request
// that cannot be decoded to refuseUnreadable, because gRPC would call it INTERNAL.
type codec struct{ encoding.CodecV2 }

func newCodec() codec { return codec{encoding.GetCodecV2(protocodec.Name)} }

func (c codec) Marshal(value any) (mem.BufferSlice, error) {
	if message, encoded := value.(runs.Message); encoded {
		return mem.BufferSlice{mem.SliceBuffer(message)}, nil
	}
	return c.CodecV2.Marshal(value)
}

func (c codec) Unmarshal(data mem.BufferSlice, value any) error {
	request, isMessage := value.(proto.Message)
	if !isMessage {
		return c.CodecV2.Unmarshal(data, value)
	}
	buffer := data.MaterializeToBuffer(mem.DefaultBufferPool())
	defer buffer.Free()
	content := buffer.ReadOnlyData()
	var err error
	if len(content) > 2*mostElements && countElements(content, request.ProtoReflect().Descriptor()) > mostElements {
		err = fmt.Errorf("its lists have more than %d entries, which is beyond the limits on activities, links and modes", mostElements)
	} else {
		// Without unknown fields, the mark below cannot come from a caller.
		err = proto.UnmarshalOptions{DiscardUnknown: true}.Unmarshal(content, request)
	}
	if err != nil {
		proto.Reset(request)
		request.ProtoReflect().SetUnknown(protowire.AppendString(bytes.Clone(unreadableMark), err.Error()))
	}
	return nil
}

var unreadableMark = protowire.AppendTag(nil, protowire.MaxValidNumber, protowire.BytesType)

// countElements counts the entries of lists and maps, up to any malformed part. The
// API's messages are not recursive, which bounds the depth.
func countElements(content []byte, message protoreflect.MessageDescriptor) (count int) {
	for len(content) > 0 && count <= mostElements {
		number, kind, size := protowire.ConsumeField(content)
		if size < 0 {
			break
		}
		if field := message.Fields().ByNumber(number); field != nil && kind == protowire.BytesType {
			if field.Cardinality() == protoreflect.Repeated {
				count++
			}
			if field.Message() != nil {
				_, _, tagSize := protowire.ConsumeTag(content)
				inner, _ := protowire.ConsumeBytes(content[tagSize:])
				count += countElements(inner, field.Message())
			}
		}
		content = content[size:]
	}
	return count
}

func refuseUnreadable(request any) error {
	message, isMessage := request.(proto.Message)
	if !isMessage {
		return nil
	}
	var f faults
	if marked, unreadable := bytes.CutPrefix(message.ProtoReflect().GetUnknown(), unreadableMark); unreadable {
		cause, _ := protowire.ConsumeString(marked)
		f.add("", "the request cannot be read: %s", cause)
	}
	return f.err()
}

func readableUnary(ctx context.Context, request any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	if err := refuseUnreadable(request); err != nil {
		return nil, err
	}
	return handler(ctx, request)
}

func readableStream(service any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
	return handler(service, checkedStream{stream})
}

type checkedStream struct{ grpc.ServerStream }

func (s checkedStream) RecvMsg(request any) error {
	if err := s.ServerStream.RecvMsg(request); err != nil {
		return err
	}
	return refuseUnreadable(request)
}
