package network

import (
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
)

// MostStages is a number that no list of stages exceeds.
func (n *Network) MostStages() int { return n.mostStages(maxPayments - 1) }

// mostStages counts no further than enough. Each stage needs an end event of value that no
// earlier one implies, and so a deliverable that implies other work than all earlier ones do.
func (n *Network) mostStages(enough int) int {
	if n.ProgressRatio() <= 0 {
		return 0
	}
	payable := Stage{Packages: n.PayablePackages, Activities: n.PayableActivities}
	ends := make(map[int32]bool)
	for _, i := range n.impliedWork(payable) {
		ends[n.Activities[i].Head] = true
	}
	return n.differentDeliverables(min(enough, len(ends)))
}

// impliedWork lists the activities of value that a stage implies.
func (n *Network) impliedWork(stage Stage) (work []int32) {
	for i, implied := range n.Implied(n.StageEvents(stage)) {
		if implied && n.Activities[i].Value > 0 {
			work = append(work, int32(i))
		}
	}
	return work
}

// differentDeliverables counts, up to enough, those that imply work of value. Any that imply
// the same count as one, such as a package and its only child.
func (n *Network) differentDeliverables(enough int) int {
	// Each takes a pass over the network. Those that are not looked at are taken to differ.
	const mostPasses = 600
	var singles []Stage
	for k := range n.PayablePackages {
		singles = append(singles, Stage{Packages: n.PayablePackages[k : k+1]})
	}
	for k := range n.PayableActivities {
		singles = append(singles, Stage{Activities: n.PayableActivities[k : k+1]})
	}
	unseen := max(0, len(singles)-mostPasses)
	different := make(map[string]bool)
	for _, single := range singles[unseen:] {
		if unseen+len(different) >= enough {
			break
		}
		if work := n.impliedWork(single); len(work) > 0 {
			different[n.keyOf(work)] = true
		}
	}
	return min(enough, unseen+len(different))
}

// keyOf has a bit for each activity.
func (n *Network) keyOf(activities []int32) string {
	bits := make([]byte, len(n.Activities)/8+1)
	for _, i := range activities {
		bits[i/8] |= 1 << (i % 8)
	}
	return string(bits)
}

// checkStageCount needs a network that is built.
func (n *Network) checkStageCount(terms *pb.Terms, faults *Violations) {
	stages := int(terms.GetPayments()) - 1
	if basis.Of(terms).Choice != basis.ChoosesStages || stages < 1 {
		return
	}
	const field = "terms.payments"
	if n.ProgressRatio() <= 0 {
		faults.Addf(field, "each stage must pay more than 0, but the retention and the advance leave nothing of the work's value, so there can be only 1 payment")
	} else if most := n.mostStages(stages); stages > most {
		faults.Addf(field, "%d payments need %d stages that each add work of value, but the payable packages and activities can fill at most %d", stages+1, stages, most)
	}
}
