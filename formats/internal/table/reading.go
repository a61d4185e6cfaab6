package table

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

// report records which columns were taken and left, and warns of what their headings say
// that was not understood.
func (s *sheet) report() *pb.TableReading {
	reading := s.file.Reading(s.kind.Name)
	left := make(map[int]bool)
	for _, row := range s.rows {
		for i := range row.Cells {
			if !left[i] && row.cell(i) != "" {
				left[i] = true
			}
		}
	}
	fields := slices.SortedFunc(maps.Keys(s.columns), func(a, b field) int { return cmp.Or(s.at(a)-s.at(b), cmp.Compare(a, b)) })
	for _, f := range fields {
		c := s.columns[f]
		delete(left, c.index)
		name := string(f)
		if strings.HasPrefix(name, string(fieldCostPart)) {
			name = string(fieldCost)
		}
		reading.Taken = append(reading.Taken, &pb.ColumnReading{Field: name, Heading: s.heading(c.index), Meaning: c.explained(f)})
		if c.unread != "" && !c.doubtful {
			s.file.Warn(source.UnreadHeadings, s.heading(c.index))
		}
		if c.taxed {
			s.file.Warn(source.TaxedAmounts, s.heading(c.index))
		}
	}
	for _, i := range slices.Sorted(maps.Keys(left)) {
		reading.Left = append(reading.Left, s.heading(i))
	}
	return reading
}

// reportAndWarn also warns of the columns that were left, as they may hold costs or links.
func (s *sheet) reportAndWarn() {
	for _, heading := range s.report().Left {
		s.file.Warn(source.UnusedColumns, heading)
	}
}

// heading is a column's title, or else its letter.
func (l *layout) heading(index int) string {
	return cmp.Or(Row{Cells: l.titles}.cell(index), letters(index))
}

// named points at a column in a message.
func (l *layout) named(index int) string {
	if l.heading(index) == letters(index) {
		return "column " + letters(index)
	}
	return "column " + letters(index) + " (" + text.Quote(l.heading(index)) + ")"
}

var (
	scaleNames = map[float64]string{1e3: "in thousands", 1e6: "in millions"}
	unitNames  = map[unit]string{
		unitMinute: "in minutes", unitHour: "in hours", unitDay: "in working days", {weeks: 1}: "in weeks", {months: 1}: "in months",
		{elapsed: 1}: "in calendar days",
	}
)

// explained says how a column's figures were understood, unless as they stand.
func (c column) explained(f field) string {
	var parts []string
	if c.scale != 0 && isMoney(f) && !c.percent {
		parts = append(parts, cmp.Or(scaleNames[c.scale], "times "+wording.Whole(int32(min(c.scale, 1e9)))))
	}
	if isDuration(f) || f == fieldLag {
		parts = append(parts, unitNames[c.unit])
	}
	if c.cumulative {
		parts = append(parts, "as running totals")
	}
	parts = append(parts, c.remark)
	if c.unread != "" {
		parts = append(parts, text.Quote(c.unread)+" not understood")
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}

// explain adds to what is reported of a field's column.
func (l *layout) explain(f field, remark string) {
	if c, ok := l.columns[f]; ok {
		c.remark = remark
		l.columns[f] = c
	}
}
