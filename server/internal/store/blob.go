package store

import (
	"bytes"
	"compress/flate"
	"errors"
	"io"
	"sync"

	"google.golang.org/protobuf/proto"
)

// Blob is a large value in its stored form: one byte that names an encoding, then
// the content. Making one takes time, so do it before the transaction.
type Blob []byte

const (
	encodingPlain   = 0
	encodingDeflate = 1

	smallestCompressed = 32 << 10
)

var compressors = sync.Pool{New: func() any {
	writer, _ := flate.NewWriter(nil, flate.BestSpeed) // fails only for an unknown level
	return writer
}}

// Pack makes a Blob of bytes.
func Pack(content []byte) Blob {
	if len(content) < smallestCompressed {
		return append(Blob{encodingPlain}, content...)
	}
	packed := bytes.NewBuffer([]byte{encodingDeflate})
	writer := compressors.Get().(*flate.Writer)
	defer compressors.Put(writer)
	writer.Reset(packed)
	_, _ = writer.Write(content) // a bytes.Buffer takes everything
	_ = writer.Close()
	return packed.Bytes()
}

// PackMessage makes a Blob of a message.
func PackMessage(message proto.Message) (Blob, error) {
	content, err := proto.Marshal(message)
	return Pack(content), err
}

func scanBlob(row scanner) ([]byte, error) {
	blob, err := scanValue[[]byte](row)
	switch {
	case err != nil:
		return nil, err
	case len(blob) > 0 && blob[0] == encodingPlain:
		return blob[1:], nil
	case len(blob) > 0 && blob[0] == encodingDeflate:
		return io.ReadAll(flate.NewReader(bytes.NewReader(blob[1:])))
	}
	return nil, errors.New("a stored value has an unknown encoding")
}
