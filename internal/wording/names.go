package wording

import (
	"cmp"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// PackageNames gives each package, by its id, a name to show. One whose own name
// repeats takes those of the packages above it too: "Block A / Level 1".
func PackageNames(instance *pb.Instance) map[string]string {
	const mostLevels = 3
	packages := instance.GetPackages()
	byID := make(map[string]*pb.Package, len(packages))
	names := make(map[string]string, len(packages))
	above := make(map[string]string, len(packages))
	for _, p := range packages {
		byID[p.GetId()] = p
		names[p.GetId()] = Brief(cmp.Or(p.GetName(), p.GetId()))
		above[p.GetId()] = p.GetParent()
	}
	for range mostLevels - 1 {
		uses := make(map[string]int, len(packages))
		for _, name := range names {
			uses[name]++
		}
		for id, name := range names {
			if parent := byID[above[id]]; parent != nil && uses[name] > 1 {
				names[id] = Brief(cmp.Or(parent.GetName(), parent.GetId())) + " / " + name
				above[id] = parent.GetParent()
			}
		}
	}
	return names
}

// Brief isolates a user's text, and cuts it at a length that no real name has. A text
// that a document repeats would otherwise multiply the document's size.
func Brief(text string) string {
	const longest = 300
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
