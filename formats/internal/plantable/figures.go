package plantable

import (
	"math"

	"google.golang.org/protobuf/reflect/protopath"
	"google.golang.org/protobuf/reflect/protorange"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// checkFigures refuses an analysis with a figure that no table or chart could show.
func checkFigures(request *pb.ExportPlanRequest) error {
	analyses := &pb.ExportPlanRequest{Comparison: request.GetComparison(), Simulation: request.GetSimulation(), Proposal: request.GetProposal()}
	return protorange.Range(analyses.ProtoReflect(), func(at protopath.Values) error {
		figure, isFigure := at.Index(-1).Value.Interface().(float64)
		if isFigure && (math.IsNaN(figure) || math.IsInf(figure, 0)) {
			return Refusal(at.Path[1:].String()[len("."):], "this is not a finite number")
		}
		return nil
	})
}
