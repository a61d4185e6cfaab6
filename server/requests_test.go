package server_test

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/metadata"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/dynamicpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server"
	"github.com/paysched/paysched/server/internal/servertest"
)

func withUnknownField[M proto.Message](message M, number protowire.Number) M {
	message.ProtoReflect().SetUnknown(protowire.AppendVarint(protowire.AppendTag(nil, number, protowire.VarintType), 1))
	return message
}

func eachMethod(visit func(name string, method protoreflect.MethodDescriptor)) {
	service := pb.File_paysched_v1_service_proto.Services().Get(0)
	for i := range service.Methods().Len() {
		method := service.Methods().Get(i)
		visit("/"+string(service.FullName())+"/"+string(method.Name()), method)
	}
}

func TestEveryCallRefusesInstanceFieldsThatItDoesNotKnow(t *testing.T) {
	t.Parallel()
	c := serve(t, server.Config{})
	instance := withUnknownField(servertest.Instance(t), 900)
	withUnknownField(instance.Activities[4].Modes[0], 900)
	instance.Terms.Milestones = []*pb.Milestone{{}, withUnknownField(&pb.Milestone{}, 900)}
	const floor = 7 // a double, so a whole number under its name is another field
	withUnknownField(instance.Terms, floor)

	calls := 0
	eachMethod(func(name string, method protoreflect.MethodDescriptor) {
		if field := method.Input().Fields().ByName("instance"); field != nil {
			request := dynamicpb.NewMessage(method.Input())
			request.Set(field, protoreflect.ValueOfMessage(instance.ProtoReflect()))
			err := c.Conn.Invoke(c.Ctx, name, request, dynamicpb.NewMessage(method.Output()))
			assert.Equal(t, []string{"instance.activities[4].modes[0]", "instance.terms.milestones[1]", "instance.terms", "instance"}, faultyFields(t, err), name)
			assert.ErrorContains(t, err, "field number 900")
			calls++
		}
	})
	assert.Equal(t, 10, calls)

	_, err := c.ImportProject(c.Ctx, &pb.ImportProjectRequest{
		Options: withUnknownField(&pb.ImportOptions{}, 900), Terms: &pb.ContractTerms{Milestones: []*pb.DraftPayment{withUnknownField(&pb.DraftPayment{}, 900)}},
	})
	assert.Equal(t, []string{"options", "terms.milestones[0]"}, faultyFields(t, err))

	_, err = c.CreateRun(c.Ctx, withUnknownField(&pb.CreateRunRequest{Instance: servertest.Instance(t), Options: withUnknownField(servertest.Tabu(1), 900)}, 900))
	assert.NoError(t, err, "other fields are dropped, as protobuf has it")
}

func TestAnswersNameTheRevision(t *testing.T) {
	t.Parallel()
	c := serve(t, server.Config{})
	var header metadata.MD
	info, err := c.GetServerInfo(c.Ctx, &pb.GetServerInfoRequest{}, grpc.Header(&header))
	require.NoError(t, err)
	assert.EqualValues(t, 3, info.GetApiRevision())
	assert.Regexp(t, `^\d+\.\d+\.\d+$`, info.GetVersion())
	assert.Equal(t, []string{"3"}, header.Get("paysched-api-revision"))

	stream, err := c.WatchRun(c.Ctx, &pb.WatchRunRequest{RunId: c.Submit(1)})
	require.NoError(t, err)
	header, err = stream.Header()
	require.NoError(t, err)
	assert.Equal(t, []string{"3"}, header.Get("paysched-api-revision"))
}

func TestACallerWithoutAKeyIsRefusedBeforeItsRequestIsRead(t *testing.T) {
	t.Parallel()
	c := serve(t, server.Config{RequireKey: true})
	eachMethod(func(name string, method protoreflect.MethodDescriptor) {
		ctx, hangUp := context.WithCancel(c.Ctx)
		defer hangUp()
		silent, err := c.Conn.NewStream(ctx, &grpc.StreamDesc{ClientStreams: true, ServerStreams: true}, name)
		require.NoError(t, err)
		assertCode(t, codes.Unauthenticated, silent.RecvMsg(dynamicpb.NewMessage(method.Output())))
	})
}

func TestAHealthCheckNeedsNoKeyAndSoCannotBeLarge(t *testing.T) {
	t.Parallel()
	c := serve(t, server.Config{RequireKey: true})
	_, err := grpc_health_v1.NewHealthClient(c.Conn).Check(c.Ctx, &grpc_health_v1.HealthCheckRequest{Service: strings.Repeat("x", 1<<20)})
	assert.ErrorContains(t, err, "larger than max")
}

func TestARequestWithAResultMayBeLargerThanOthers(t *testing.T) {
	t.Parallel()
	c := serve(t, server.Config{})
	_, err := c.Evaluate(c.Ctx, &pb.EvaluateRequest{Plan: &pb.Plan{FinishDate: strings.Repeat("x", 33<<20)}})
	assert.Contains(t, faultyFields(t, err), "instance")
}
