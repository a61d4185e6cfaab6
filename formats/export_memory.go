package formats

import (
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// ExportMemory estimates the most bytes that an export holds beyond its request, the file
// included. It is quick, and takes any request.
func ExportMemory(request *pb.ExportPlanRequest) int64 {
	const base, perItem, perLink, perPeriod, perByte = 16 << 20, 8 << 10, 1 << 10, 1 << 10, 24
	instance := request.GetInstance()
	items := len(instance.GetActivities()) + len(instance.GetPackages()) + len(request.GetResult().GetPlan().GetEvents())/2
	links := 0
	for _, a := range instance.GetActivities() {
		links += len(a.GetPredecessors())
	}
	return base + perItem*int64(items) + perLink*int64(links) + perPeriod*cashFlowEntries(request) + perByte*int64(proto.Size(request))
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
