package mspdi

import (
	"regexp"
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
)

// Project's PERT analysis keeps its estimates in the custom fields Duration1 and Duration3.
// Risk tools use any field, and say so in its alias.
const (
	duration1Field = "188743783"
	duration3Field = "188743785"
)

//nolint:misspell // Some are not English.
var (
	optimisticAlias  = regexp.MustCompile(`optimi|ottimi|best.?case|shortest|\bmin(?:imum|imale?)?\b|\blow\b|乐观`)
	pessimisticAlias = regexp.MustCompile(`pes+imi|worst.?case|longest|\bmax(?:imum|imale?)?\b|\bhigh\b|悲观`)
)

// rangeField is the id of the custom field for one end of a range, or empty.
func (r *reader) rangeField(alias *regexp.Regexp, usual string) string {
	for _, field := range r.doc.ExtendedAttributes {
		id := strings.TrimSpace(field.FieldID)
		isDuration := id == usual || strings.HasPrefix(field.FieldName, "Dur") || strings.HasPrefix(field.FieldName, "Dauer") || field.FieldName == ""
		if isDuration && alias.MatchString(text.Fold(field.Alias)) {
			return id
		}
	}
	usedOtherwise := slices.ContainsFunc(r.doc.ExtendedAttributes, func(field attribute) bool {
		return strings.TrimSpace(field.FieldID) == usual && text.Trim(field.Alias) != ""
	})
	if usedOtherwise {
		return ""
	}
	return usual
}

// addRanges passes over a task whose fields are empty, which Project writes as 0.
func (r *reader) addRanges() {
	fields := [2]string{r.rangeField(optimisticAlias, duration1Field), r.rangeField(pessimisticAlias, duration3Field)}
	for i, task := range r.out.Tasks {
		var ends [2]schedule.Span
		var found [2]bool
		for _, field := range r.doc.Tasks[i].ExtendedAttribute {
			end := slices.Index(fields[:], strings.TrimSpace(field.FieldID))
			if end >= 0 && fields[end] != "" && isoDuration.MatchString(strings.TrimSpace(field.Value)) {
				ends[end] = inFormat(r.duration(task.Place, "a custom duration", field.Value), r.doc.Tasks[i].DurationFormat)
				found[end] = true
			}
		}
		switch {
		case task.Role != schedule.Work || ends[1] == schedule.Span{}:
		case found[0]:
			task.Modes[0].Range = schedule.Range{Given: true, Shortest: ends[0], Longest: ends[1]}
		default:
			r.file.Warn(source.BadRanges, task.ID)
		}
	}
}
