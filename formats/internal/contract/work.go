package contract

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/paysched/paysched/formats/internal/idcell"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Work is an activity, a package or an event. Exactly one field is set.
type Work struct {
	Activity       *pb.Activity
	Package, Event string
}

// Aliases are what else a schedule file calls its work, by the id in the instance.
type Aliases struct {
	// ActivityCodes and PackageCodes are WBS codes.
	ActivityCodes, PackageCodes map[string]string
	// PackageRows are the ids of summary rows, or P6's codes with the project's in front.
	PackageRows map[string]string
}

// ErrUnknownWork is the cause of a name that the project does not have.
var ErrUnknownWork = errors.New("the project has no activity or event")

// workByKey holds up to two pieces of work for a key, which is enough to show that it is
// ambiguous.
type workByKey map[string][]Work

func (m workByKey) add(key string, work Work) {
	if key != "" && len(m[key]) < 2 && !slices.Contains(m[key], work) {
		m[key] = append(m[key], work)
	}
}

// register finds work by one sort of id: as it is, or as people retype it.
type register struct{ exact, loose workByKey }

func newRegister() register { return register{make(workByKey), make(workByKey)} }

func (r register) add(id string, work Work) {
	r.exact.add(id, work)
	r.loose.add(looseID(id), work)
}

func looseID(id string) string {
	visible := strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || !unicode.IsGraphic(r) {
			return -1
		}
		return r
	}, width.Fold.String(id))
	if strings.ContainsFunc(text.Trim(id), unicode.IsSpace) && !strings.ContainsFunc(id, unicode.IsLetter) {
		return id // "1 2" is a list
	}
	return idcell.Loosen(strings.TrimSuffix(visible, "."))
}

