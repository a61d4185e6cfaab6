package mspdi

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
)

// maxRecords bounds the memory that a file of empty elements can claim.
const maxRecords = 1_000_000

// guard passes tokens on, refusing a document that is too deep or too large,
// and notes the line of each task.
type guard struct {
	decoder   *xml.Decoder
	path      []string
	records   int
	taskLines []int
}

func (g *guard) Token() (xml.Token, error) {
	token, err := g.decoder.Token()
	switch element := token.(type) {
	case xml.StartElement:
		if g.path = append(g.path, element.Name.Local); len(g.path) > source.MaxDepth {
			return nil, fmt.Errorf("elements are nested deeper than the limit of %d", source.MaxDepth)
		}
		switch element.Name.Local {
		case "Task":
			if len(g.path) == 3 && g.path[1] == "Tasks" {
				g.taskLines = append(g.taskLines, g.line())
			}
			if len(g.taskLines) > 5*source.MaxActivities {
				return nil, fmt.Errorf("the file has far more tasks than the limit of %d activities", source.MaxActivities)
			}
		case "PredecessorLink", "ExtendedAttribute", "Calendar", "WeekDay", "WorkWeek", "Exception", "WorkingTime", "Resource", "Assignment":
			if g.records++; g.records > maxRecords {
				return nil, fmt.Errorf("the file has more than the limit of %d records", maxRecords)
			}
		}
	case xml.EndElement:
		g.path = g.path[:len(g.path)-1]
	}
	return token, err
}

func (g *guard) line() int {
	line, _ := g.decoder.InputPos()
	return line
}

// decode returns the document and the line of each of its tasks.
func decode(file *source.File, content string) (*document, []int) {
	g := &guard{decoder: xml.NewDecoder(strings.NewReader(content))}
	g.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	doc := &document{}
	var syntax *xml.SyntaxError
	switch err := xml.NewTokenDecoder(g).Decode(doc); {
	case errors.As(err, &syntax):
		file.Fault(source.Place(g.line()), "the XML is malformed or cut short: %.200s", syntax.Msg)
	case errors.Is(err, io.EOF):
		file.Fault("", "the XML has no elements")
	case err != nil:
		file.Fault(source.Place(g.line()), "%.200s", err)
	case doc.XMLName.Local == "APIBusinessObjects":
		file.Fault("", "this is Primavera P6 XML; export it from P6 as XER or as Microsoft Project XML")
	case doc.XMLName.Local != "Project":
		file.Fault("", "this XML is not from Microsoft Project: its root element is %s, not \"Project\"", text.Quote(doc.XMLName.Local))
	}
	return doc, g.taskLines
}
