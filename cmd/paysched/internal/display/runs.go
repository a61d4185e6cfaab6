package display

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

// Runs shows one row for each run, with times in the local zone.
func Runs(runs []*pb.Run, width int) string {
	if len(runs) == 0 {
		return "No runs.\n"
	}
	t := newTable(left("Run"), left("Created").optional(4), left("State"), left("Status").optional(3), right("Client NPV").optional(5),
		right("Contractor NPV").optional(1), right("Time").optional(2), shortened("Name"), shortened("What").optional(6), wrapping("Labels"))
	for _, run := range runs {
		progress, status := cmp.Or(run.GetProgress(), &pb.Progress{}), ""
		if run.GetResult() != nil {
			status = briefStatus(run.GetResult().GetStatus())
		}
		var labels []string
		for _, key := range slices.Sorted(maps.Keys(run.GetLabels())) {
			labels = append(labels, key+"="+run.GetLabels()[key])
		}
		t.add(run.GetId(), run.GetCreateTime().AsTime().Local().Format("2006-01-02 15:04"), enumWord(run.GetState()), status,
			optionalMoney(progress.ClientNpv), optionalMoney(progress.ContractorNpv), elapsed(progress.GetElapsed().AsDuration()),
			run.GetName(), run.GetSubtitle(), strings.Join(labels, " "))
	}
	return t.within(width)
}

// RunBudget is a line on a run's state, its limits and what it has spent.
func RunBudget(run *pb.Run) string {
	progress := run.GetProgress()
	return fmt.Sprintf("Run %s is %s. Budget: %s. Spent: %s in %s.\n", Clean(run.GetId()), enumWord(run.GetState()),
		limits(run.GetOptions().GetBudget()), wording.Count(progress.GetIteration(), "iteration"), elapsed(progress.GetElapsed().AsDuration()))
}

func limits(budget *pb.Budget) string {
	if budget == nil {
		return "no limit"
	}
	var parts []string
	if budget.Iterations != nil {
		parts = append(parts, wording.Count(budget.GetIterations(), "iteration"))
	}
	if budget.TimeLimit != nil {
		parts = append(parts, budget.GetTimeLimit().AsDuration().String())
	}
	if budget.NoImprovement != nil {
		parts = append(parts, wording.Count(budget.GetNoImprovement(), "iteration")+" without improvement")
	}
	return cmp.Or(strings.Join(parts, " or "), "no limit")
}
