package table

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
)

// parents maps an entry to the summary above it.
type parents map[*entry]*entry

// findSummaries believes a column of parents, outline levels or WBS codes. Dotted ids,
// indents and sums are only hints, and count where the money bears them out. It reports
// whether it found any.
func (r *reader) findSummaries(named parents) bool {
	found := named
	if len(found) == 0 && !r.has(fieldStartEvent) && !r.fromP6 {
		found = r.parentsByOutline()
	}
	r.applyParents(found)
	return slices.ContainsFunc(r.entries, func(e *entry) bool { return e.Parent != nil })
}

func (r *reader) parentsByOutline() parents {
	found := r.parentsByLevel()
	if len(found) == 0 {
		found = r.parentsByWBS()
	}
	for n, hint := range []func() parents{
		func() parents { return r.parentsByCode(func(e *entry) string { return e.ID }) },
		r.parentsByIndent,
		r.parentsByMark,
	} {
		if len(found) == 0 {
			if found = hint(); !r.addsUp(found) {
				found = nil
			}
			r.codedByID = n == 0 && len(found) > 0
		}
	}
	marked := slices.ContainsFunc(r.entries, func(e *entry) bool { return e.Role == schedule.Summary })
	if len(found) == 0 && (marked || !r.has(fieldSummary) && !r.has(fieldLevel)) {
		found = r.parentsBySum()
	}
	return found
}

func (r *reader) applyParents(found parents) {
	for child, parent := range found {
		child.Parent = parent.Task
	}
	for _, e := range r.entries {
		for above := found[e]; above != nil && above.Role == schedule.Work && !e.isHeading(); above = found[above] {
			above.Role = schedule.Summary
		}
	}
	// An activity is no summary for having a note indented under it.
	for child, parent := range found {
		if parent.Role == schedule.Work && parent.timed {
			child.Parent = nil
		}
	}
	r.checkMarkedSummaries(found)
}

func (e *entry) isHeading() bool {
	return !e.timed && !e.costed && !e.linked && !e.Milestone && e.Role == schedule.Work
}

// checkMarkedSummaries keeps a summary whose rows are unknown from adding its
// total to theirs.
func (r *reader) checkMarkedSummaries(found parents) {
	known := make(map[*entry]bool)
	for _, parent := range found {
		known[parent] = true
	}
	for _, e := range r.entries {
		if e.Role == schedule.Summary && !known[e] && !r.has(fieldStartEvent) && !r.fromP6 {
			e.Modes[0].Cost, e.Value = 0, 0
		}
	}
}

func (r *reader) parentsBy(level func(*entry) (int, bool)) parents {
	found, byTask := make(parents), make(map[*schedule.Task]*entry, len(r.entries))
	var outline schedule.Outline
	for _, e := range r.entries {
		if n, ok := level(e); ok {
			byTask[e.Task] = e
			if parent := outline.Parent(e.Task, n); parent != nil {
				found[e] = byTask[parent]
			}
		}
	}
	return found
}

// parentsByLevel passes over a "Level" column that holds the floors of a building.
func (r *reader) parentsByLevel() parents {
	found := r.parentsBy(func(e *entry) (int, bool) {
		level, err := text.Number(r.get(e.rows[0], fieldLevel), 0)
		return int(min(level, math.MaxInt32)), err == nil
	})
	if r.has(fieldLevel) && len(words(r.titles[r.at(fieldLevel)])) == 1 && r.columns[fieldLevel].rank > 0 && !r.addsUp(found) {
		delete(r.columns, fieldLevel)
		return nil
	}
	return found
}

// parentsByWBS passes over codes that only say where activities belong, as P6's
// do: a would-be summary is then work of its own, which the rows under it outlast
// or follow.
func (r *reader) parentsByWBS() parents {
	found := r.parentsByCode(func(e *entry) string { return r.get(e.rows[0], fieldWBS) })
	if len(found) == 0 || r.addsUp(found) {
		return found
	}
	for child, parent := range found {
		follows := slices.ContainsFunc(child.Links, func(link schedule.Link) bool { return link.From == parent.Task })
		length := r.days(parent.Modes[0].Duration)
		isPlaced := r.has(fieldID) && strings.EqualFold(r.titles[r.at(fieldWBS)], "WBS Code")
		if parent.Role == schedule.Work && parent.timed && (follows || isPlaced || length < r.days(child.Modes[0].Duration)) {
			return nil
		}
	}
	return found
}

