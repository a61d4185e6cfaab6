package table

import (
	"maps"
	"slices"
	"strings"
)

// Kind is a sort of table. All sorts share one reader of headers, figures and rows of
// sums, and differ in what their headings mean.
type Kind struct {
	// Name is the table's in a TableReading, and before a field in --column.
	Name string
	// SheetTitle is a sheet that is taken whatever the others hold. It may be empty.
	SheetTitle string

	// rowNoun says what a row stands for.
	rowNoun string
	// fields are those that --column may name.
	fields []field
	// figures are the fields that hold numbers in each row, and so never in a header.
	figures    []field
	understand func(heading string) meaning
	// score says how much a header looks like this kind's; 0 is not at all.
	score func(*layout) int
	// fixedLayout finds the header of a known program's export, or gives nil. It may be nil.
	fixedLayout func(*Grid) *layout
}

const scheduleName = "schedule"

// Schedule is the table of activities.
var Schedule = &Kind{
	Name: scheduleName, rowNoun: "activity", fields: slices.Sorted(maps.Keys(headings)),
	figures:    []field{fieldDuration, fieldLikely, fieldFinish},
	understand: understand, score: scoreSchedule, fixedLayout: p6Activities.layout,
}

// Score says how much a grid looks like such a table; 0 is not at all.
func (k *Kind) Score(grid *Grid, mapping map[string]string) int {
	return k.findLayout(grid, mapping).score()
}

// HasField reports a name that --column takes for this kind.
func (k *Kind) HasField(name string) bool { return k.fieldNamed(name) != "" }

// fieldNamed takes a field's name or any spelling of it.
func (k *Kind) fieldNamed(name string) field {
	if slices.Contains(k.fields, field(name)) {
		return field(name)
	}
	if f := k.understand(name).field; f != fieldCostPart {
		return f
	}
	return fieldCost
}

func (k *Kind) fieldNames() string {
	names := make([]string, len(k.fields))
	for i, f := range k.fields {
		names[i] = string(f)
	}
	return strings.Join(names, ", ")
}

func (k *Kind) isSchedule() bool { return k.Name == scheduleName }

// flag shows how to give a field a column.
func (k *Kind) flag(f field, column string) string {
	if k.isSchedule() {
		return "--column " + string(f) + "=" + column
	}
	return "--column " + k.Name + "." + string(f) + "=" + column
}

func scoreSchedule(l *layout) int {
	score, words := len(l.columns), 0
	for _, c := range l.columns {
		if len(l.titles[c.index]) > 1 || c.isMapped() {
			words++
		}
	}
	// Among figures, one known word or an activity called I makes no header.
	if words <= 1 && len(l.titles) > 1 && slices.ContainsFunc(l.titles, startsWithDigit) && !l.columns[fieldDuration].isMapped() {
		return 0
	}
	for f, weight := range map[field]int{fieldPredecessors: 4, fieldPredecessorDetails: 4, fieldSuccessors: 2, fieldSuccessorDetails: 2, fieldCost: 2} {
		if l.has(f) {
			score += weight
		}
	}
	if l.has(fieldStartEvent) && l.has(fieldEndEvent) {
		score += 2
	}
	switch {
	case l.has(fieldDuration) || l.has(fieldLikely):
		score += 20
	case l.hasDates():
		score += 10
	}
	return score
}

// scoreAttachment favours a header with one of the kind's figures, beside the work that it is for.
func scoreAttachment(l *layout) int {
	const essential = 10
	score := len(l.columns) + len(l.parts)
	if slices.ContainsFunc(l.kind.figures, l.has) || len(l.parts) > 0 {
		score += essential
	}
	if slices.ContainsFunc([]field{fieldID, fieldLabel, fieldName, fieldWBS, fieldActivities, fieldPackages}, l.has) {
		score += essential
	}
	return score
}