func nameWords(name string) []string {
	name = strings.ReplaceAll(text.Fold(width.Fold.String(name)), "&", " and ")
	return strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// looseName is empty for a name without letters, which would hide a wrong id.
func looseName(name string) string {
	if !strings.ContainsFunc(name, unicode.IsLetter) {
		return ""
	}
	return strings.Join(nameWords(name), " ")
}

// WorkIndex finds a project's work by whatever people call it.
type WorkIndex struct {
	instance                                     *pb.Instance
	activities, events, packages, rows, wbsCodes register
	activityNames, packageNames                  workByKey
	packageByID                                  map[string]*pb.Package
	// members holds the activities under each package.
	members  map[string][]*pb.Activity
	position map[*pb.Activity]int
	// listed counts the work that ranges have stood for, to bound it.
	listed int
}

// NewWorkIndex takes any instance, valid or not.
func NewWorkIndex(instance *pb.Instance, aliases Aliases) *WorkIndex {
	x := &WorkIndex{
		instance: instance, activities: newRegister(), events: newRegister(), packages: newRegister(), rows: newRegister(), wbsCodes: newRegister(),
		activityNames: make(workByKey), packageNames: make(workByKey), packageByID: make(map[string]*pb.Package),
		members: make(map[string][]*pb.Activity), position: make(map[*pb.Activity]int),
	}
	for _, p := range instance.GetPackages() {
		work := Work{Package: p.GetId()}
		x.packageByID[p.GetId()] = p
		x.packages.add(p.GetId(), work)
		x.rows.add(aliases.PackageRows[p.GetId()], work)
		x.wbsCodes.add(aliases.PackageCodes[p.GetId()], work)
		x.packageNames.add(looseName(p.GetName()), work)
	}
	arrow := isArrow(instance)
	addEvent := func(id string) { x.events.exact.add(id, Work{Event: id}) }
	if !arrow {
		addEvent("start")
		addEvent("end")
	}
	for i, a := range instance.GetActivities() {
		work := Work{Activity: a}
		x.position[a] = i
		x.activities.add(a.GetId(), work)
		x.wbsCodes.add(aliases.ActivityCodes[a.GetId()], work)
		x.activityNames.add(looseName(a.GetName()), work)
		start, finish := eventsOfActivity(a, arrow)
		addEvent(start)
		addEvent(finish)
		for _, id := range x.Above(work) {
			x.members[id] = append(x.members[id], a)
		}
	}
	return x
}

// Above lists the packages that hold the work, from the nearest up.
func (x *WorkIndex) Above(work Work) (ids []string) {
	id := cmp.Or(work.Activity.GetPackage(), x.packageByID[work.Package].GetParent())
	for ; id != "" && len(ids) < source.MaxPackageDepth; id = x.packageByID[id].GetParent() {
		ids = append(ids, id)
	}
	return ids
}

// Under lists the activities in a package and in those within it.
func (x *WorkIndex) Under(packageID string) []*pb.Activity { return x.members[packageID] }

// Find takes an id, a WBS code, a name that only one piece of work has, or an id with its
// name. An id that both an activity and a package have is the activity's, unless packages
// come first. "event:" or "package:" before an id settles it too.
func (x *WorkIndex) Find(given string, packagesFirst bool) (Work, error) {
	found := x.byID(given, packagesFirst)
	if len(found) == 0 {
		found = x.byName(given, packagesFirst)
	}
	if len(found) == 0 {
		found = x.byIDAndName(text.Trim(given), packagesFirst)
	}
	switch {
	case len(found) > 1:
		return Work{}, fmt.Errorf("%s may be %s or %s; give one by its id alone", text.Quote(given), x.describe(found[0]), x.describe(found[1]))
	case len(found) == 0 && packagesFirst:
		return Work{}, unknownPackage(given)
	case len(found) == 0 && len(x.packageByID) > 0:
		return Work{}, fmt.Errorf("%w %s, and no such package", ErrUnknownWork, text.Quote(given))
	case len(found) == 0:
		return Work{}, fmt.Errorf("%w %s", ErrUnknownWork, text.Quote(given))
	case found[0].Package != "" && len(x.Under(found[0].Package)) == 0:
		return Work{}, fmt.Errorf("%s has no activities", x.describe(found[0]))
	}
	return found[0], nil
}

type unknownPackage string

func (p unknownPackage) Error() string { return "the project has no package " + text.Quote(string(p)) }
func (unknownPackage) Unwrap() error   { return ErrUnknownWork }

func (x *WorkIndex) byID(given string, packagesFirst bool) []Work {
	registers := []register{x.activities, x.events, x.rows, x.packages, x.wbsCodes}
	if packagesFirst {
		registers = []register{x.packages, x.wbsCodes, x.rows, x.activities}
	}
	trimmed := text.Trim(given)
	for _, id := range []string{given, trimmed} {
		for _, r := range registers {
			if found := r.exact[id]; found != nil {
				return found
			}
		}
	}
	if id, forced := strings.CutPrefix(trimmed, "event:"); forced {
		return x.events.exact[id]
	}
	if id, forced := strings.CutPrefix(trimmed, "package:"); forced {
		return x.packages.exact[id]
	}
	loose := looseID(given)
	for _, r := range registers {
		if found := r.loose[loose]; found != nil {
			return found
		}
	}
	return nil
}

func (x *WorkIndex) byName(given string, packagesFirst bool) []Work {
	name := looseName(given)
	packages, activities := x.packageNames[name], x.activityNames[name]
	switch {
	case packagesFirst && len(packages) > 0:
		return packages
	case len(packages) == 1 && len(activities) == 1 && slices.Equal(x.Under(packages[0].Package), []*pb.Activity{activities[0].Activity}):
		return activities
	}
	return slices.Concat(activities, packages)
}

// byIDAndName reads "A20 - Slab", "A20 Slab" and "Slab (A20)". The name may be cut short
// or reworded, but not be that of other work.
func (x *WorkIndex) byIDAndName(given string, packagesFirst bool) []Work {
	var readings [][2]string
	if end := strings.IndexFunc(given, func(r rune) bool { return unicode.IsSpace(r) || r == ':' || r == '(' }); end > 0 {
		readings = append(readings, [2]string{strings.Trim(given[:end], "[]"), given[end:]})
	}
	if open := strings.LastIndexAny(given, "(["); open > 0 {
		readings = append(readings, [2]string{strings.Trim(given[open:], "()[]"), given[:open]})
	}
	for _, reading := range readings {
		id, name := reading[0], reading[1]
		namesakes := x.byName(name, false)
		for _, work := range slices.Concat(x.byID(id, packagesFirst), x.byID(id, !packagesFirst)) {
			if looseName(name) != "" && looseName(name) == looseName(x.nameOf(work)) {
				return []Work{work}
			}
		}
		found := x.byID(id, packagesFirst)
		switch {
		case len(found) != 1 || x.mayBeList(name):
		case len(namesakes) > 0:
			return []Work{found[0], namesakes[0]}
		case sharesWord(name, x.nameOf(found[0])):
			return found
		}
	}
	return nil
}

// mayBeList reports words that could name further work.
func (x *WorkIndex) mayBeList(words string) bool {
	return strings.ContainsAny(words, ",&+") || slices.ContainsFunc(strings.Fields(words), func(word string) bool {
		return word == "and" || x.byID(word, false) != nil
	})
}

func sharesWord(a, b string) bool {
	const shortest = 3
	others := nameWords(b)
	return slices.ContainsFunc(nameWords(a), func(word string) bool { return len(word) >= shortest && slices.Contains(others, word) })
}

func (x *WorkIndex) nameOf(work Work) string {
	return cmp.Or(work.Activity.GetName(), x.packageByID[work.Package].GetName())
}

func (x *WorkIndex) describe(work Work) string {
	words := "event " + text.Quote(work.Event)
	if work.Activity != nil {
		words = "activity " + text.Quote(work.Activity.GetId())
	} else if work.Package != "" {
		words = "package " + text.Quote(work.Package)
	}
	if name := x.nameOf(work); name != "" {
		words += " (" + text.Quote(name) + ")"
	}
	return words
}
