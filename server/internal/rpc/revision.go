package rpc

import (
	"context"
	"strconv"

	"google.golang.org/grpc/metadata"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/version"
)

// apiRevision rises whenever requests gain fields. The database's schema version must
// rise with it, which keeps older replicas away from runs that have those fields.
const apiRevision = 3

// RevisionHeader tells a caller which revision answered, where replicas may differ.
const RevisionHeader = "paysched-api-revision"

// revisionHeader goes with answers only: after a header, gRPC retries no failed call.
var revisionHeader = metadata.Pairs(RevisionHeader, strconv.Itoa(apiRevision))

func (service) GetServerInfo(context.Context, *pb.GetServerInfoRequest) (*pb.GetServerInfoResponse, error) {
	return &pb.GetServerInfoResponse{ApiRevision: apiRevision, Version: version.Number}, nil
}
