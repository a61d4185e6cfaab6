package wording

import (
	"cmp"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// PackageNames gives each package, by its id, a name to show. One whose own name repeats
// takes those of the packages above it too, as in "Block A / Level 1", and at last its id.
func PackageNames(instance *pb.Instance) map[string]string {
	const mostLevels, longestLevel = 5, 100
	own := func(p *pb.Package) string { return shortened(cmp.Or(p.GetName(), p.GetId()), longestLevel) }
	packages := instance.GetPackages()
	byID := make(map[string]*pb.Package, len(packages))
	names := make(map[string]string, len(packages))
	above := make(map[string]string, len(packages))
	for _, p := range packages {
		byID[p.GetId()] = p
		names[p.GetId()] = own(p)
		above[p.GetId()] = p.GetParent()
	}
	for range mostLevels - 1 {
		for _, id := range namesakes(names) {
			if parent := byID[above[id]]; parent != nil {
				names[id] = own(parent) + " / " + names[id]
				above[id] = parent.GetParent()
			}
		}
	}
	for _, id := range namesakes(names) {
		names[id] = own(byID[id]) + " (" + shortened(id, longestLevel) + ")"
	}
	return names
}

// namesakes lists the ids whose name another has too.
func namesakes(names map[string]string) (ids []string) {
	uses := make(map[string]int, len(names))
	for _, name := range names {
		uses[name]++
	}
	for id, name := range names {
		if uses[name] > 1 {
			ids = append(ids, id)
		}
	}
	return ids
}

// Brief isolates a user's text, and cuts it at a length that no real name has. A text
// that a document repeats would otherwise multiply the document's size.
func Brief(text string) string {
	const longest = 300
	return shortened(text, longest)
}

func shortened(text string, longest int) string {
	count := 0
	for at := range text {
		if count == longest {
			return Isolate(text[:at]) + "…"
		}
		count++
	}
	return Isolate(text)
}

// A payment's condition names up to MostInACondition packages and events. It names an event
// by the activities that end there, up to MostAtAnEvent.
const (
	MostInACondition = 32
	MostAtAnEvent    = 6
)
