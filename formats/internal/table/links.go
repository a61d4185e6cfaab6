package table

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/idcell"
	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
)

func (r *reader) eachLinkCell(visit func(e *entry, row Row, f field, cell string)) {
	fields := slices.Clone(linkFields)
	for n := 2; n <= source.MaxModes; n++ {
		fields = append(fields, numbered(fieldPredecessors, n))
	}
	fields = slices.DeleteFunc(fields, func(f field) bool { return !r.has(f) })
	for _, f := range fields {
		separators := 0
		for _, e := range r.entries {
			for _, row := range e.rows {
				cell := r.get(row, f)
				// Later modes may repeat the first one's links.
				if cell == "" || r.file.Hopeless() || row.Number != e.rows[0].Number && cell == r.get(e.rows[0], f) && !r.has(fieldLinkType) {
					continue
				}
				if separators += len(linkSeparator.FindAllStringIndex(cell, source.MaxLinks)); separators > 2*source.MaxLinks || len(cell) > maxLinkCell {
					r.fault(row, f, "the links are above the limit of %d, or of %d bytes in a cell", source.MaxLinks, maxLinkCell)
					return
				}
				visit(e, row, f, cell)
			}
		}
	}
}

const maxLinkCell = 1 << 19

// readLinks takes the links between two activities from the first column that has any.
func (r *reader) readLinks(indexes []index) {
	sources := make(map[[2]*entry]field)
	isNew := func(e, other *entry, f field) bool {
		pair := [2]*entry{other, e}
		if isSuccessors(f) {
			pair = [2]*entry{e, other}
		}
		sources[pair] = cmp.Or(sources[pair], f)
		return sources[pair] == f || !slices.Contains(linkFields, f)
	}
	r.eachLinkCell(func(e *entry, row Row, f field, cell string) {
		for _, token := range r.mendLinks(e, row, f, r.withoutCutEnd(e, row, f, cell, indexes), indexes) {
			ref, ok := parseLink(token, indexes)
			switch {
			case ok && ref.other == e:
				r.fault(row, f, "%s links the activity to itself", text.Quote(token))
			case ok && isNew(e, ref.other, f):
				r.bareLags = append(r.bareLags, r.addLink(e, row, f, ref)...)
			case ok:
			case isNone(token) || idcell.Loosen(token) == "0" || strings.EqualFold(token, "start"):
			case strings.Contains(token, ".") && r.isStored(row, f):
				r.fault(row, f, "there is no activity %s; if the spreadsheet took a list for a decimal number, part it with a semicolon", text.Quote(token))
			default:
				r.fault(row, f, "%s names no single activity, or is not a link such as 3, 3FS+2d or 7SS-25%%", text.Quote(token))
			}
		}
	})
	r.addP6Links(indexes)
}

// addLink returns the lag if it has no unit.
func (s *sheet) addLink(e *entry, row Row, f field, ref reference) (bare []bareLag) {
	if cell := s.get(row, fieldLinkType); ref.linkType == 0 && !isNone(cell) {
		if ref.linkType = linkTypes[strings.TrimPrefix(strings.Join(words(cell), ""), "pr")]; ref.linkType == 0 {
			s.fault(row, fieldLinkType, "%s is not FS, SS, FF or SF", text.Quote(cell))
		}
	}
	link, lagField := schedule.Link{Type: ref.linkType}, f
	if ref.lag == "" && !isNone(s.get(row, fieldLag)) {
		ref.lag, lagField = minuses.Replace(s.get(row, fieldLag)), fieldLag
	}
	if ref.lag != "" {
		lag, err := s.span(row, lagField, text.Trim(strings.TrimLeft(ref.lag, "+-")))
		if err != nil {
			s.fault(row, lagField, "the lag %s %v", text.Quote(ref.lag), err)
		}
		if link.Lag = lag; strings.HasPrefix(strings.TrimPrefix(ref.lag, "+"), "-") {
			link.Lag = schedule.Span{Days: -lag.Days, Hours: -lag.Hours, ElapsedDays: -lag.ElapsedDays, Percent: -lag.Percent}
		}
	}
	before, after := ref.other, e
	if isSuccessors(f) {
		before, after = after, before
	}
	link.From, before.linked, after.linked = before.Task, true, true
	after.Links = append(after.Links, link)
	digits := text.Trim(strings.TrimLeft(ref.lag, "+-"))
	if link.Lag == (schedule.Span{}) || !isDigits(digits) || cmp.Or(s.shownUnit(row, lagField), s.columns[lagField].unit) != (unit{}) {
		return nil
	}
	amount, _ := s.number(row, lagField, digits) // read without a fault above
	return []bareLag{{before: before, after: after, position: len(after.Links) - 1, amount: math.Copysign(amount, s.days(link.Lag))}}
}
