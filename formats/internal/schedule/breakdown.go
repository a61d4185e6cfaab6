package schedule

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/source"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// codePrefix sets packages' ids apart where their codes are also ids of activities,
// as in Microsoft Project, which numbers both from 1.
const codePrefix = "WBS-"

// Package is a node of the work breakdown.
type Package struct {
	// Code is the whole WBS code, such as 1.2. Without one, the package is numbered
	// by its place.
	Code, Name string
	// Alias is something else that the file calls it, such as a summary row's id.
	Alias  string
	Parent *Package

	children []*Package
	// activities counts those at or under it.
	activities int
	id         string
}

// breakdown turns a project's packages and summaries into an instance's packages.
type breakdown struct {
	file *source.File
	// all is in the file's order.
	all       []*Package
	ofSummary map[*Task]*Package
}

// addBreakdown gives the instance its packages. work has the task of each activity.
func (b *builder) addBreakdown(built *Built, work []*Task) {
	d := breakdown{file: b.file, all: slices.Clone(b.Packages), ofSummary: make(map[*Task]*Package)}
	d.addSummaries(b.Tasks)
	for _, task := range work {
		for p := d.holder(task); p != nil; p = p.Parent {
			p.activities++
		}
	}
	tops := d.tops(len(work))
	number(tops, "")
	kept := d.withinLimits(tops)
	assignIDs(kept, work)

	built.Aliases = contract.Aliases{ActivityCodes: make(map[string]string), PackageCodes: make(map[string]string), PackageRows: make(map[string]string)}
	for _, p := range kept {
		built.Instance.Packages = append(built.Instance.Packages, &pb.Package{Id: p.id, Name: p.Name, Parent: nearestID(p.Parent)})
		built.Aliases.PackageCodes[p.id] = p.Code
		built.Aliases.PackageRows[p.id] = p.Alias
	}
	for i, task := range work {
		built.Instance.Activities[i].Package = nearestID(d.holder(task))
		if task.Code != "" && (task.Package == nil || task.Package.Code != task.Code) {
			built.Aliases.ActivityCodes[task.ID] = task.Code
		}
	}
}

func (d *breakdown) addSummaries(tasks []*Task) {
	for _, task := range tasks {
		if task.Role == Summary {
			d.ofSummary[task] = &Package{Code: task.Code, Name: task.Name, Alias: task.ID}
			d.all = append(d.all, d.ofSummary[task])
		}
	}
	for task, p := range d.ofSummary {
		p.Parent = d.holder(task)
	}
}

// holder is the package that holds a task directly, or nil.
func (d *breakdown) holder(task *Task) *Package {
	for above := task.Parent; above != nil; above = above.Parent {
		if p := d.ofSummary[above]; p != nil {
			return p
		}
	}
	return task.Package
}

// tops joins up the packages that have activities, and returns the highest that do not
// stand for the whole project.
func (d *breakdown) tops(activities int) (tops []*Package) {
	for _, p := range d.all {
		switch {
		case p.activities == 0:
		case p.Parent == nil:
			tops = append(tops, p)
		default:
			p.Parent.children = append(p.Parent.children, p)
		}
	}
	for len(tops) == 1 && tops[0].activities == activities {
		tops = tops[0].children
	}
	return tops
}

// number gives packages without a code one by their place, such as 2.1.
func number(siblings []*Package, prefix string) {
	for i, p := range siblings {
		place := prefix + strconv.Itoa(i+1)
		p.Code = cmp.Or(p.Code, place)
		number(p.children, place+".")
	}
}

// withinLimits lists as many whole levels as an instance may have, each package before
// those in it. The top level always fits, as each package has an activity.
func (d *breakdown) withinLimits(tops []*Package) (kept []*Package) {
	levels, count := 0, 0
	for level := tops; len(level) > 0 && levels < source.MaxPackageDepth && count+len(level) <= source.MaxPackages; levels++ {
		count += len(level)
		var next []*Package
		for _, p := range level {
			next = append(next, p.children...)
		}
		level = next
	}
	var list func(siblings []*Package, depth int)
	list = func(siblings []*Package, depth int) {
		for _, p := range siblings {
			if depth < levels {
				kept = append(kept, p)
			} else {
				d.file.Warn(source.MergedPackages, cmp.Or(p.Name, p.Code))
			}
			list(p.children, depth+1)
		}
	}
	list(tops, 0)
	return kept
}

// assignIDs makes ids that no other package and no activity has.
func assignIDs(packages []*Package, work []*Task) {
	uses := make(map[string]int, len(work)+len(packages))
	for _, task := range work {
		uses[task.ID] = 1
	}
	prefix := ""
	if slices.ContainsFunc(packages, func(p *Package) bool { return uses[p.Code] > 0 }) {
		prefix = codePrefix
	}
	for _, p := range packages {
		p.id = unique(prefix+p.Code, uses)
	}
}

// unique adds a suffix to an id that is taken, and takes the result.
func unique(id string, uses map[string]int) string {
	free := id
	for uses[free] > 0 {
		uses[id]++
		free = fmt.Sprintf("%s#%d", id, uses[id])
	}
	uses[free]++
	return free
}

// nearestID is that of the package or, if it was left out, of the nearest above it.
func nearestID(p *Package) string {
	for ; p != nil; p = p.Parent {
		if p.id != "" {
			return p.id
		}
	}
	return ""
}