// parentsByCode puts 1.2.3 under the latest 1.2 or 1.2.0 or, failing that, 1.
// Rows that share a code are the activities of one WBS node, not a summary.
func (r *reader) parentsByCode(codeOf func(*entry) string) parents {
	codes, uses := make([]string, len(r.entries)), make(map[string]int)
	for i, e := range r.entries {
		codes[i] = strings.TrimSuffix(strings.TrimSuffix(strings.TrimSuffix(codeOf(e), "."), ".0"), ".00")
		uses[codes[i]]++
	}
	found, latest := make(parents), make(map[string]*entry)
	for i, e := range r.entries {
		code := codes[i]
		for depth := 0; depth < source.MaxDepth && found[e] == nil && strings.Contains(code, "."); depth++ {
			if code = code[:strings.LastIndexByte(code, '.')]; latest[code] != nil {
				found[e] = latest[code]
			}
		}
		if found[e] == nil && latest["0"] == r.entries[0] && codes[i] != "" && codeOf(r.entries[0]) == r.get(r.entries[0].rows[0], fieldWBS) {
			found[e] = latest["0"] // Microsoft Project's row for the whole project
		}
		if codes[i] != "" && (uses[codes[i]] == 1 || !e.linked && latest[codes[i]] == nil && (!e.timed || e.Role == schedule.Summary)) {
			latest[codes[i]] = e
		}
	}
	return found
}

func (r *reader) parentsByIndent() parents {
	const spacesPerLevel = 2 // a single space is a slip
	return r.parentsBy(func(e *entry) (indent int, ok bool) {
		row := e.rows[0]
		for _, f := range []field{fieldID, fieldName, fieldLabel} {
			cell := row.raw(r.at(f))
			if text.Trim(cell) == "" {
				continue
			}
			// Spaces on both sides are padding.
			if trimmed := strings.TrimLeftFunc(cell, unicode.IsSpace); trimmed == text.Trim(cell) && (f != fieldID || !unicode.IsDigit(rune(trimmed[0]))) {
				indent = max(indent, len([]rune(cell[:len(cell)-len(trimmed)]))/spacesPerLevel)
			}
			if r.grid.Styles != nil {
				indent = max(indent, r.grid.Styles.Indent(row.Number, r.at(f)))
			}
		}
		return indent, true
	})
}

// parentsByMark gives a row that is marked as a summary the rows up to the next.
func (r *reader) parentsByMark() parents {
	return r.parentsBy(func(e *entry) (int, bool) {
		if e.Role == schedule.Summary {
			return 0, true
		}
		return 1, true
	})
}

// addsUp reports whether every would-be summary looks like one: it lasts as long
// as each row under it, and its cost is blank or their sum.
func (r *reader) addsUp(found parents) bool {
	sums, counts := make(map[*entry]float64), make(map[*entry]int)
	for _, e := range slices.Backward(r.entries) {
		cost := e.Modes[0].Cost
		if counts[e] > 0 {
			if cost != 0 && !sameSum(cost, sums[e], counts[e]) && (sums[e] != 0 || e.timed && e.linked) {
				return false
			}
			cost = max(cost, sums[e])
		}
		if parent := found[e]; parent != nil && e.Role != schedule.Omitted {
			if length := r.days(parent.Modes[0].Duration); length > 0 && length < r.days(e.Modes[0].Duration) {
				return false
			}
			sums[parent], counts[parent] = sums[parent]+cost, counts[parent]+1
		}
	}
	return true
}

// sameSum allows for each part having been rounded to a cent.
func sameSum(total, sum float64, parts int) bool {
	return math.Abs(total-sum) <= 0.005*float64(parts+1)+1e-9*total
}
