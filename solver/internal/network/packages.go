package network

import (
	"fmt"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// NoPackage stands above the top of the work breakdown.
const NoPackage = -1

// Package is a part of the work breakdown.
type Package struct {
	ID     string
	Parent int32
	// Activities lists, ascending, those under it at any depth.
	Activities []int32
}

// Package finds a package's index by its id.
func (n *Network) Package(id string) (int32, bool) {
	i, known := n.packageIndex[id]
	return i, known
}

// Activity finds an activity's index by its id.
func (n *Network) Activity(id string) (int32, bool) {
	i, known := n.activityIndex[id]
	return int32(i), known
}

func packageField(i int, name string) string { return fmt.Sprintf("packages[%d].%s", i, name) }

// buildPackages fills in the breakdown. The packages are known by id afterwards even
// if it is faulty, but they then hold only their own activities.
func (n *Network) buildPackages(instance *pb.Instance, faults *Violations) {
	n.indexPackages(instance.GetPackages(), faults)
	n.findParents(instance.GetPackages(), faults)
	isForest := n.checkNesting(faults)
	for i, a := range instance.GetActivities() {
		n.Activities[i].Package = NoPackage
		if a.GetPackage() == "" {
			continue
		}
		holder, known := n.Package(a.GetPackage())
		if !known {
			faults.Addf(activityField(i, "package"), "activity %s is in an unknown package %s", Quote(a.GetId()), Quote(a.GetPackage()))
			continue
		}
		n.Activities[i].Package = holder
		for ; holder != NoPackage; holder = n.Packages[holder].Parent {
			n.Packages[holder].Activities = append(n.Packages[holder].Activities, int32(i))
			if !isForest {
				break
			}
		}
	}
	n.faultyBreakdown = !isForest
}

func (n *Network) indexPackages(packages []*pb.Package, faults *Violations) {
	n.packageIndex = make(map[string]int32, len(packages))
	for i, p := range packages {
		n.Packages = append(n.Packages, Package{ID: p.GetId(), Parent: NoPackage})
		first, repeated := n.Package(p.GetId())
		switch {
		case p.GetId() == "":
			faults.Addf(packageField(i, "id"), "a package needs an id")
		case repeated:
			faults.Addf(packageField(i, "id"), "id %s is repeated: packages[%d] has it too", Quote(p.GetId()), first)
		default:
			n.packageIndex[p.GetId()] = int32(i)
		}
	}
}

func (n *Network) findParents(packages []*pb.Package, faults *Violations) {
	for i, p := range packages {
		if parent, known := n.Package(p.GetParent()); known {
			n.Packages[i].Parent = parent
		} else if p.GetParent() != "" {
			faults.Addf(packageField(i, "parent"), "package %s has an unknown parent %s", Quote(p.GetId()), Quote(p.GetParent()))
		}
	}
}

// checkNesting reports whether the packages form a forest that is not too deep.
func (n *Network) checkNesting(faults *Violations) bool {
	parents := make([][]int32, len(n.Packages))
	for i, p := range n.Packages {
		if p.Parent != NoPackage {
			parents[i] = []int32{p.Parent}
		}
	}
	order, cycle := topologicalOrder(parents)
	if cycle != nil {
		id := func(i int32) string { return n.Packages[i].ID }
		faults.Addf(packageField(int(cycle[0]), "parent"), "the packages hold each other in a circle: %s", spell(cycle, " → ", id))
		return false
	}
	depth := slices.Repeat([]int{1}, len(n.Packages))
	for _, i := range order {
		if parent := n.Packages[i].Parent; parent != NoPackage {
			depth[i] = depth[parent] + 1
		}
		if depth[i] > maxPackageDepth {
			faults.Addf(packageField(int(i), "parent"), "package %s is nested deeper than the limit of %d levels", Quote(n.Packages[i].ID), maxPackageDepth)
			return false
		}
	}
	return true
}

// isEmptyPackage is false where a faulty breakdown leaves that unknown.
func (n *Network) isEmptyPackage(i int32) bool {
	return !n.faultyBreakdown && len(n.Packages[i].Activities) == 0
}

// findPayableDeliverables lists what a stage may name.
func (n *Network) findPayableDeliverables(listed *pb.Deliverables, faults *Violations) {
	const field = "terms.payable_deliverables"
	var payable Stage
	if listed == nil {
		payable = n.allDeliverables()
	} else {
		payable = n.ReadStage(field, listed.GetPackages(), listed.GetActivities(), faults)
		if len(listed.GetPackages())+len(listed.GetActivities()) == 0 {
			faults.Addf(field, "list at least one package or activity, or leave the field unset to allow all")
		}
	}
	n.PayablePackages = slices.DeleteFunc(payable.Packages, n.isEmptyPackage)
	n.PayableActivities = payable.Activities
	slices.Sort(n.PayablePackages)
	slices.Sort(n.PayableActivities)
}

func (n *Network) allDeliverables() (all Stage) {
	for i := range n.Packages {
		all.Packages = append(all.Packages, int32(i))
	}
	for i := range n.Activities {
		all.Activities = append(all.Activities, int32(i))
	}
	return all
}

// ReadStage looks up the ids in the packages and activities of the given field. It
// leaves out those that are at fault.
func (n *Network) ReadStage(field string, packages, activities []string, faults *Violations) Stage {
	return Stage{
		Packages:   lookUp(field+".packages", "package", packages, n.Package, faults),
		Activities: lookUp(field+".activities", "activity", activities, n.Activity, faults),
	}
}

func lookUp(field, kind string, ids []string, find func(string) (int32, bool), faults *Violations) []int32 {
	var found []int32
	seen := make(map[int32]bool)
	for k, id := range ids {
		i, known := find(id)
		switch {
		case !known:
			faults.Addf(fmt.Sprintf("%s[%d]", field, k), "there is no %s %s", kind, Quote(id))
		case seen[i]:
			faults.Addf(fmt.Sprintf("%s[%d]", field, k), "%s %s is repeated", kind, Quote(id))
		default:
			seen[i] = true
			found = append(found, i)
		}
	}
	return found
}
