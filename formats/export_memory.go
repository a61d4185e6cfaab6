package formats

import (
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

// ExportMemory estimates the most bytes that an export holds beyond its request, the file
// included. It is quick, and takes any request.
func ExportMemory(request *pb.ExportPlanRequest) int64 {
	// These come from the peaks of the heap on projects at the model's limits, in every
	// format. A byte of text may be escaped to five, and stand twice in a growing buffer.
	const base, perItem, perLink, perPeriod, perByte, perRepeatedByte = 8 << 20, 3 << 10, 512, 1 << 10, 30, 12
	instance := request.GetInstance()
	items := len(instance.GetActivities()) + len(instance.GetPackages()) + len(request.GetResult().GetPlan().GetEvents())/2
	links := 0
	for _, a := range instance.GetActivities() {
		links += len(a.GetPredecessors())
	}
	return base + perItem*int64(items) + perLink*int64(links) + perPeriod*cashFlowEntries(request) +
		perByte*int64(proto.Size(request)) + perRepeatedByte*repeatedText(request)
}

// cashFlowEntries counts those of costs that run from period to period.
func cashFlowEntries(request *pb.ExportPlanRequest) int64 {
	const most = 1_000_000 // a longer plan is refused
	terms := request.GetInstance().GetTerms()
	if !terms.GetSpreadCosts() && terms.GetOverheadPerPeriod() == 0 {
		return 0
	}
	last := int32(0)
	for _, event := range request.GetResult().GetPlan().GetEvents() {
		last = max(last, event.GetTime())
	}
	return int64(min(last, most))
}

// repeatedText is the size of the names that a file holds more often than its request: a
// package's beside each activity, and those in each payment's condition.
func repeatedText(request *pb.ExportPlanRequest) int64 {
	instance, plan := request.GetInstance(), request.GetResult().GetPlan()
	// Repeated names are cut short, and a package's may take in a few above it.
	const longestActivity, longestPackage, usualLevels = 2400, 2000, 3
	activityName, packageName := 0, 0
	for _, a := range instance.GetActivities() {
		activityName = max(activityName, min(len(a.GetName())+len(a.GetId()), longestActivity))
	}
	for _, p := range instance.GetPackages() {
		packageName = max(packageName, min(usualLevels*(len(p.GetName())+len(p.GetId())), longestPackage))
	}
	names := len(plan.GetPayments()) * wording.MostAtAnEvent
	for _, stage := range plan.GetStages() {
		names += len(stage.GetPackages()) + len(stage.GetActivities())
	}
	for _, milestone := range instance.GetTerms().GetMilestones() {
		names += min(len(milestone.GetPackages())+len(milestone.GetEvents()), wording.MostInACondition)
	}
	// A table has each condition twice: to read, and to tell what was typed.
	return int64(len(instance.GetActivities()))*int64(packageName) + 2*int64(names)*int64(activityName+packageName)
}
