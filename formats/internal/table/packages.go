package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
)

// PathSeparator parts the levels in a cell such as "Shell > Frame".
const PathSeparator = " > "

// parentsByColumn follows a column that names each row's summary. If it names no row at all,
// it holds the names of packages.
func (r *reader) parentsByColumn(indexes []index) parents {
	if !r.isFilled(fieldParent) {
		return nil
	}
	indexes = append(slices.Clone(indexes), newIndex(r.entries, func(_ int, e *entry) string { return r.get(e.rows[0], fieldWBS) }))
	found := make(parents)
	var orphans []*entry
	for _, e := range r.entries {
		cell := r.get(e.rows[0], fieldParent)
		// Trackers write the parent as "Task #40: Groundworks".
		_, number, _ := strings.Cut(strings.Split(cell, ":")[0], "#")
		if n, err := text.Number(cell, 0); err == nil { // as a spreadsheet may write it: 4.0E+01
			number = strconv.FormatFloat(n, 'f', -1, 64)
		}
		switch parent := cmp.Or(find(cell, indexes), find(number, indexes)); {
		case parent != nil:
			found[e] = parent
		case !isNone(cell) && cell != "0" && cell != "-1":
			orphans = append(orphans, e)
		}
	}
	if len(found) == 0 {
		r.move(fieldParent, fieldPackage)
		return nil
	}
	for _, e := range orphans {
		r.fault(e.rows[0], fieldParent, "the parent %s names no single row of the table", text.Quote(r.get(e.rows[0], fieldParent)))
	}
	r.checkAncestors(found)
	return found
}

func (r *reader) checkAncestors(found parents) {
	for _, e := range r.entries {
		depth := 0
		for above := found[e]; above != nil && depth <= source.MaxDepth; above = found[above] {
			if above == e {
				r.fault(e.rows[0], fieldParent, "%s lies within itself, as its parents form a circle", text.Quote(e.Label()))
				return
			}
			depth++
		}
	}
}

// findPackages gives a breakdown to the tasks that are under no summary row: by a column of
// packages, by WBS codes that say where they belong, or else by the headings between them.
func (r *reader) findPackages(hasSummaries bool) []*schedule.Package {
	tree := packageTree{byPath: make(map[packageKey]*schedule.Package)}
	for _, e := range r.entries {
		e.Code = r.get(e.rows[0], fieldWBS)
		if e.Code == "" && e.Role == schedule.Summary && r.codedByID {
			e.Code = e.ID
		}
	}
	switch {
	case !hasSummaries && r.isFilled(fieldWBS):
		for _, e := range r.entries {
			e.Package = tree.byCode(e.Code, r.get(e.rows[0], fieldPackage))
			if e.isHeading() && e.Package != nil {
				e.Package.Name = cmp.Or(e.Package.Name, e.Name)
			}
		}
		if r.hasOwnCodes() {
			r.dropOwnCodes(&tree)
		}
	case r.isFilled(fieldPackage):
		r.fillMerges(fieldPackage)
		r.placeByName(&tree)
	case !hasSummaries && len(r.entries) > 0 && r.entries[0].isHeading():
		var heading *schedule.Package
		for _, e := range r.entries {
			if e.isHeading() {
				heading = &schedule.Package{Name: cmp.Or(e.Name, r.get(e.rows[0], fieldLabel), e.rows[0].firstText()), Alias: r.get(e.rows[0], fieldID)}
				tree.all = append(tree.all, heading)
			}
			e.Package = heading
		}
	}
	return tree.all
}

// placeByName repeats a package down the rows that leave it empty, if it is only ever
// written on the first of its rows.
func (r *reader) placeByName(tree *packageTree) {
	cells, seen := make(map[int]string), make(map[string]bool)
	repeats := false
	for _, row := range r.rows {
		if cell := row.cell(r.at(fieldPackage)); !isNone(cell) {
			repeats = repeats || seen[cell]
			cells[row.Number], seen[cell] = cell, true
		}
	}
	last := ""
	for _, e := range r.entries {
		if cell := cells[e.rows[0].Number]; cell != "" || repeats || r.isSettled(fieldPackage) || strings.EqualFold(r.titles[r.at(fieldPackage)], "Package") {
			last = cell
		}
		e.Package = tree.byNames(last)
	}
}

// hasOwnCodes reports codes that number the activities themselves, such as 1.1 and 1.2: no
// two share one, and any names beside them are those of the package above.
func (r *reader) hasOwnCodes() bool {
	seen, names := make(map[*schedule.Package]bool), make(map[*schedule.Package]string)
	for _, e := range r.entries {
		p := e.Package
		if p == nil || e.isHeading() {
			continue
		}
		names[p.Parent] = cmp.Or(names[p.Parent], p.Name)
		if seen[p] || p.Parent != nil && p.Name != "" && p.Name != names[p.Parent] {
			return false
		}
		seen[p] = true
	}
	return !r.fromP6
}

// dropOwnCodes moves each activity into the package above its code.
func (r *reader) dropOwnCodes(tree *packageTree) {
	for _, e := range r.entries {
		if own := e.Package; own != nil && !e.isHeading() {
			e.Package = own.Parent
			if own.Name != "" && own.Parent == nil {
				e.Package = tree.byNames(own.Name)
			} else if own.Parent != nil {
				own.Parent.Name = cmp.Or(own.Parent.Name, own.Name)
			}
		}
	}
}

type packageKey struct {
	parent *schedule.Package
	name   string
}

type packageTree struct {
	all    []*schedule.Package
	byPath map[packageKey]*schedule.Package
}

// within finds or adds a package.
func (t *packageTree) within(parent *schedule.Package, name string) *schedule.Package {
	key := packageKey{parent, strings.ToLower(name)}
	if t.byPath[key] == nil {
		t.byPath[key] = &schedule.Package{Parent: parent}
		t.all = append(t.all, t.byPath[key])
	}
	return t.byPath[key]
}

// byNames is nil for an empty path.
func (t *packageTree) byNames(path string) (p *schedule.Package) {
	for _, name := range strings.SplitN(path, PathSeparator, source.MaxPackageDepth) {
		if name = text.Trim(name); name != "" {
			p = t.within(p, name)
			p.Name = cmp.Or(p.Name, name)
		}
	}
	return p
}

// byCode makes 1.2 a part of 1. The name may be empty.
func (t *packageTree) byCode(code, name string) (p *schedule.Package) {
	const longest = 200
	if isNone(code) || len(code) > longest {
		return nil
	}
	parts := strings.SplitN(strings.TrimSuffix(code, "."), ".", source.MaxPackageDepth)
	for i, part := range parts {
		p = t.within(p, part)
		p.Code = strings.Join(parts[:i+1], ".")
	}
	p.Name = cmp.Or(p.Name, name)
	return p
}
