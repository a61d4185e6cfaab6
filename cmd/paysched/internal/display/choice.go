package display

import (
	"strings"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/wording"
)

// How --pay writes stages: what joins the names of one, and what marks a package whose id
// an activity has too.
const (
	NameJoiner    = "+"
	PackagePrefix = "package:"
)

func (s Screen) clientChooses() bool { return basis.Of(s.instance.GetTerms()).Chosen() }

func (s Screen) isValued() bool { return basis.Of(s.instance.GetTerms()).Valued() }

func (s Screen) namesWork() bool {
	return basis.Of(s.instance.GetTerms()).Choice == basis.ChoosesStages
}

func (s Screen) choiceTitle() string {
	if s.namesWork() {
		return "Stages"
	}
	return "Payment events"
}

// choice lists what the client has chosen, as "paysched respond --pay" takes it.
func (s Screen) choice(plan *pb.Plan) string {
	var parts []string
	switch {
	case s.namesWork():
		for _, stage := range plan.GetStages() {
			parts = append(parts, s.idsOf(stage))
		}
	case s.clientChooses():
		for _, payment := range plan.GetPayments() {
			parts = append(parts, wording.Isolate(payment.GetEvent()))
		}
	}
	return strings.Join(parts, ",")
}

func (s Screen) idsOf(stage *pb.Stage) string {
	var ids []string
	for _, id := range stage.GetPackages() {
		ids = append(ids, s.packageID(id))
	}
	for _, id := range stage.GetActivities() {
		ids = append(ids, wording.Isolate(id))
	}
	return strings.Join(ids, NameJoiner)
}

func (s Screen) packageID(id string) string {
	if s.activities[id] != nil {
		return PackagePrefix + wording.Isolate(id)
	}
	return wording.Isolate(id)
}

// stages lists what each stage names, under the number of its payment.
func (s Screen) stages(plan *pb.Plan) string {
	t := newTable(right("#"), wrapping("Must be complete"), shortened("Id"))
	for i, payment := range plan.GetPayments() {
		if payment.Stage == nil || int(payment.GetStage()) >= len(plan.GetStages()) {
			continue
		}
		stage, number := plan.GetStages()[payment.GetStage()], wording.Whole(i+1)
		for _, id := range stage.GetPackages() {
			t.add(number, "All of "+s.packages[id], s.packageID(id))
			number = ""
		}
		for _, id := range stage.GetActivities() {
			t.add(number, s.placed(s.activities[id]), id)
			number = ""
		}
	}
	return titled("Stages", t.within(s.width))
}

// placed names an activity with its package, since names such as "Fab & Delivery" repeat.
func (s Screen) placed(activity *pb.Activity) string {
	name := wording.Brief(activity.GetName())
	if name == "" {
		name = wording.Capital(wording.Activity(activity))
	}
	if place := s.packages[activity.GetPackage()]; place != "" && place != name {
		return name + " (in " + place + ")"
	}
	return name
}
