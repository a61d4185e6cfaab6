package rpc

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/encoding"
	"google.golang.org/grpc/mem"
	"google.golang.org/grpc/status"

	"github.com/paysched/paysched/server/internal/memory"
)

// largestStep is the most of a request that is asked for at once. A step takes a round
// trip, so steps grow while the link is quick.
const largestStep = 1 << 20

// ErrStalled ends a call whose request has stopped arriving.
var ErrStalled = status.Error(codes.DeadlineExceeded, "the request stopped arriving")

// byteStream is the stream beneath gRPC's messages. RecvMsg tells neither a message's
// size nor its progress before all of it is in memory, so requests are read from here.
// gRPC does not promise these methods: after an upgrade without them, every test fails.
type byteStream interface {
	ReadMessageHeader(header []byte) error
	Read(size int) (mem.BufferSlice, error)
	RecvCompress() string
}

// upload is a request as it was sent.
type upload struct {
	sent []byte
	// compressor is nil unless the request is compressed.
	compressor encoding.Compressor
	// size is that of the message itself.
	size int
}

// readUpload calls reserve before it reads anything but the request's size. Until then
// the bytes stay with their sender.
func readUpload(ctx context.Context, largest int, patience time.Duration, reserve func(size int64) error) (*upload, error) {
	transport := grpc.ServerTransportStreamFromContext(ctx)
	stream, readable := transport.(byteStream)
	if !readable {
		return nil, fmt.Errorf("requests cannot be read from the %T of gRPC %s", transport, grpc.Version)
	}
	var header [5]byte // a flag for compression, and the size
	if err := within(patience, func() error { return stream.ReadMessageHeader(header[:]) }); err != nil {
		return nil, err
	}
	size := int64(binary.BigEndian.Uint32(header[1:]))
	if size > int64(largest) {
		return nil, tooLarge(size, largest)
	}
	if err := reserve(size); err != nil {
		return nil, err
	}
	u := &upload{sent: make([]byte, size), size: int(size)}
	if err := fill(u.sent, stream, patience); err != nil {
		return nil, err
	}
	if header[0] == 0 {
		return u, nil
	}
	u.compressor = encoding.GetCompressor(stream.RecvCompress())
	if u.compressor == nil {
		return nil, unreadable("it is compressed, but does not say how")
	}
	return u, u.measure(largest)
}

func fill(rest []byte, stream byteStream, patience time.Duration) error {
	step := memory.Piece
	for len(rest) > 0 {
		part, began := rest[:min(step, len(rest))], time.Now()
		if err := within(patience, func() error {
			data, err := stream.Read(len(part))
			data.CopyTo(part)
			data.Free()
			return err
		}); err != nil {
			return err
		}
		rest = rest[len(part):]
		if time.Since(began) < patience/200 {
			step = min(2*step, largestStep)
		} else {
			step = memory.Piece
		}
	}
	return nil
}

// within gives up on a read, which then ends with its call.
func within(patience time.Duration, read func() error) error {
	done := make(chan error, 1)
	go func() { done <- read() }()
	select {
	case err := <-done:
		if _, isStatus := status.FromError(err); !isStatus {
			return unreadable("it did not arrive in full")
		}
		return err
	case <-time.After(patience):
		return ErrStalled
	}
}

// tooLarge uses gRPC's own words, by which clients know it.
func tooLarge(size int64, largest int) error {
	return status.Errorf(codes.ResourceExhausted, "grpc: received message larger than max (%d vs. %d)", size, largest)
}

// measure finds the size of a compressed request, without keeping its content.
func (u *upload) measure(largest int) error {
	size, err := u.decompress(io.Discard, largest+1)
	if size > int64(largest) {
		return tooLarge(size, largest)
	}
	u.size = int(size)
	return err
}

// content decompresses afresh each time, so that a call that waits keeps only what was sent.
func (u *upload) content() []byte {
	if u.compressor == nil {
		return u.sent
	}
	content := bytes.NewBuffer(make([]byte, 0, u.size+bytes.MinRead))
	_, _ = u.decompress(content, u.size) // measure has read the same without a fault
	return content.Bytes()
}

func (u *upload) decompress(into io.Writer, most int) (size int64, err error) {
	reader, err := u.compressor.Decompress(bytes.NewReader(u.sent))
	if err == nil {
		size, err = io.Copy(into, io.LimitReader(reader, int64(most)))
	}
	if err != nil {
		return size, unreadable("%v", err)
	}
	return size, nil
}
