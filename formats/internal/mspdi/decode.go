package mspdi

import (
	"encoding/xml"
	"fmt"

	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
)

// maxRecords bounds the memory that a file of empty elements can claim.
const maxRecords = 1_000_000

// guard passes tokens on, refusing too many records, and notes the line of each task.
type guard struct {
	*source.Tokens
	section   string
	records   int
	taskLines []int
}

func (g *guard) Token() (xml.Token, error) {
	token, err := g.Tokens.Token()
	element, ok := token.(xml.StartElement)
	if !ok {
		return token, err
	}
	if g.Depth == 2 {
		g.section = element.Name.Local
	}
	switch element.Name.Local {
	case "Task":
		if g.Depth == 3 && g.section == "Tasks" {
			g.taskLines = append(g.taskLines, g.Line())
		}
		if len(g.taskLines) > 5*source.MaxActivities {
			return nil, fmt.Errorf("the file has far more tasks than the limit of %d activities", source.MaxActivities)
		}
	case "PredecessorLink", "ExtendedAttribute", "Calendar", "WeekDay", "WorkWeek", "Exception", "WorkingTime", "Resource", "Assignment":
		if g.records++; g.records > maxRecords {
			return nil, fmt.Errorf("the file has more than the limit of %d records", maxRecords)
		}
	}
	return token, err
}

// decode returns the document and the line of each of its tasks.
func decode(file *source.File, content string) (*document, []int) {
	g := &guard{Tokens: source.NewTextTokens(file.Context(), content)}
	doc := &document{}
	if err := xml.NewTokenDecoder(g).Decode(doc); err != nil {
		file.XMLFault(g.Tokens, err)
	} else if doc.XMLName.Local != "Project" {
		file.Fault("", "this XML is from neither Microsoft Project nor Primavera P6: its root element is %s", text.Quote(doc.XMLName.Local))
	}
	return doc, g.taskLines
}
