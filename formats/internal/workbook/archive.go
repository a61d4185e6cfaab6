package workbook

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/paysched/paysched/formats/internal/source"
)

const (
	maxUnpackedBytes = 128 << 20
	maxParts         = 10_000
	// maxElements bounds the work of one import, however many sheets share a part.
	maxElements = 6_000_000
)

var (
	errNotWorkbook = errors.New("this zip archive is not an Excel workbook; save the table as .xlsx or CSV")
	errDamaged     = errors.New("the workbook is damaged or cut short")
	errTooLarge    = errors.New("the workbook has too many cells or merged ranges; save the table by itself")
	// errEnough ends the reading of a part early.
	errEnough = errors.New("enough was read")
)

// Recognize reports whether content is a zip archive, as a workbook is.
func Recognize(content []byte) bool { return bytes.HasPrefix(content, []byte("PK\x03\x04")) }

// UnpackedSize is the size of a workbook's XML by its directory, to which the zip
// reader holds each part. It is 0 for a workbook that Read refuses unread.
func UnpackedSize(content []byte) int64 {
	a, err := openArchive(context.Background(), content)
	if err != nil {
		return 0
	}
	return a.xmlBytes
}

// archive reads the parts of a workbook as streams.
type archive struct {
	ctx context.Context
	// parts are by their names in lower case.
	parts    map[string]*zip.File
	xmlBytes int64
	// elementsRead and bytesRead count over all parts that were read.
	elementsRead int
	bytesRead    int64
}

func openArchive(ctx context.Context, content []byte) (*archive, error) {
	zipped, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return nil, errDamaged
	}
	if len(zipped.File) > maxParts {
		return nil, fmt.Errorf("the workbook has more than the limit of %d parts", maxParts)
	}
	a := &archive{ctx: ctx, parts: make(map[string]*zip.File)}
	var unpacked int64
	for _, part := range zipped.File {
		size := int64(min(part.UncompressedSize64, maxUnpackedBytes+1))
		unpacked += size
		if unpacked > maxUnpackedBytes {
			return nil, fmt.Errorf("the workbook unpacks to more than the limit of %d MiB", maxUnpackedBytes>>20)
		}
		name := partName(part.Name)
		if extension := path.Ext(name); extension == ".xml" || extension == ".rels" {
			a.parts[name] = part
			a.xmlBytes += size
		}
	}
	return a, nil
}

func partName(name string) string {
	return strings.TrimPrefix(path.Clean("/"+strings.ToLower(strings.ReplaceAll(name, `\`, "/"))), "/")
}

// stream is a part that is being read.
type stream struct {
	archive *archive
	tokens  *source.Tokens
}

// read visits the children of a part's root element. A part that is missing has none.
func (a *archive) read(name string, visit func(*stream, xml.StartElement) error) error {
	part := a.parts[name]
	if part == nil {
		return nil
	}
	reader, err := part.Open()
	if err != nil {
		return errors.New("the workbook is damaged or encrypted")
	}
	defer reader.Close()
	s := &stream{archive: a, tokens: source.NewTokens(a.ctx, &countingReader{reader, &a.bytesRead})}
	err = s.children(func(xml.StartElement) error {
		return s.children(func(element xml.StartElement) error { return visit(s, element) })
	})
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

type countingReader struct {
	io.Reader
	count *int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	*c.count += int64(n)
	return n, err
}

func (s *stream) next() (xml.Token, error) {
	token, err := s.tokens.Token()
	switch {
	case errors.Is(err, io.EOF):
		return nil, io.EOF
	case errors.As(err, new(source.LimitError)):
		return nil, fmt.Errorf("in the workbook, %w", err)
	case err != nil:
		return nil, errDamaged
	}
	if _, opens := token.(xml.StartElement); opens {
		s.archive.elementsRead++
	}
	// A sheet is read twice at most: its top to choose it, and then all of it.
	if s.archive.elementsRead > maxElements || s.archive.bytesRead > 2*s.archive.xmlBytes+maxUnpackedBytes/8 {
		return nil, errTooLarge
	}
	return token, nil
}

// children visits each child of the element that was just opened, and passes over what
// a visit leaves unread.
func (s *stream) children(visit func(xml.StartElement) error) error {
	depth := s.tokens.Depth
	for s.tokens.Depth >= depth {
		token, err := s.next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if element, opens := token.(xml.StartElement); opens && s.tokens.Depth == depth+1 {
			err = visit(element)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// text is the content of the element that was just opened.
func (s *stream) text() (string, error) {
	var content strings.Builder
	depth := s.tokens.Depth
	for s.tokens.Depth >= depth {
		token, err := s.next()
		if err != nil {
			return "", err
		}
		if data, isText := token.(xml.CharData); isText {
			content.Write(data)
		}
	}
	return content.String(), nil
}

// attribute is empty if the element lacks it.
func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// relationship is one part's reference to another.
type relationship struct {
	// kind is the last word of its type, such as "worksheet".
	id, kind, part string
}

// relationships lists the parts that one refers to. The archive itself has no name.
func (a *archive) relationships(of string) (found []relationship, err error) {
	folder, name := path.Split(of)
	err = a.read(folder+"_rels/"+name+".rels", func(_ *stream, element xml.StartElement) error {
		target := attribute(element, "Target")
		if !strings.HasPrefix(target, "/") {
			target = folder + target
		}
		found = append(found, relationship{id: attribute(element, "Id"), kind: path.Base(attribute(element, "Type")), part: partName(target)})
		if len(found) > maxParts {
			return errTooLarge
		}
		return nil
	})
	return found, err
}

// partOfKind is empty if there is none.
func partOfKind(related []relationship, kind string) string {
	for _, r := range related {
		if r.kind == kind {
			return r.part
		}
	}
	return ""
}
