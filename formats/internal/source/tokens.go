package source

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/paysched/paysched/internal/pause"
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
	ctx        context.Context
	sinceToken int
}

func (m *meter) Read(p []byte) (int, error) {
	if err := pause.Wait(m.ctx); err != nil {
		return 0, err
	}
	if m.sinceToken > maxTokenBytes {
		return 0, LimitError(fmt.Sprintf("an XML tag or text is longer than the limit of %d MiB", maxTokenBytes>>20))
	}
	n, err := m.Reader.Read(p)
	m.sinceToken += n
	return n, err
}

// NewTokens starts reading XML, until the context ends.
func NewTokens(ctx context.Context, input io.Reader) *Tokens {
	t := &Tokens{input: meter{Reader: input, ctx: ctx}}
	t.decoder = xml.NewDecoder(&t.input)
	t.decoder.CharsetReader = func(_ string, same io.Reader) (io.Reader, error) { return same, nil }
	return t
}

// controls matches references to the characters that XML forbids.
// Planning tools write them all the same, from pasted names and notes.
var controls = regexp.MustCompile(`&#(?:x0*(?:[0-8bBcCeEfF]|1[0-9a-fA-F])|0*(?:[0-8]|1[124-9]|2\d|3[01]));`)

// NewTextTokens starts reading a decoded file, with spaces for the control
// characters in it.
func NewTextTokens(ctx context.Context, content string) *Tokens {
	content = strings.Map(func(r rune) rune {
		if r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, content)
	if strings.Contains(content, "&#") {
		content = controls.ReplaceAllLiteralString(content, " ")
	}
	return NewTokens(ctx, strings.NewReader(content))
}

// XMLRoot names the root element of XML, and is empty if there is none.
func XMLRoot(ctx context.Context, content string) string {
	const mostBytes = 1 << 20
	for tokens := NewTextTokens(ctx, content[:min(len(content), mostBytes)]); ; {
		token, err := tokens.Token()
		if element, ok := token.(xml.StartElement); ok || err != nil {
			return element.Name.Local
		}
	}
}

// XMLFault records why tokens could not be read.
func (f *File) XMLFault(tokens *Tokens, err error) {
	var syntax *xml.SyntaxError
	switch {
	case errors.As(err, &syntax):
		f.Fault(Place(tokens.Line()), "the XML is malformed or cut short: %.200s", syntax.Msg)
	case errors.Is(err, io.EOF):
		f.Fault("", "the XML has no elements")
	default:
		f.Fault(Place(tokens.Line()), "%.200s", err)
	}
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
