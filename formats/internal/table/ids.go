package table

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/paysched/paysched/formats/internal/idcell"
	"github.com/paysched/paysched/formats/internal/text"
)

// index finds entries by a name. A name that several share maps to nil.
type index struct{ exact, loose map[string]*entry }

func newIndex(entries []*entry, name func(i int, e *entry) string) index {
	x := index{make(map[string]*entry, len(entries)), make(map[string]*entry, len(entries))}
	add := func(to map[string]*entry, key string, e *entry) {
		if _, taken := to[key]; taken {
			e = nil
		}
		to[key] = e
	}
	for i, e := range entries {
		if key := name(i, e); key != "" {
			add(x.exact, key, e)
			add(x.loose, idcell.Loosen(key), e)
		}
	}
	return x
}

func (x index) find(name string) *entry {
	if e, ok := x.exact[name]; ok {
		return e
	}
	return x.loose[idcell.Loosen(name)]
}

// settleIDs passes over a column that numbers the rows, if the links name the activities by
// the ids in another.
func (r *reader) settleIDs() {
	const sample = 200
	named := func(c column) (count int) {
		ids := make(map[string]bool)
		for _, row := range r.rows {
			ids[row.cell(c.index)] = true
		}
		for _, row := range r.rows[:min(len(r.rows), sample)] {
			if first := leadingID.FindString(cmp.Or(r.get(row, fieldPredecessors), r.get(row, fieldPredecessorDetails))); first != "" && ids[first] {
				count++
			}
		}
		return count
	}
	for _, rival := range r.claims {
		saysActivity := slices.ContainsFunc(words(r.titles[rival.index]), isWorkWord)
		if rival.field == fieldID && saysActivity && !r.isSettled(fieldID) && rival.index != r.at(fieldID) && named(rival) > named(r.columns[fieldID]) {
			r.columns[fieldID] = rival
		}
	}
}

var leadingID = regexp.MustCompile(`^[^,;:\s]+`)

// assignIDs gives every entry an id, and returns the indexes that links may
// refer to, that of the ids first.
func (r *reader) assignIDs() []index {
	byField := func(f field) func(int, *entry) string {
		return func(_ int, e *entry) string { return r.get(e.rows[0], f) }
	}
	if !r.has(fieldID) {
		id := r.chooseIDs(byField(fieldLabel), byField(fieldName), byField(fieldWBS))
		for i, e := range r.entries {
			if e.ID = id(i, e); e.ID != byField(fieldLabel)(i, e) {
				e.Name = cmp.Or(e.Name, byField(fieldLabel)(i, e))
			}
		}
	}
	for _, e := range r.entries {
		e.ID = cmp.Or(e.ID, "row"+strconv.Itoa(e.rows[0].Number))
	}
	return []index{
		newIndex(r.entries, func(_ int, e *entry) string { return e.ID }),
		newIndex(r.entries, func(_ int, e *entry) string {
			if _, err := text.Number(e.Name, '.'); err == nil {
				return "" // it would hide a wrong id
			}
			return e.Name
		}),
		newIndex(r.entries, func(i int, e *entry) string {
			if label := byField(fieldLabel)(i, e); label != "" && !startsWithDigit(label) {
				return label
			}
			return strings.Trim(leadingLetter.FindString(e.Name), "( -–.:)")
		}),
	}
}

// leadingLetter begins a name such as "B. Pour".
var leadingLetter = regexp.MustCompile(`^\(?[A-Z]{1,2} ?[-–.:)] `)

// chooseIDs takes whichever of labels, row numbers, names and WBS codes most
// links refer to.
func (r *reader) chooseIDs(label, name, wbs func(int, *entry) string) func(int, *entry) string {
	if r.numbering != nil {
		return r.numberer(*r.numbering)
	}
	numberings := r.rankNumberings()
	number := r.numberer(numberings[0].numbering)
	best, most, numbered := number, -1, true
	for choice, id := range []func(int, *entry) string{label, number, name, wbs} {
		indexes, found := []index{newIndex(r.entries, id)}, 0
		if len(indexes[0].exact) == 0 {
			continue
		}
		r.eachReference(indexes, func(*entry, field, reference) { found++ })
		if found > most {
			best, most, numbered = id, found, choice == 1
		}
	}
	if numbered && most > 0 {
		r.warnOfNumbering(numberings)
	}
	return best
}

// eachReference visits the links that the indexes resolve.
func (r *reader) eachReference(indexes []index, visit func(*entry, field, reference)) {
	r.eachLinkCell(func(e *entry, _ Row, f field, cell string) {
		for _, token := range r.splitLinks(cell, indexes) {
			if ref, ok := parseLink(token, indexes); ok {
				visit(e, f, ref)
			}
		}
	})
}
