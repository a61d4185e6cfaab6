package server_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/reflection/grpc_reflection_v1"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/dynamicpb"
	"google.golang.org/protobuf/types/known/emptypb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server"
	"github.com/paysched/paysched/server/internal/servertest"
)

func newKey(t *testing.T, database, owner string) string {
	key, err := server.CreateKey(t.Context(), database, owner)
	require.NoError(t, err)
	return key
}

// callEveryRPC goes by the service's descriptor, so that it covers RPCs added later.
// With an id, it calls only those that take one.
func callEveryRPC(t *testing.T, c *servertest.Caller, id string) map[string]error {
	service, outcomes := pb.File_paysched_v1_service_proto.Services().Get(0), map[string]error{}
	for i := range service.Methods().Len() {
		method := service.Methods().Get(i)
		request, fields := dynamicpb.NewMessage(method.Input()), method.Input().Fields()
		if id != "" {
			if fields.ByName("run_id") == nil {
				continue
			}
			request.Set(fields.ByName("run_id"), protoreflect.ValueOf(id))
		}
		if budget := fields.ByName("budget"); budget != nil {
			request.Set(budget, protoreflect.ValueOf(servertest.Tabu(0).GetBudget().ProtoReflect()))
		}
		stream, err := c.Conn.NewStream(c.Ctx, &grpc.StreamDesc{ServerStreams: true}, "/"+string(service.FullName())+"/"+string(method.Name()))
		require.NoError(t, err)
		_ = stream.SendMsg(request) // a refusal shows below
		outcomes[string(method.Name())] = stream.RecvMsg(&emptypb.Empty{})
	}
	require.NotEmpty(t, outcomes)
	return outcomes
}

func TestNoRPCServesAMissingWrongOrRevokedKey(t *testing.T) {
	servertest.OnBothDatabases(t, func(t *testing.T, database string) {
		c := serve(t, server.Config{Database: database})
		require.NoError(t, errorOf(c.ListRuns(c.Ctx, &pb.ListRunsRequest{})), "keys are not required before the first is made")

		key := newKey(t, database, "alice")
		require.NoError(t, errorOf(c.ListRuns(c.WithKey(key).Ctx, &pb.ListRunsRequest{})))
		refused := func(c *servertest.Caller) {
			for _, err := range callEveryRPC(t, c, "") {
				assertCode(t, codes.Unauthenticated, err)
			}
		}
		refused(c)
		refused(c.WithKey(key + "x"))
		assertCode(t, codes.Unauthenticated, firstError(grpc_reflection_v1.NewServerReflectionClient(c.Conn).ServerReflectionInfo(c.Ctx)))
		assert.True(t, c.Healthy(), "health needs no key")

		require.NoError(t, server.RevokeKey(t.Context(), database, strings.Split(key, "_")[1]))
		refused(c.WithKey(key))
		refused(serve(t, server.Config{Database: database}))
	})
}

func TestNoRPCServesAnotherOwnersRun(t *testing.T) {
	servertest.OnBothDatabases(t, func(t *testing.T, database string) {
		c := serve(t, server.Config{Database: database})
		alice, bob := c.WithKey(newKey(t, database, "alice")), c.WithKey(newKey(t, database, "bob"))
		request := &pb.CreateRunRequest{Instance: servertest.Instance(t), IdempotencyKey: "same"}
		hers, err := alice.CreateRun(alice.Ctx, request)
		require.NoError(t, err)
		his, err := bob.CreateRun(bob.Ctx, request)
		require.NoError(t, err)
		id := hers.GetRun().GetId()
		assert.NotEqual(t, id, his.GetRun().GetId())

		for _, err := range callEveryRPC(t, bob, id) {
			assertCode(t, codes.NotFound, err)
		}
		assert.Equal(t, []string{his.GetRun().GetId()}, listIDs(t, bob, &pb.ListRunsRequest{}))
		assert.Equal(t, pb.RunState_RUN_STATE_QUEUED, c.WithKey(newKey(t, database, "alice")).Get(id).GetState(), "an owner's keys share its runs")
	})
}

func TestEachOwnerHasItsOwnRateLimitOverGRPCAndHTTP(t *testing.T) {
	t.Parallel()
	database := servertest.SQLiteFile(t)
	hers, his := newKey(t, database, "alice"), newKey(t, database, "bob")
	s := start(t, server.Config{Database: database, HTTP: ":0", RateLimit: 0.001, RateBurst: 2})
	c := servertest.Dial(t, s.Addr())
	list := func(key string) error { return errorOf(c.ListRuns(c.WithKey(key).Ctx, &pb.ListRunsRequest{})) }

	assert.Equal(t, 401, get(t, nil, s.HTTPURL()+"/v1/runs").code)
	require.NoError(t, list(hers))
	assert.Equal(t, 200, get(t, nil, s.HTTPURL()+"/v1/runs", "Authorization", "Bearer "+hers).code)
	assertExhausted(t, list(hers))
	assertExhausted(t, c.WithKey(hers).Watch("any", 0).Drain())
	assert.Equal(t, 429, get(t, nil, s.HTTPURL()+"/v1/runs", "Authorization", "Bearer "+hers).code)
	assert.NoError(t, list(his))
}

func TestAKeysSecretIsNotStored(t *testing.T) {
	t.Parallel()
	database := servertest.SQLiteFile(t)
	parts := strings.Split(newKey(t, database, "alice"), "_")
	content, err := os.ReadFile(database)
	require.NoError(t, err)
	assert.True(t, strings.Contains(string(content), parts[1]), "the id is stored")
	assert.False(t, strings.Contains(string(content), parts[2]))

	assert.ErrorContains(t, errorOf(server.CreateKey(t.Context(), database, "CN=alice")), "owner")
	assert.ErrorContains(t, server.RevokeKey(t.Context(), database, "nothing"), "no key")
}
