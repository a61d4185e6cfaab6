package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/paysched/paysched/cmd/paysched/internal/display"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
)

// payFlag holds the client's choice, with an entry for each payment.
type payFlag []string

func (f *payFlag) register(cmd *cobra.Command) {
	cmd.Flags().StringSliceVar((*[]string)(f), "pay", nil,
		"the payment `events`, with commas; the end event may be left out. On deliverables, the stages: W2+A140,W5 is two, and the first names a package and an activity")
}

func leavesChoice(instance *pb.Instance) bool {
	return basis.Of(instance.GetTerms()).Chosen() && instance.GetTerms().GetPayments() > 1
}

func namesWork(instance *pb.Instance) bool {
	return basis.Of(instance.GetTerms()).Choice == basis.ChoosesStages
}

// choiceOf is what --pay lists.
func choiceOf(instance *pb.Instance) string {
	if namesWork(instance) {
		return "stages"
	}
	return "payment events"
}

// choice returns events or stages, whichever the instance's basis takes.
func (f payFlag) choice(instance *pb.Instance) (events []string, stages []*pb.Stage, err error) {
	for _, entry := range f {
		events = append(events, strings.TrimSpace(display.Unmarked(entry)))
	}
	if !namesWork(instance) {
		return events, nil, nil
	}
	var p inputParser
	known := knownIDs(instance)
	for _, entry := range events {
		stages = append(stages, known.stage(&p, entry))
	}
	return nil, stages, p.err()
}

type deliverableIDs struct{ activities, packages map[string]bool }

func knownIDs(instance *pb.Instance) deliverableIDs {
	known := deliverableIDs{activities: map[string]bool{}, packages: map[string]bool{}}
	for _, a := range instance.GetActivities() {
		known.activities[a.GetId()] = true
	}
	for _, p := range instance.GetPackages() {
		known.packages[p.GetId()] = true
	}
	return known
}

func (known deliverableIDs) stage(p *inputParser, entry string) *pb.Stage {
	ids := strings.Split(entry, display.NameJoiner)
	if known.activities[entry] || known.packages[entry] {
		ids = []string{entry}
	}
	stage := &pb.Stage{}
	for _, id := range ids {
		id = strings.TrimSpace(id)
		switch packageID := strings.TrimPrefix(id, display.PackagePrefix); {
		case known.activities[id]:
			stage.Activities = append(stage.Activities, id)
		case known.packages[packageID]:
			stage.Packages = append(stage.Packages, packageID)
		default:
			p.fault("--pay", "the project has no package or activity %q", id)
		}
	}
	return stage
}
