package primavera

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
)

// XMLRoot is the root element of P6 XML.
const XMLRoot = "APIBusinessObjects"

var xmlTables = tablesOf(true)

// ReadXML returns one project of a P6 XML file, or nil if the file has faults.
func ReadXML(file *source.File, content string) *schedule.Project {
	x := &xmlReader{file: file, tokens: source.NewTextTokens(file.Context(), content), db: &database{tables: make(map[string][]record)}}
	x.children(func(string) { x.children(x.readObject) })
	if x.err != nil {
		file.XMLFault(x.tokens, x.err)
	}
	return read(file, x.db)
}

// xmlReader puts the file's elements into the tables that XER has.
type xmlReader struct {
	file   *source.File
	tokens *source.Tokens
	db     *database
	// inProject holds the values of the records within the project being read.
	inProject []record
	err       error
}

// children visits each child of the element that was just opened, passes over
// what the visit leaves unread, and returns the element's own text.
func (x *xmlReader) children(visit func(name string)) string {
	var content []byte
	for depth := x.tokens.Depth; x.err == nil && x.tokens.Depth >= depth && !x.file.Failed(); {
		token, err := x.tokens.Token()
		if depth == 0 && errors.Is(err, io.EOF) {
			break
		}
		x.err = err
		switch t := token.(type) {
		case xml.StartElement:
			if visit != nil && x.tokens.Depth == depth+1 {
				visit(t.Name.Local)
			}
		case xml.CharData:
			if visit == nil && x.tokens.Depth == depth {
				content = append(content, t...)
			}
		}
	}
	return text.Trim(string(content))
}

func (x *xmlReader) text() string { return x.children(nil) }

// readObject passes over baselines, which are no projects to choose from.
func (x *xmlReader) readObject(name string) {
	switch t := xmlTables[name]; {
	case name == "DisplayCurrency":
		x.children(x.readObject)
	case name == "Currency":
		x.children(func(field string) {
			if field == "Id" {
				x.db.currency = cmp.Or(x.db.currency, x.text())
			}
		})
	case t != nil:
		x.readRecord(t)
	}
}

func (x *xmlReader) readRecord(t *table) {
	r, isProject := t.newRecord(x.tokens.Line()), t.name == "PROJECT"
	if isProject {
		x.inProject = nil
	}
	x.children(func(field string) {
		switch i := slices.Index(t.titles, field); {
		case i >= 0:
			r.values[i] = x.text()
		case isProject && field != t.title && xmlTables[field] != nil:
			x.readRecord(xmlTables[field])
		case field == "StandardWorkWeek" || field == "HolidayOrExceptions":
			x.children(func(string) { r.days = x.readDay(r.days) })
		}
	})
	x.db.add(x.file, r)
	if !isProject {
		x.inProject = append(x.inProject, r)
		return
	}
	// A project's own id may come after what it holds.
	for _, held := range x.inProject {
		if i := slices.Index(held.table.columns, "proj_id"); i >= 0 {
			held.values[i] = cmp.Or(held.values[i], r.get("proj_id"))
		}
	}
}

// readDay adds a weekday or an exception.
func (x *xmlReader) readDay(days []day) []day {
	d := day{weekday: -1}
	x.children(func(field string) {
		switch field {
		case "DayOfWeek":
			name := x.text()
			for weekday := range time.Saturday + 1 {
				if strings.EqualFold(name, weekday.String()) {
					d.weekday = weekday
				}
			}
		case "Date":
			d.date = schedule.Day(x.text())
		case "WorkTime":
			times := make(map[string]int64)
			x.children(func(end string) {
				if clock, ok := schedule.Clock(x.text()); ok && (end == "Start" || end == "Finish") {
					times[end] = clock
				}
			})
			if finish := times["Finish"]; len(times) == 2 {
				if finish/60%5 == 4 {
					finish += 60 // P6 names the last minute worked, as in 16:59
				}
				d.shifts = schedule.WithShift(d.shifts, times["Start"], finish)
			}
		}
	})
	if d.weekday < 0 && d.date.IsZero() {
		return days
	}
	return append(days, d)
}
