package source

import (
	"encoding/xml"
	"fmt"
	"io"
)

const maxTokenBytes = 8 << 20

// LimitError is XML that is too deep or too large to read, whether or not it is well formed.
type LimitError string

func (e LimitError) Error() string { return string(e) }

// Tokens reads XML within limits on depth and on the size of one tag, both of
// which encoding/xml would hold in memory. It leaves the encoding as it is.
type Tokens struct {
	decoder *xml.Decoder
	input   meter
	// Depth counts the open elements.
	Depth int
}

type meter struct {
	io.Reader
	sinceToken int
}

func (m *meter) Read(p []byte) (int, error) {
	if m.sinceToken > maxTokenBytes {
		return 0, LimitError(fmt.Sprintf("an XML tag or text is longer than the limit of %d MiB", maxTokenBytes>>20))
	}
	n, err := m.Reader.Read(p)
	m.sinceToken += n
	return n, err
}

// NewTokens starts reading XML.
func NewTokens(input io.Reader) *Tokens {
	t := &Tokens{input: meter{Reader: input}}
	t.decoder = xml.NewDecoder(&t.input)
	t.decoder.CharsetReader = func(_ string, same io.Reader) (io.Reader, error) { return same, nil }
	return t
}

// Token implements xml.TokenReader.
func (t *Tokens) Token() (xml.Token, error) {
	t.input.sinceToken = 0
	token, err := t.decoder.Token()
	switch token.(type) {
	case xml.StartElement:
		if t.Depth++; t.Depth > MaxDepth {
			return nil, LimitError(fmt.Sprintf("XML elements are nested deeper than the limit of %d", MaxDepth))
		}
	case xml.EndElement:
		t.Depth--
	}
	return token, err
}

// Line is where the last token ended.
func (t *Tokens) Line() int {
	line, _ := t.decoder.InputPos()
	return line
}
