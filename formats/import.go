package formats

import (
	"google.golang.org/protobuf/proto"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/instancejson"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Import reads a planner's file and puts contract terms on it.
func Import(request *pb.ImportProjectRequest) (*pb.ImportProjectResponse, error) {
	file := &source.File{Name: request.GetFilename(), Options: request.GetOptions()}
	decoded, err := text.Decode(request.GetContent(), request.GetOptions().GetEncoding())
	if err != nil {
		file.FieldFault("options.encoding", "%v", err)
		return nil, file.Err()
	}
	instance := instancejson.Read(file, decoded.Text)
	if instance != nil && proto.Size(request.GetTerms()) > 0 {
		contract.Apply(file, instance, request.GetTerms(), true)
	}
	if file.Failed() {
		return nil, file.Err()
	}
	summary := contract.Summarize(instance)
	summary.Format = "instance JSON"
	return &pb.ImportProjectResponse{Instance: instance, Summary: summary, Warnings: file.Warnings(), Defaults: file.Defaults()}, nil
}
