package table

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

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
			add(x.loose, loosen(key), e)
		}
	}
	return x
}

var paddedNumber = regexp.MustCompile(`^0*(\d+)(?:[.,]0+)?$`)

// loosen undoes what typing and spreadsheets do to an id: a1 for A1, 7.0 for 007.
func loosen(id string) string {
	if match := paddedNumber.FindStringSubmatch(id); match != nil {
		return match[1]
	}
	return strings.ToLower(id)
}

func (x index) find(name string) *entry {
	if e, ok := x.exact[name]; ok {
		return e
	}
	return x.loose[loosen(name)]
}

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
	}
}

// chooseIDs takes whichever of labels, row numbers, names and WBS codes most
// links refer to.
func (r *reader) chooseIDs(label, name, wbs func(int, *entry) string) func(int, *entry) string {
	first := 1
	if len(r.entries) > 0 && r.get(r.entries[0].rows[0], fieldLevel) == "0" && r.levelZeroIsProject() {
		first = 0
	}
	number := func(i int, _ *entry) string { return strconv.Itoa(first + i) }
	best, most := number, -1
	for choice, id := range []func(int, *entry) string{label, number, name, wbs} {
		indexes, found := []index{newIndex(r.entries, id)}, 0
		if len(indexes[0].exact) == 0 {
			continue
		}
		r.eachLinkCell(func(_ *entry, _ Row, _ field, cell string) {
			for _, token := range r.splitLinks(cell, indexes) {
				if _, ok := parseLink(token, indexes); ok {
					found++
				}
			}
		})
		if found > most {
			best, most, r.numbered = id, found, choice == 1
		}
	}
	if last := len(r.entries) - 1; r.numbered && most > 0 {
		if gaps := r.entries[last].rows[0].Number - r.entries[0].rows[0].Number - last; gaps > 0 {
			r.file.Note("row_numbers", gaps, "the table has no id column, so links count its tasks from %d, passing over %s between them",
				first, text.Count(gaps, "blank or repeated row"))
		}
	}
	return best
}

// levelZeroIsProject reports Microsoft Project's own summary row, whose number is 0.
func (r *reader) levelZeroIsProject() bool {
	for _, e := range r.entries[1:] {
		if r.get(e.rows[0], fieldLevel) == "0" {
			return false
		}
	}
	return true
}
