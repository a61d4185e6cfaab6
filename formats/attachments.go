package formats

import (
	"strings"
	"unicode/utf8"

	"github.com/paysched/paysched/formats/internal/csvfile"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/table"
	"github.com/paysched/paysched/formats/internal/text"
	"github.com/paysched/paysched/formats/internal/workbook"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/workdays"
)

// attachment is a table that comes beside the schedule. Its content is empty if there is none.
type attachment struct {
	kind *table.Kind
	// field is the request's, and name what faults call the table.
	field, name string
	content     []byte
	// columns is its part of ImportOptions.columns.
	columns map[string]string
}

type attachments struct{ costs, draft, durations attachment }

func attachmentsOf(request *pb.ImportProjectRequest) *attachments {
	return &attachments{
		costs:     attachment{kind: table.Costs, field: "options.cost_table", name: "the cost table", content: request.GetOptions().GetCostTable()},
		draft:     attachment{kind: table.Draft, field: "terms.milestone_table", name: "the draft", content: request.GetTerms().GetMilestoneTable()},
		durations: attachment{kind: table.Durations, field: "options.duration_table", name: "the duration table", content: request.GetOptions().GetDurationTable()},
	}
}

func (all *attachments) list() []*attachment {
	return []*attachment{&all.costs, &all.draft, &all.durations}
}

func (a *attachment) isGiven() bool { return len(a.content) > 0 }

func (a *attachment) setColumn(field, heading string) {
	if a.columns == nil {
		a.columns = make(map[string]string)
	}
	a.columns[field] = heading
}

// takeColumns gives each table the columns that are marked as its own, and returns the rest.
func (all *attachments) takeColumns(file *source.File, columns map[string]string) map[string]string {
	rest := make(map[string]string)
	for name, heading := range columns {
		rest[strings.TrimPrefix(name, table.Schedule.Name+".")] = heading
		for _, a := range all.list() {
			field, isOwn := strings.CutPrefix(name, a.kind.Name+".")
			if !isOwn {
				continue
			}
			delete(rest, name)
			a.setColumn(field, heading)
			if !a.isGiven() {
				file.FieldFault("options.columns", "%s is for %s, and none is given", text.Quote(name), a.name)
			}
		}
	}
	return rest
}

// takeUnmarkedColumns serves a schedule that is no table itself, where there is only one
// table that the columns can be for.
func (all *attachments) takeUnmarkedColumns(columns map[string]string) {
	for name, heading := range columns {
		var takers []*attachment
		for _, a := range all.list() {
			if a.isGiven() && a.kind.HasField(name) {
				takers = append(takers, a)
			}
		}
		if len(takers) == 1 {
			takers[0].setColumn(name, heading)
			delete(columns, name)
		}
	}
}

// read hands the table's grid to use, unless there is none or it has faults.
func (a *attachment) read(file *source.File, instance *pb.Instance, use func(*table.Grid)) {
	if !a.isGiven() || file.Failed() {
		return
	}
	options := &pb.ImportOptions{
		Columns: a.columns, DecimalSeparator: file.Options.GetDecimalSeparator(), HoursPerDay: workdays.HoursPerDay(instance.GetCalendar()),
	}
	if !utf8.Valid(a.content) && !text.HasByteOrderMark(a.content) { // The encoding that is named may be the schedule's alone.
		options.Encoding = file.Options.GetEncoding()
	}
	file.Attachment(a.field, a.name, options, func() {
		if grid := a.grid(file); grid != nil && !file.Failed() {
			use(grid)
		}
	})
}

func (a *attachment) grid(file *source.File) *table.Grid {
	if !checkContent(file, a.content) {
		return nil
	}
	if workbook.Recognize(a.content) {
		return workbook.Read(file, a.content, a.kind)
	}
	plain := decode(file, a.content)
	if file.Failed() {
		return nil
	}
	return csvfile.Read(file, plain, a.kind)
}
